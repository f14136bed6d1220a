"""A plan's constraints, each as an excess that must not be above zero."""

from copy import copy
from typing import TYPE_CHECKING, Self

import numpy as np

from models.numerics.arrays import Floats
from models.outbreak.model import equations as eq
from models.outbreak.model.mixing import NONE
from models.outbreak.model.system import Model

if TYPE_CHECKING:
    from models.outbreak.inputs import PlanInputs

RAMP_SCALE = 3.0  # makes a step's excess comparable with a relative excess of patients or of output
LEAST_CEILING = 1e-20  # of the population: far below one patient, yet safe to divide by
PIPELINE_DAYS = 42  # within which patients come whatever is done


class Limits:
    """The excesses are one array: of each day's patients, of the output lost, and of each step up and down."""

    def __init__(self, inputs: "PlanInputs", model: Model, now: Floats | None) -> None:
        self.inputs, self.upper = inputs, np.tile(inputs.max_measures.levels, (inputs.periods, 1)).astype(float)
        self._now = np.minimum(NONE if now is None else now, self.upper[0])
        self.mildest, self.strictest = self.within_steps(0 * self.upper), self.within_steps(self.upper)
        self._days = len(model.calendar.period) + 1
        self._ceiling = np.full(self._days, max((inputs.max_icu_patients or np.inf) / inputs.people, LEAST_CEILING))
        # An early breach that the strictest measures cannot prevent must not excuse later ones.
        least = model.run(self.strictest)[:, eq.PATIENTS]
        if (over := least > self._ceiling)[:PIPELINE_DAYS].any():
            first = int(over.argmax())
            until = first + int(np.append(over[first:], False).argmin())
            self._ceiling[:until] = np.maximum(self._ceiling[:until], 1.02 * least[:until])

    def on(self, rough: Model) -> Self:
        """The same limits, at the ticks of a rough model."""
        other = copy(self)
        other._days = len(rough.calendar.period) + 1
        other._ceiling = _resampled(self._ceiling, other._days)
        return other

    @property
    def bind(self) -> bool:
        """Whether there are any beyond the most of each measure."""
        return (self.inputs.max_icu_patients, self.inputs.max_output_loss, self.inputs.max_change) != (None,) * 3

    @property
    def size(self) -> int:
        return self._days + 1 + 2 * self.upper.size

    @property
    def soft(self) -> slice:
        """The excesses that no plan may be able to avoid. Steps can always be kept."""
        return slice(self._days + 1)

    def excess(self, measures: Floats, patients: Floats, output_lost: float) -> Floats:
        budget, most = self.inputs.max_output_loss, self.inputs.max_change
        steps = (measures - np.concatenate([self._now[None], measures[:-1]])).ravel()
        return np.concatenate(
            [
                np.log(np.maximum(patients / self._ceiling, 1e-9)),
                [-1.0 if budget is None else np.log((output_lost + 1e-6) / (budget + 1e-6))],
                RAMP_SCALE * (np.concatenate([steps, -steps]) - (2 if most is None else most)),
            ]
        )

    def pull_back(self, by_excess: Floats, patients: Floats, output_lost: float) -> tuple[Floats, float, Floats]:
        """A slope in the excesses, as slopes in the daily patients, the output lost and the measures."""
        up, down = by_excess[self._days + 1 :].reshape(2, -1, len(NONE))
        by_measures = RAMP_SCALE * (up - down)
        by_measures[:-1] -= by_measures[1:]
        return (
            by_excess[: self._days] / np.maximum(patients, 1e-300),
            by_excess[self._days] / (output_lost + 1e-6),
            by_measures,
        )

    def carry_over(self, multipliers: Floats) -> Floats:
        """Those of the same limits on a model with other ticks, as multipliers of these."""
        theirs, rest = np.split(multipliers, [len(multipliers) - self.size + self._days])
        ours = _resampled(theirs, self._days)
        return np.concatenate([ours * (theirs.sum() / max(ours.sum(), 1e-300)), rest])

    def within_steps(self, measures: Floats) -> Floats:
        kept, before, most = np.clip(measures, 0, self.upper), self._now, self.inputs.max_change
        for period in kept if most is not None else ():
            before = np.minimum(np.maximum(period, before - most), before + most, out=period)
        return kept


def _resampled(values: Floats, count: int) -> Floats:
    return np.interp(np.linspace(0, 1, count), np.linspace(0, 1, len(values)), values)
