"""One place's prospects, laid over its daily series and over weeks that end on Saturday."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from models.contract.counts import WHOLE, Location, Nature, Rows, Signal, day_of
from models.forecast.model.daily import DaysOf, shared_days
from models.forecast.model.delays import SETTLED
from models.forecast.model.evidence import Evidence
from models.forecast.model.history import WINDOW, History, history_of, padded
from models.forecast.model.prospects import Prospects
from models.forecast.model.scores import BANDS, MEDIAN, covered, flat_forecast, wis
from models.forecast.model.tidying import Mask, tidy
from models.forecast.model.weekly import RECENT
from models.forecast.model.weeks import Weeks
from models.numerics.arrays import Floats

SATURDAY = 5
MIN_DAYS = 15  # of totals, which give two weeks of new counts


class Series(NamedTuple):
    first_date: date
    new: dict[str, Floats]  # by signal and day; NaN up to and including the day of its first total
    first_totals: dict[str, float]
    longest_gap: int  # days between two totals, in the last eight weeks
    dropped: list[str]  # signals that have some counts, but too few or too old
    unknown: dict[str, Mask]  # by signal and day: where `new` is only an estimate
    levels: dict[str, Floats]  # patients, by signal and day; NaN where there is no report

    @property
    def days(self) -> int:
        return len(next(iter((self.new | self.levels).values())))

    @property
    def signals(self) -> list[str]:
        return [*self.new, *self.levels]

    def hides_trend(self, signal: str) -> bool:
        """Whether half of the last two weeks are unknown."""
        return signal in self.new and bool(self.unknown[signal][-14:].sum() >= 7)

    @property
    def last_date(self) -> date:
        return self.first_date + timedelta(self.days - 1)


class Alone:
    """A series as a dataset of its one place, with every gap filled in."""

    places = (Location(""),)

    def __init__(self, series: Series) -> None:
        self._days = days = day_of(series.first_date) + np.arange(series.days)
        self._values = series.new | {
            name: np.interp(days, days[np.isfinite(level)], level[np.isfinite(level)], left=np.nan)
            for name, level in series.levels.items()
        }
        self.signals: dict[Any, Nature] = {
            name: Nature("new" if name in series.new else "level", "daily", int(days[0]), int(days[-1]))
            for name in self._values
        }

    def rows(self, signal: Signal, places: Sequence[int] = (WHOLE,), as_of: date | None = None) -> Rows:
        rows = Rows(0 * self._days + WHOLE, self._days, self._days, self._values[signal])
        return rows.where(self._days <= day_of(as_of or date.max))


# For a signal: what shows it, and the number of the place there. The first that gives a forecast is used.
Sources = Callable[[Signal], Iterator[tuple[Evidence, int]]]


class Foreseen(NamedTuple):
    """Of one signal."""

    weeks: Weeks
    prospects: Prospects

    @property
    def middles(self) -> Floats:
        """Of the `RECENT` whole weeks, and then of those that follow."""
        return self.prospects.quantiles[0, -1, :, MEDIAN]

    @property
    def ends(self) -> Floats:
        return np.asarray(self.weeks.end + 7.0 * (np.arange(len(self.middles)) + 1 - RECENT))

    def ending_on(self, days: list[int]) -> Floats:
        """[day, quantile]. A week that straddles two of a weekly file's takes its share of each."""
        weeks, ends = self.prospects.quantiles[0, -1], self.ends
        known = np.isfinite(weeks).all(axis=1)
        return np.array([np.interp(days, ends[known], each) for each in weeks[known].T]).T

    def corrected(self, new: Floats, last: int) -> Floats:
        """Daily counts up to the day `last`, with the weeks whose reports are still due drawn from their estimates."""
        if self.prospects.delay == "none":
            return new
        settled = self.prospects.eventual[0, :-RECENT][-SETTLED:]
        middles = np.append(settled, self.middles)
        ends = self.ends[-1] - 7 * np.arange(len(middles))[::-1]
        ends, middles = ends[np.isfinite(middles)], middles[np.isfinite(middles)]
        shape = np.exp(np.interp(ends[:, None] - np.arange(7)[::-1], ends - 3, np.log1p(middles)))
        daily = (shape * (middles / shape.sum(axis=1))[:, None]).ravel()
        days, covered_days = last - np.arange(len(new))[::-1], (ends[:, None] - np.arange(7)[::-1]).ravel()
        return np.where((days >= covered_days[0]) & np.isfinite(new), np.interp(days, covered_days, daily), new)


class Forecasts:
    def __init__(
        self, series: Series, sources: Sources, horizons: int, past_weeks: int = 156, ceiling: float | None = None
    ) -> None:
        self.series, self.horizons, self._ceiling = series, horizons, np.floor(ceiling or np.inf)
        self.lead = (SATURDAY - series.last_date.weekday() - 1) % 7 + 1
        days_of = shared_days()
        self.outlooks = {name: self._foresee(sources, name, past_weeks, days_of) for name in series.signals}
        last = day_of(series.last_date)
        self.corrected = {name: self.outlooks[name].corrected(new, last) for name, new in series.new.items()}
        self._latest: dict[str, Floats] = {}
        self.histories: dict[str, History] = {}
        if self.corrected:
            together = history_of(np.array([*map(self.window, self.corrected.values())]), self.lead)
            self.histories = {name: together.of(slice(row, row + 1)) for row, name in enumerate(self.corrected)}

    def _foresee(self, sources: Sources, signal: Any, past_weeks: int, days_of: DaysOf) -> Foreseen:
        for evidence, place in sources(signal):
            horizons = max(-((evidence.end - day_of(self.week_ending(self.horizons))) // 7), self.horizons)
            found = Foreseen(*evidence.foresee([place], horizons, past_weeks, days_of))
            if np.isfinite(found.middles[RECENT:]).all():
                break
        return found

    def window(self, daily: Floats) -> Floats:
        return padded(daily)[-WINDOW:]

    def latest(self, signal: str) -> Floats:
        """[horizon, quantile]"""
        if signal not in self._latest:
            days = [day_of(self.week_ending(horizon + 1)) for horizon in range(self.horizons)]
            self._latest[signal] = np.minimum(self.outlooks[signal].ending_on(days).round(), self._ceiling)
        return self._latest[signal]

    def week_ending(self, horizon: int) -> date:
        return self.series.last_date + timedelta(self.lead + 7 * (horizon - 1))

    def days_untrusted(self, signal: str) -> int:
        """At the end of the series: not reported, or not yet filled in."""
        if signal in self.series.levels:
            return int(np.isfinite(self.series.levels[signal])[::-1].argmax())
        return WINDOW - 1 - int(self.histories[signal].tidied.end[-1])

    def last_week(self, signal: str) -> float:
        """The corrected and tidied count of the last seven days that can be trusted, or the last level."""
        if signal in self.series.levels:
            return self.last_reported(signal)
        return float(np.nan_to_num(self.histories[signal].sums[-1, -1 - self.days_untrusted(signal)]))

    def last_reported(self, signal: str) -> float:
        """The same as it was reported."""
        stop = self.series.days - self.days_untrusted(signal)
        if signal in self.series.levels:
            return float(self.series.levels[signal][stop - 1])
        return float(np.nansum(np.where(self.series.unknown[signal], 0, self.series.new[signal])[:stop][-7:]))

    @cached_property
    def tidied(self) -> dict[str, Floats]:
        """The whole series' corrected and tidied counts, up to the last day that can be trusted."""
        counts = tidy(padded(np.array([*self.corrected.values()]))).counts[:, WINDOW:]
        return {
            name: counts[row, : self.series.days - self.days_untrusted(name)] for row, name in enumerate(self.corrected)
        }

    def skill(self, signal: str) -> list[dict[str, Any]]:
        """The flat forecast repeats the last whole week before each origin, with any correction for late reports."""
        weeks, prospects = self.outlooks[signal]
        origins = slice(-max((self.series.days - MIN_DAYS) // 7 + 1, 1), None)  # that had enough days
        quantiles, outcomes = np.minimum(prospects.quantiles[0, origins], self._ceiling), prospects.outcomes[0, origins]
        weekly = weeks.counts[0, -len(quantiles) :].clip(0)
        weekly = quantiles[:, RECENT - 1, MEDIAN] if prospects.delay == "learnt" else weekly
        flat, rows = flat_forecast(weekly, self.horizons), []
        for ahead in range(self.horizons):
            ours, theirs, observed = quantiles[:, RECENT + ahead], flat[:, ahead], outcomes[:, RECENT + ahead]
            scored = np.isfinite(ours.sum(axis=1) + theirs.sum(axis=1) + observed) & (observed + weekly > 0)
            ours, theirs, observed = ours[scored], theirs[scored], observed[scored]
            baseline = wis(theirs, observed).sum()
            rows.append(
                {
                    "target": signal,
                    "horizon": ahead + 1,
                    "forecasts": len(observed),
                    "relative_wis": float(wis(ours, observed).sum() / baseline) if baseline else None,
                }
                | {
                    f"coverage_{band}": float(covered(ours, observed, band).mean()) if len(observed) else None
                    for band in BANDS
                }
            )
        return rows
