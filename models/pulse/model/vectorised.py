"""The numpy engine: the same equations, broadcast over the lanes."""

import numpy as np

from models.numerics.arrays import Floats, Integers
from models.pulse.model.equations import LIVING, OUTPUT, Rates, Value, step_economy, step_epidemic

GROUP = 6000  # lanes whose temporaries stay in the L2 cache


def advance(lanes: Floats, free: Floats, labour: Floats, periods: Integers, r: Rates, *_limit: object) -> None:
    """Advance each lane (a column) in place by all of its own number of periods."""
    order = np.argsort(-periods, kind="stable")[: np.count_nonzero(periods)]
    for first in range(0, len(order), GROUP):
        _advance_group(order[first : first + GROUP], lanes, free, labour, periods, r)


def _advance_group(group: Integers, lanes: Floats, free: Floats, labour: Floats, periods: Integers, r: Rates) -> None:
    done = 0
    for goal in np.unique(periods[group]):
        running = group[periods[group] >= goal]
        x = tuple(_squeeze(row[running]) for row in lanes)
        people, economy = x[:OUTPUT], x[OUTPUT:]
        unisolated, working = _squeeze(free[running]), _squeeze(labour[running])
        for _ in range(goal - done):
            first, lived = people[LIVING], 0.0
            for _ in range(r.period):
                people, living = step_epidemic(people, unisolated, r)
                lived = lived + living
            economy = step_economy(economy, working, first, lived / r.period, people[LIVING], r)
        for row, value in zip(lanes, people + economy, strict=True):
            row[running] = value
        done = goal


def _squeeze(values: Floats) -> Value:
    """One float in place of a row of equal ones: most lanes have no pulse and no exposed compartment."""
    return float(values[0]) if (values == values[0]).all() else values
