"""Learn from a dataset's own past. Arrays are [place, origin], and origins are a week apart.

Whatever is learnt at an origin comes from outcomes that were known by then, so the past origins make a fair record.
"""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np

from models.forecast.model.tidying import filled
from models.numerics.arrays import Floats

T = TypeVar("T")

RECENT = 3.0  # the half-life, in weeks, of the errors that show how hard the present is to foresee
USUAL = 26.0  # and of those that show how wide a range should be
PRIOR_ERRORS = 30.0  # how many errors it takes to move half way from the width that the model gives
PERSISTENCE = 0.2  # the share of a recent excess of error that is expected to last, before any is learnt


def shifted(values: Floats, weeks: int, fill: float = np.nan) -> Floats:
    """At each origin, the value of so many weeks before; or after, if they are negative."""
    moved, kept = np.full_like(values, fill), max(values.shape[1] - abs(weeks), 0)
    if weeks >= 0:
        moved[:, weeks:] = values[:, :kept]
    else:
        moved[:, :kept] = values[:, -weeks:]
    return moved


def faded_sum(values: Any, half_life: float, delay: int = 0) -> Floats:
    """At each origin, the sum of the values up to `delay` weeks before it, in which the older count less."""
    weights = np.exp2(np.arange(values.shape[1]) / half_life).reshape(-1, *[1] * (values.ndim - 2))
    return shifted(filled(values * weights).cumsum(axis=1) / weights, delay, 0)


def side_by_side(shape: tuple[int, ...], *terms: Floats | float) -> Floats:
    """[place, origin, term], from terms that may be the same for all places."""
    found = np.empty((*shape, len(terms)))
    for at, term in enumerate(terms):
        found[..., at] = term
    return found


class Pool:
    """All that places share is learnt from `size` of them, the teachers.

    The method first runs on those, and the pool keeps each thing that it learns. When the method runs on other places,
    it takes the same steps, and a `taught` pool gives those things back in turn.
    """

    def __init__(self, size: int, lessons: Iterator[Any] | None = None) -> None:
        self.size, self._lessons = size, lessons
        self._learnt: list[Any] = []

    def taught(self) -> "Pool":
        return Pool(self.size, iter(self._learnt))

    def learn(self, study: Callable[[], T]) -> T:
        if self._lessons is None:
            self._learnt.append(study())
        lesson: T = self._learnt[-1] if self._lessons is None else next(self._lessons)
        return lesson

    def sum(self, values: Any) -> Floats:
        return self.learn(lambda: np.asarray(filled(values).sum(axis=0, keepdims=True)))

    def regress(
        self, terms: Floats, outcome: Floats, weight: Floats, delay: int, half_life: float, ridge: float, prior: Any = 0
    ) -> Floats:
        """Predict by a ridge regression on terms [place, origin, term]. An outcome is known `delay` weeks on.

        Places move together, so n of them count as √n.
        """
        terms = filled(terms)

        def fit() -> Floats:
            """Rather than fade each origin's sums, it lets the later errors and the ridge grow."""
            origins, size = terms.shape[1:]
            growth = np.exp2(np.arange(origins) / half_life)
            weights = np.where(np.isfinite(outcome + weight), weight * growth, 0) / np.sqrt(self.size)
            weighted = (terms * weights[..., None]).transpose(1, 2, 0)
            sums = weighted @ np.concatenate([terms, filled(outcome)[..., None]], axis=2).transpose(1, 0, 2)
            sums = sums.cumsum(axis=0, out=sums)[:-delay]
            ridges = ridge * growth[:-delay, None]
            sums[:, range(size), range(size)] += ridges
            found = np.zeros((origins, size)) + prior
            found[delay:] = np.linalg.solve(sums[..., :-1], (sums[..., -1] + ridges * prior)[..., None])[..., 0]
            return np.asarray(found)

        return np.asarray(np.einsum("pot,ot->po", terms, self.learn(fit)))

    def calibrate(self, spread: Floats, errors: Floats, counts: Floats, delay: int) -> Floats:
        """Widen or narrow a spread of Student's t by how large the errors have been, here and everywhere."""
        size = np.minimum(np.abs(errors) / spread, 5) / 0.95  # 0.95 is the mean size of t with 5 degrees of freedom
        known = np.isfinite(size)

        def excess(sizes: Floats, cases: Any, half_life: float, prior: float) -> Floats:
            sums = faded_sum(np.concatenate([sizes, cases]), half_life, delay) + prior
            return np.asarray(np.log(sums[: len(sizes)] / sums[len(sizes) :]))

        everywhere = excess(self.sum(size) / self.size, self.sum(known) / self.size, RECENT, 1)
        here = excess(size, known, 2 * RECENT, 3)
        terms = side_by_side(here.shape, 1.0, np.log(spread / 0.3), counts**-0.5, everywhere, here)
        expected = PERSISTENCE * (everywhere + here)
        outcome = expected + (size / np.exp(expected) - 1).clip(-1, 3)  # one step of a gamma regression
        prior = [0, 0, 0, PERSISTENCE, PERSISTENCE]
        factor = self.regress(terms, outcome, np.ones_like(size), delay, USUAL, PRIOR_ERRORS, prior)
        return np.asarray(spread * np.exp(factor.clip(-1.5, 1.5)))
