"""The best that a pulse could still come to, which tells when its simulation can stop.

Cases, deaths and the peak never fall, so at any time they are a floor under their own final values. Output has a
ceiling that is known when the pulse starts. Neither is an estimate: a pulse that they rule out could not have won.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from models.numerics.arrays import Floats, Integers
from models.pulse.model import equations as eq
from models.pulse.model.integrator import Integrator, Limit

if TYPE_CHECKING:
    from models.pulse.inputs.epidemic import Scoring, Study


BURDEN_ROWS = {"deaths": eq.DEAD, "infected": eq.CASES, "peak": eq.PEAK}
ROUGH = slice(eq.CASES, eq.PEAK + 1)
MARGIN = 1e-9  # of an objective or a change: far more than rounding, or than what counts as a tie
ROUNDING = 1e-12  # of output, summed day by day
LONGEST = 0.45  # a step's z
LEAST = 1e-3
SAVING = 5  # times fewer steps; anything less does not pay for the second run


def most_product(states: Floats, days: Floats, r: eq.Rates) -> Floats:
    """A ceiling on k^α for the coming `days`, under any policy, from states [row, lane].

    Above its steady state, only deaths raise k, and ln k gains at most the deaths per living person. Those are at most
    the highest death rate times ∫ I/N, which is at most the span, and at most 1/σ for each who can be ill in it.
    """
    unrecovered = (states[eq.SUSCEPTIBLE] + states[eq.EXPOSED] + states[eq.INFECTED]) / states[eq.LIVING]
    days_ill = np.minimum(days, (unrecovered + (r.waning + r.growth) * days) / max(r.recovery, 1e-9))
    rise = np.minimum(r.capital_share * (r.death + r.excess_death) * days_ill, 100)
    return np.asarray(np.maximum(states[eq.PRODUCT], 1) * np.exp(rise + ROUNDING))


def change_at(objective: Floats | float, cost: Floats, scoring: Scoring) -> Floats:
    """The change in the burden beyond which a pulse of this cost, or more, scores worse than `objective`."""
    return (objective + MARGIN - cost) / max(scoring.health_weight, 1e-100)


def burden_at(change: Floats, unchecked: float, scoring: Scoring) -> Floats:
    """The inverse of the score's `burden_change`."""
    if unchecked <= 0:
        return np.where(change >= 0, np.inf, -np.inf)
    if scoring.relative_to == "baseline":
        return unchecked * (1 + change)
    with np.errstate(divide="ignore"):
        return unchecked / np.maximum(1 - change, 0)


class CoarseRun:
    """Rule pulses out by a quick run in long steps, where the epidemic is slow enough to allow them.

    A step of RK4 errs by about z⁵/120 of what it steps, where z is its length times the rate of change. The margin is
    the sum of that over every step, as if the epidemic always moved at the fastest rate that it has, plus `LEAST`.
    Infection and recovery pull against each other, so that rate is the larger of β − σ and σ, plus the other flows. The
    margin does not hold for the deaths, whose rate has a kink where intensive care fills.
    """

    def __init__(self, inputs: Study) -> None:
        rate = inputs.fastest_rate - min(inputs.transmission_rate, 2 * inputs.recovery_rate)
        steps = max(math.ceil(rate / LONGEST), 1)
        self.applies = SAVING * steps <= inputs.steps_per_day and inputs.burden != "deaths"
        self.integrator = Integrator(inputs.model_copy(update={"steps_per_day": steps}))
        self.integrator.rates = self.integrator.rates._replace(investment=0.0)
        self._error_a_day = steps * (rate / steps) ** 5 / 120

    def margin(self, days: Integers) -> Floats:
        return np.asarray(LEAST + self._error_a_day * days)

    def floors(self, lanes: Floats, days: Integers, limit: Limit) -> Floats:
        """Floors under the cases and the peak that the lanes would have after `days`."""
        rough, safety = lanes.copy(), 1 + self.margin(days)
        self.integrator.advance_freely(rough, days, Limit(limit.row, limit.most * safety))
        return np.maximum(lanes[ROUGH], rough[ROUGH] / safety)

    def rule_out(self, lanes: Floats, days: Integers, limit: Limit) -> None:
        """Raise the lanes that would pass their limit to a floor beyond it, so that they stop."""
        floors = self.floors(lanes, days, limit)
        np.copyto(lanes[ROUGH], floors, where=floors[limit.row - ROUGH.start] > limit.most)
