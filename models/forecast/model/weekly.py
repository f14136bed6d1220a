"""Estimate the last weeks and forecast the next, for many places at once. Arrays are [place, origin].

Each place's corrected counts are followed by the filters of `trend`. A regression over all places then learns where
those filters err, from what the other places are doing and from what this time of year brought before.
"""

from typing import NamedTuple

import numpy as np

from models.forecast.model.delays import SETTLED, Corrected
from models.forecast.model.history import WEEKS
from models.forecast.model.learning import Pool, faded_sum, shifted, side_by_side
from models.forecast.model.method import TUNED
from models.forecast.model.trend import follow, project
from models.numerics.arrays import Floats

RECENT = 4  # the weeks that are estimated
YEAR = 52.18
FILTERS = TUNED.cases._replace(widening=0.6, calm_prior=0.5)
TELLING = 20.0  # the weekly count at which a change is half noise
BORROWED = 0.4  # the share of a place's growth that is taken from all places', before any is learnt
PRIOR_ERRORS = 5.0  # how many errors it takes to move half way from that
HALF_LIFE = 260.0
MOST_ERROR = 1.5  # spreads, beyond which an error teaches no more


class Estimates(NamedTuple):
    """Of ln(1 + count), [place, origin, week]: the `RECENT` weeks, oldest first, and then those that follow."""

    middles: Floats
    spreads: Floats  # of Student's t


def estimate(corrected: Corrected, truth: Floats, horizons: int, pool: Pool) -> Estimates:
    """`truth` is today's best log count of every week, which may go back further than the origins do."""
    logs, variances = (each[..., WEEKS - 1 :: -1].reshape(-1, WEEKS) for each in corrected)
    shape, is_late = corrected.logs.shape[:2], pool.learn(lambda: bool(corrected.variances[:, :-1].any()))
    trend = follow(logs, np.expm1(logs), FILTERS, variances, RECENT)
    level, growth = (trend.mean(each).reshape(shape) for each in (trend.level, trend.growth))
    level = np.where(np.isfinite(logs).any(axis=1).reshape(shape), level.clip(0), np.nan)
    recent, doubts = (each.reshape(*shape, RECENT) for each in trend.recent)
    recent[np.isnan(level)] = np.nan
    rises, errors = project(trend, np.zeros(len(logs)), np.arange(1.0, horizons + 1)[None], FILTERS)
    past, outcomes = Past(truth, shape[1], pool, level), truth[:, -shape[1] :]
    shared = past.terms(np.dstack([recent[..., ::-1], corrected.logs[..., RECENT:WEEKS]]), growth)
    found = []
    for at, age in enumerate(reversed(range(RECENT))):
        spread, missed = FILTERS.spread * np.sqrt(1.4 * doubts[..., at]), shifted(outcomes, age) - recent[..., at]
        if is_late:
            spread = pool.calibrate(
                np.hypot(spread, 0.01), np.where(spread > 0, missed, np.nan), np.exp(level), SETTLED - age
            )
        found.append((recent[..., at], spread))
    for ahead in range(1, horizons + 1):
        rise, delay = rises[:, ahead - 1].reshape(shape), ahead + 2 * is_late
        variance = errors[:, ahead - 1].reshape(shape) + (FILTERS.widening * rise) ** 2
        spread = np.sqrt(variance + FILTERS.dispersion / np.exp((level + rise).clip(0)))
        missed = shifted(outcomes, -ahead) - level - rise
        terms = side_by_side(shape, rise, *shared, *past.seasonal_terms(ahead))
        prior = np.append([-BORROWED / FILTERS.damping, BORROWED * ahead**0.7], np.zeros(terms.shape[2] - 2))
        lesson = missed.clip(-MOST_ERROR * spread, MOST_ERROR * spread)
        shift = pool.regress(terms, lesson, 1 / spread**2 / ahead, delay, HALF_LIFE, PRIOR_ERRORS, prior)
        spread = pool.calibrate(FILTERS.spread * spread, missed - shift, np.exp(level), delay)
        found.append((level + rise + shift, spread))
    return Estimates(*(np.dstack(each) for each in zip(*found, strict=True)))


class Past:
    """The regression's terms. Each is scaled so that a coefficient of 1 would be a large one."""

    def __init__(self, truth: Floats, origins: int, pool: Pool, level: Floats) -> None:
        self._truth, self._origins, self._pool, self._level = truth, origins, pool, level
        self._smooth = (shifted(truth, 1) + truth + shifted(truth, -1)) / 3
        self._telling = 1 / (1 + TELLING / np.exp(level))
        self._all_telling = np.maximum(pool.sum(self._telling), 1e-9)
        years = (YEAR * np.arange(1, min(truth.shape[1] / YEAR + 1, 11))).round().astype(int)
        self._years_ago = np.arange(truth.shape[1])[-origins:] - years[:, None]

    def terms(self, logs: Floats, growth: Floats) -> list[Floats]:
        """From the last weeks' log counts [place, origin, age]. The first term is the growth of all places."""
        last, before = (np.nan_to_num(logs[..., age] - logs[..., age + 1]).clip(-1, 1) for age in range(2))
        above_usual = self._level - self._faded_mean(self._truth)
        above_high = (self._level - np.log(self._faded_mean(np.exp(3 * self._truth)) + 1) / 3).clip(-3, 1)
        return [
            self._everywhere(FILTERS.fastest * np.tanh(growth / FILTERS.fastest)),
            last * self._telling,
            self._everywhere(last),
            self._everywhere(before),
            (logs[..., 0] - logs[..., 8]).clip(-3, 3) / 4,
            (above_usual - self._everywhere(above_usual)) / 3,
            np.maximum(above_high + 0.5, 0) / 2,  # a wave that nears the earlier peaks is near its own
            (self._level - self._in_past_years(self._smooth)) / 3,
        ]

    def seasonal_terms(self, ahead: int) -> list[Floats]:
        """The change at about this time in past years, and what those very weeks added to it, as holidays do."""
        change = shifted(self._smooth, -ahead) - self._smooth
        usual = self._in_past_years(sum((shifted(change, weeks) for weeks in (-4, -2, 2, 4)), change) / 5)
        exact = self._in_past_years(shifted(self._truth, -ahead) - self._truth - change)
        return [usual, self._everywhere(usual), self._everywhere(exact)]

    def _everywhere(self, values: Floats) -> Floats:
        return self._pool.sum(values * self._telling) / self._all_telling

    def _faded_mean(self, values: Floats) -> Floats:
        sums, weights = (faded_sum(each, 2 * YEAR)[:, -self._origins :] for each in (values, np.isfinite(values)))
        return np.asarray(sums / np.maximum(weights, 1e-9))

    def _in_past_years(self, values: Floats) -> Floats:
        years = values.take(self._years_ago, axis=1, mode="clip")
        known = np.isfinite(years) & (self._years_ago >= 0)
        return np.asarray(years.sum(axis=1, where=known) / np.where(known.any(axis=1), known.sum(axis=1), np.nan))
