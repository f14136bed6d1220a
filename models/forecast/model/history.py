"""What was known of one signal at each origin of a forecast."""

from typing import NamedTuple

import numpy as np

from models.forecast.model.tidying import Tidy, at, filled, last_reports, running_sums, tidy
from models.numerics.arrays import Floats, Integers

WEEKS = 10  # that the filter sees
WINDOW = 7 * WEEKS + 42  # days, with room for a silence at the end and for the lag of deaths
LAST_DAYS = 3
UNKNOWN_JITTER = 0.3  # assumed for the days before a short series
OVERDUE = 0.5  # of a missed report, the share that is expected to come late


class History(NamedTuple):
    """Arrays have a row for each origin. Days are counted within its window, which ends on day `WINDOW` − 1."""

    tidied: Tidy
    sums: Floats  # of the 7 days up to each
    turn: Floats  # how far the last days lie above their usual share of a week, in log counts
    jitter: Floats  # the usual size of that, over the last six weeks
    first_target: Integers  # the last day whose cases are reported within the week of horizon 1
    known: Floats  # the count that that week already has
    unknown_share: Floats  # the share of a week's count that is still to come in it, with any overdue report
    untidiness: Floats  # the variance of reported weeks around the tidied ones, in log counts

    @property
    def weeks(self) -> Integers:
        """The last days of the latest weeks that can be trusted, oldest first."""
        return self.tidied.end[:, None] - 7 * np.arange(WEEKS)[::-1]

    def of(self, rows: slice) -> "History":
        return History._make([Tidy._make(each[rows] for each in self.tidied), *(each[rows] for each in self[1:])])

    def targets(self, horizons: int) -> Integers:
        return self.first_target[:, None] + 7 * np.arange(horizons)


def padded(counts: Floats, value: float = np.nan) -> Floats:
    """With `WINDOW` days before each row."""
    return np.concatenate([np.full((*counts.shape[:-1], WINDOW), value), counts], axis=-1)


def windows(new: Floats, origins: Integers) -> Floats:
    """The days up to each origin, with a row for each origin of each series in turn."""
    days = np.arange(new.shape[-1])[origins, None] + np.arange(1, WINDOW + 1)
    return padded(new).take(days, axis=-1).reshape(-1, WINDOW)


def history_of(reported: Floats, days_to_saturday: int) -> History:
    """From daily counts [origin, `WINDOW` days]. Horizon 1 ends so many days after each row does."""
    tidied = tidy(reported)
    sums = running_sums(tidied.counts)
    turn, jitter = _turn(tidied, sums)
    saturday = WINDOW - 1 + days_to_saturday
    known, share = _week_so_far(reported, tidied.end, saturday)
    saturdays = saturday - 7 * np.arange(1, WEEKS + 1)
    lag = _reporting_lag(reported, tidied, saturdays[:3])
    overdue = (saturday - 7 - lag - np.maximum(last_reports(reported), tidied.end)).clip(0, 7) / 7
    weeks = np.maximum(reported[:, saturdays[:, None] - np.arange(7)], 0).sum(axis=2)
    gaps = np.log1p(weeks) - np.log1p(at(sums, saturdays - lag[:, None]))
    untidiness = np.minimum(filled(gaps) ** 2, 2).mean(axis=1)
    return History(tidied, sums, turn, jitter, saturday - lag, known, share + OVERDUE * overdue, untidiness)


def _turn(tidied: Tidy, sums: Floats) -> tuple[Floats, Floats]:
    """The last days' share of their week, against the median of the three weeks before, which a holiday cannot sway."""
    days = tidied.end[:, None] - np.arange(63)
    shares = np.log1p(at(running_sums(tidied.counts, LAST_DAYS), days)) - np.log1p(at(sums, days))
    now, a, b, c = (shares[:, 7 * back : 7 * back + 42] for back in range(4))
    turns = now - np.where(np.isnan(c), a, np.clip(c, np.minimum(a, b), np.maximum(a, b)))
    return filled(turns[:, 0]), filled(np.abs(turns), UNKNOWN_JITTER).mean(axis=1)


def _week_so_far(reported: Floats, end: Integers, saturday: int) -> tuple[Floats, Floats]:
    """The share that is still to come follows the last four weeks' habit."""
    days = saturday - 6 + np.arange(7)
    passed = days <= end[:, None]
    weeks = np.maximum(reported[:, np.minimum(days - 7 * np.arange(5)[:, None], WINDOW - 1)], 0)
    past = weeks[:, 1:] + 0.25
    habit = filled(past / past.sum(axis=2, keepdims=True), 1 / 7).mean(axis=1)
    return filled(weeks[:, 0] * passed).sum(axis=1), (habit * ~passed).sum(axis=1)


def _reporting_lag(reported: Floats, tidied: Tidy, saturdays: Integers) -> Integers:
    """The days from a week's last report to its Saturday: 3 where reports come each Wednesday."""
    lag = np.min([day - last_reports(reported[:, : day + 1]) for day in saturdays], axis=0)
    return np.asarray(np.minimum(lag, 6) * tidied.spread[:, -28:].any(axis=1))
