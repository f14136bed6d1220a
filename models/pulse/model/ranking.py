"""Choose among scored pulses: the best, the frontier, the map of the objective."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from models.numerics.arrays import Floats, Integers
from models.pulse.model.grid import Grid, Period
from models.pulse.model.scoring import Scores

# Objectives this close are a tie: the difference is rounding. The earliest, shortest, mildest pulse wins it.
DECIMALS = 12

RUNNERS = 10
BANDS = 8192  # of cost

Mask = NDArray[np.bool_]


class Choice(NamedTuple):
    pulses: list[Period]  # one, or none for doing nothing
    feasible: bool
    limited: bool  # the constraints ruled something out
    runners: Integers  # the best pulses; the nearest, if none is feasible


def distinct_pulses(grid: Grid, horizon: int) -> Mask:
    """The pulses that isolate somebody, less those that the horizon cuts to the length of a shorter one."""
    days = np.minimum(grid.durations, np.maximum(horizon - grid.starts, 0)[:, None])
    longer = np.diff(days, axis=1, prepend=0) > 0
    return longer.repeat(len(grid.intensities)) & np.tile(grid.intensities > 0, longer.size)


def lowest(values: Floats, among: Mask, count: int) -> Integers:
    """Positions of the `count` lowest values, best first."""
    if len(rivals := values[among]) > count:
        rivals.partition(count)
        among = among & (values <= rivals[count] + 2 * 10.0**-DECIMALS)
    positions = np.flatnonzero(among)
    return positions[np.argsort(values[positions].round(DECIMALS), kind="stable")[:count]]


def last_runner(values: Floats, among: Mask, places: int = RUNNERS) -> float:
    """What a pulse must match to be among the best few."""
    best = lowest(values, among, places)
    return float(values[best[-1]]) if len(best) == places else np.inf


def choose(grid: Grid, horizon: int, merit: tuple[Floats, float], violation: tuple[Floats, float]) -> Choice:
    """The lowest merit among those that break the constraints least. Each pair is: every pulse, doing nothing."""
    (merits, idle_merit), (excess, idle_excess) = merit, violation
    distinct = distinct_pulses(grid, horizon)
    least = min(float(excess[distinct].min(initial=np.inf)), idle_excess)
    best = lowest(merits, distinct & (excess <= least + 10.0**-DECIMALS), RUNNERS)
    helps = best.size and (idle_excess > least or round(merits[best[0]] - idle_merit, DECIMALS) < 0)
    runners = lowest(excess, distinct, RUNNERS) if least else best
    return Choice([grid.pulse(best[0])] if helps else [], least == 0, bool(excess.any()), runners)


def pareto_frontier(scores: Scores, among: Mask) -> Integers:
    """Pulses that lower the burden, and that no other beats on both burden and output; cheapest first."""
    positions = np.flatnonzero(among & (scores.burden_change < -(10.0**-DECIMALS)))
    cost, burden = -scores.output_change[positions], scores.burden_change[positions]
    kept = np.flatnonzero(burden < least_burden(cost, burden, cost))  # which leaves few points to sort
    kept = kept[np.lexsort((burden[kept], cost[kept]))]
    return positions[kept[np.diff(np.minimum.accumulate(burden[kept]), prepend=0) < 0]]


def least_burden(cost: Floats, burden: Floats, budgets: Floats) -> Floats:
    """For each budget, the least of 0 and the burdens whose costs are in a lower band than the budget's."""
    least, scale = np.zeros(BANDS + 2), BANDS / max(float(cost.max(initial=0)), 1e-6)
    np.minimum.at(least, np.maximum(cost * scale, 0).astype(np.int64) + 1, burden)
    return np.minimum.accumulate(least).take((budgets * scale).astype(np.int64), mode="clip")


def best_durations(grid: Grid, objective: Floats) -> Integers:
    """For each start and intensity, the position of its best duration."""
    start, intensity = np.indices((len(grid.starts), len(grid.intensities)))
    duration = objective.reshape(grid.shape).argmin(axis=1)
    return np.ravel(np.ravel_multi_index((start, duration, intensity), grid.shape))
