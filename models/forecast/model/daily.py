"""The daily method for many places at once. It suits events that are counted by day and never revised."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from models.forecast.model.gaps import LEAST_DAYS, new_counts
from models.forecast.model.history import WINDOW, history_of, padded, windows
from models.forecast.model.method import QUANTILES, TUNED, Projection
from models.forecast.model.tidying import MAX_SILENCE, UNFILLED, at, running_sums, tidy
from models.numerics.arrays import Floats

MOST_UNKNOWN = 3  # days of a week, beyond which its count is unknown too
TAPER = 0.5  # of the earlier days of the last week, below which its last three taper


class Days:
    """From counts [place, day] that begin with a week's first day. NaN is unknown."""

    def __init__(self, reported: Floats) -> None:
        self.lead, self.new = 7 - reported.shape[1] % 7, np.array([_filled(each) for each in reported])
        tidied = tidy(padded(self.new))
        self._trusted = tidied.end[:, None] - WINDOW
        self._unfilled = tidied.unfilled.sum(axis=1, keepdims=True)
        self._counts = tidied.counts[:, WINDOW:]
        unknown = running_sums(padded(np.isnan(reported) * 1.0, 0))
        self._sums = np.where(unknown > MOST_UNKNOWN, np.nan, running_sums(tidied.counts))[:, WINDOW:]
        self._projections: dict[int, Projection] = {}

    @property
    def weeks(self) -> Floats:
        """Tidied, [place, week]. If the last cannot be trusted to its end, a place's weeks all end that much sooner."""
        ends = np.arange(6, self.new.shape[1], 7)
        ends = ends - (ends[-1] - self._trusted).clip(0) % 7
        return np.where(ends <= self._trusted, at(self._sums, ends), np.nan)

    @property
    def weeks_to_last_report(self) -> Floats:
        """Tidied, but with any last days that look unfilled, since those show whether reports are late."""
        return at(self._sums, self._trusted + self._unfilled - 7 * np.arange(self.new.shape[1] // 7)[::-1])

    @property
    def may_be_late(self) -> bool:
        """Whether the last days taper against the week before, or come in one weekly report that would hide that."""
        days = at(self._counts, self._trusted + self._unfilled - np.arange(14)[::-1])
        before, last = np.nansum(days, axis=0).reshape(2, 7)
        early, late = ((last[part].sum() + 1) / (before[part].sum() + 1) for part in np.split(np.arange(7), [4]))
        return bool(late < min(UNFILLED, TAPER * early) or np.ptp(last) < 1e-6 * last[0])

    @property
    def first_and_last(self) -> Floats:
        """The 7 days at either end of a series that is too short for three whole weeks; otherwise NaN."""
        first = np.isnan(self.new).sum(axis=1, keepdims=True) + 6
        span = self._trusted - first
        return np.where((span >= 7) & (span < 21), at(self._sums, np.hstack([first, self._trusted])), np.nan)

    def projection(self, origins: int) -> Projection:
        """With a row for each place and origin. The last origin is the last day."""
        if origins not in self._projections:
            days = (self.new.shape[1] - 1 - 7 * np.arange(origins)[::-1]).clip(0)
            self._projections[origins] = Projection(history_of(windows(self.new, days), self.lead), TUNED.cases)
        return self._projections[origins]


DaysOf = Callable[[Floats], Days]


def shared_days() -> DaysOf:
    """Makes `Days` once for the same counts, as the cases serve both their own forecast and that of the deaths."""
    made = cache(lambda places, content: Days(np.frombuffer(content).reshape(places, -1)))
    return lambda reported: made(len(reported), reported.tobytes())


class ByDay(NamedTuple):
    quantiles: Floats  # [place, origin, horizon, quantile]; NaN where there were too few days
    coming: Floats  # [place]: the change that is forecast over the next 7 days, in spreads


def forecast_by_day(days: Days, cases: Days | None, origins: int, horizons: int) -> ByDay:
    """`cases` are those that lead to `days`, if these are deaths."""
    own, today = days.projection(origins), slice(origins - 1, None, origins)
    found, tidied = own.quantiles(horizons, cases.projection(origins) if cases else None), own.history.tidied
    found[np.isfinite(tidied.counts).sum(axis=1) < LEAST_DAYS] = np.nan
    logs, variances = own.ahead(tidied.end[:, None] + np.array([0, 7]))
    coming = np.diff(logs[today])[:, 0] / np.sqrt(variances[today, 1])
    return ByDay(found.reshape(-1, origins, horizons, len(QUANTILES)), coming)


def _filled(reported: Floats) -> Floats:
    """Unknown days between two counts are estimated. Those at the end are days without a report, for three weeks."""
    known, days = np.flatnonzero(np.isfinite(reported)), np.arange(-1, len(reported))
    if not known.size or len(reported) - known[-1] > MAX_SILENCE:
        return np.full_like(reported, np.nan)
    new = np.append(np.nan, reported)
    unknown = np.isnan(new) & (days > known[0]) & (days < known[-1])
    return new_counts(np.where((days >= known[0] - 1) & (days <= known[-1]), np.nancumsum(new), np.nan), unknown)[1:]
