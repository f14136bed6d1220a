"""The equations with their rates bound: start many lanes, and advance them with either engine."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from models.numerics.arrays import Floats, Integers
from models.pulse.model import equations as eq
from models.pulse.model import kernels, vectorised

if TYPE_CHECKING:
    from models.pulse.inputs.epidemic import Epidemic


ENGINES: dict[str, Callable[..., None]] = {"numba": kernels.advance, "numpy": vectorised.advance}
BLOCK_LANES = {"numba": 6000, "numpy": 120_000}  # numba's stay in the cache; numpy finds many that end together
BLOCK_STEPS = {"numba": 10_000_000, "numpy": 120_000_000}  # progress and cancelling wait for one block
SLOW_DEATH_RATE = 0.002  # a day, for each infected person; below it, the economy can step a day at a time


class Limit(NamedTuple):
    """A row of the state that never falls, and for each lane the most at which it is still of interest."""

    row: int
    most: Floats


class Integrator:
    def __init__(self, inputs: Epidemic, engine: str = "numba") -> None:
        self.inputs = inputs
        self.rates = _daily_rates(inputs)
        self._periods_a_day = inputs.steps_per_day // self.rates.period
        self._advance, self._engine = ENGINES[engine], engine

    def start(self, count: int) -> Floats:
        """`count` lanes on day 0."""
        lanes = np.zeros((eq.ROWS, count))
        lanes[eq.SUSCEPTIBLE] = max(1 - self.inputs.initial_infected - self.inputs.initial_recovered, 0)
        lanes[[eq.INFECTED, eq.CASES, eq.PEAK]] = self.inputs.initial_infected
        lanes[[eq.LIVING, eq.PRODUCT, eq.YIELD]] = 1
        return lanes

    def labour(self, isolation: Floats) -> Floats:
        return (1 - self.inputs.work_stopped * isolation) ** (1 - self.inputs.capital_share)

    def advance(self, lanes: Floats, free: Floats, labour: Floats, days: Integers, limit: Limit | None = None) -> None:
        """Advance each lane in place by its own number of days.

        A lane that has passed its `limit` may be left where it is.
        """
        row, most = limit or (0, np.full(len(days), np.inf))
        self._advance(lanes, free, labour, days * self._periods_a_day, self.rates, row, most)

    def block_size(self, days: int) -> int:
        """How many lanes to advance in one call."""
        lanes = BLOCK_STEPS[self._engine] // (days * self.inputs.steps_per_day)
        return max(min(BLOCK_LANES[self._engine], lanes), kernels.W)

    def advance_freely(self, lanes: Floats, days: Integers | int, limit: Limit | None = None) -> None:
        everyone = np.ones(lanes.shape[1])
        self.advance(lanes, everyone, everyone, np.zeros(len(everyone), np.int64) + days, limit)

    def reach(self, isolation: Floats) -> Floats:
        """The last states [row, lane] of `trace`, in one stride from each change of policy to the next."""
        lanes, last = self.start(isolation.shape[1]), len(isolation) - 1
        changes = (np.flatnonzero(np.diff(isolation[:last], axis=0).any(axis=1)) + 1).tolist()
        for day, until in pairwise([0, *changes, last]):
            self.advance(lanes, 1 - isolation[day], self.labour(isolation[day]), np.full(lanes.shape[1], until - day))
        return lanes

    def trace(self, isolation: Floats, first: Floats | None = None) -> Floats:
        """Daily states [day, row, lane] under the isolation [day, lane] of each day up to the last."""
        days, count = isolation.shape
        free, labour = 1 - isolation, self.labour(isolation)
        one_day, no_limit = np.full(count, self._periods_a_day), np.full(count, np.inf)
        states = np.empty((days, eq.ROWS, count))
        states[0] = self.start(count) if first is None else first
        for day in range(days - 1):
            states[day + 1] = states[day]
            self._advance(states[day + 1], free[day], labour[day], one_day, self.rates, 0, no_limit)
        return states


def _daily_rates(inputs: Epidemic) -> eq.Rates:
    death = inputs.death_rate * inputs.icu_share
    return eq.Rates(
        transmission=inputs.transmission_rate,
        recovery=inputs.recovery_rate,
        death=death,
        excess_death=death * (inputs.excess_lethality - 1),
        capacity=inputs.icu_beds_per_100k / 100_000 / max(inputs.icu_share, 1e-300),
        investment=inputs.break_even_investment / eq.DAYS_A_YEAR,
        depreciation=inputs.depreciation_rate / eq.DAYS_A_YEAR,
        capital_share=inputs.capital_share,
        step=1 / inputs.steps_per_day,
        period=inputs.steps_per_day if death * inputs.excess_lethality < SLOW_DEATH_RATE else 1,
        waning=inputs.waning_rate,
        growth=inputs.growth_rate / eq.DAYS_A_YEAR,
        natural_death=inputs.natural_death_rate / eq.DAYS_A_YEAR,
        renewal=inputs.renews,
        flow=inputs.exposure == "flow",
    )
