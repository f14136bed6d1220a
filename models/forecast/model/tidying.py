"""Turn counts as they were reported into counts as they came about.

Arrays are [origin, day]. Each row ends on the last day known at that origin and is tidied on its own, so no forecast
from the past sees what came later. NaN stands for the days before a series begins.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from models.numerics.arrays import Floats, Integers

Mask = NDArray[np.bool_]

UNLIKELY = 7.0  # e^−7: a pattern this unlikely by chance comes from the reporting
BACKLOG = 3.0  # times what a day should have
UNFILLED, NEARLY_FILLED = 0.5, 0.85  # shares of what a day should have
HOLIDAY = 0.85  # of the same weekday in the weeks on either side
MAX_SILENCE = 21  # days of zeros at the end, after which they are believed


class Tidy(NamedTuple):
    counts: Floats
    end: Integers  # each row's last day that can be trusted
    spread: Mask  # days that shared in a later report
    backlog: Mask
    unfilled: Mask


def tidy(reported: Floats) -> Tidy:
    counts = _undo_falls(reported)
    end = _last_report(counts)
    counts, span, first = _spread_reports(counts)
    counts, backlog = _trim_backlogs(counts, span, first)
    counts, days, spread = _fill_holidays(counts), _days(counts), span > 1
    trusted = end - _days_unfilled(counts, end, spread)
    return Tidy(counts, trusted, spread, backlog, (days > trusted[:, None]) & (days <= end[:, None]))


def filled(values: Floats, value: float = 0.0) -> Floats:
    """In place of NaN. `nan_to_num` takes several times as long."""
    return np.where(np.isnan(values), value, values)


def earlier(values: Floats, days: int) -> Floats:
    moved = np.empty(values.shape)
    moved[:, :days], moved[:, days:] = np.nan, values[:, :-days]
    return moved


def running_sums(counts: Floats, days: int = 7) -> Floats:
    """Of the days up to each; NaN where the series had not begun on the first of them."""
    sums = np.convolve(counts.ravel(), np.ones(days))[: counts.size].reshape(counts.shape)
    sums[:, : days - 1] = np.nan
    return np.asarray(np.maximum(sums, 0))


def at(values: Floats | Mask, days: Integers) -> Floats:
    """Each row's values on its own days, [origin, any]; NaN before the row begins."""
    starts = np.arange(0, values.size, values.shape[1])[:, None]
    return np.where(days >= 0, values.take(starts + np.minimum(days, values.shape[1] - 1), mode="clip"), np.nan)


def last_reports(counts: Floats) -> Integers:
    """Each row's last day with a count above zero, or −1."""
    reports = counts[:, ::-1] > 0
    return np.where(reports.any(axis=1), counts.shape[1] - 1 - reports.argmax(axis=1), -1)


def _days(counts: Floats) -> Integers:
    return np.arange(counts.shape[1])


def _undo_falls(reported: Floats) -> Floats:
    """A small fall corrects the day before. A large one corrects the past, and hides its own day's count."""
    if not (reported < 0).any():
        return reported
    usual, corrected = np.fmax(earlier(reported, 7), 0), reported + np.minimum(np.roll(reported, -1, axis=1), 0)
    small = (corrected < reported) & (corrected > usual) & (_days(reported) < reported.shape[1] - 1)
    return np.where(reported < 0, usual * ~np.roll(small, 1, axis=1), np.where(small, corrected, reported))


def _last_report(counts: Floats) -> Integers:
    """Zeros at the end are days without a report, unless so few were due that chance explains them."""
    today, last = counts.shape[1] - 1, last_reports(counts)
    due = (today - last) * np.fmax(at(counts, last[:, None] - np.arange(14)), 0).sum(axis=1) / 14
    return np.where((due > UNLIKELY / 2) & (today - last <= MAX_SILENCE), last, today)


def _spread_reports(counts: Floats) -> tuple[Floats, Integers, Integers]:
    """Share a report among the empty days before it. Also gives how many days share each day's, and the first of them.

    Days are numbered through all the rows. A row's first report covers a week at most.
    """
    reports, starts = np.flatnonzero(counts > 0), np.arange(0, counts.size, counts.shape[1])
    spans = np.diff(reports, prepend=-1)
    firsts = np.searchsorted(reports, starts[has_any := (counts > 0).any(axis=1)])
    spans[firsts] = np.minimum(reports[firsts] + 1 - (starts + np.isnan(counts).sum(axis=1))[has_any], 7)
    reports, spans = reports[spans > 1], spans[spans > 1]
    shared = counts.take(reports) * np.log(spans) > UNLIKELY
    reports, ends, spans = np.repeat([reports[shared], spans[shared].cumsum(), spans[shared]], spans[shared], axis=1)
    days = reports + 1 - ends + np.arange(len(reports))
    spread, span, first = counts.flatten(), np.ones(counts.size, int), np.arange(counts.size)
    spread[days], span[days], first[days] = spread[reports] / spans, spans, reports + 1 - spans
    return spread.reshape(counts.shape), span.reshape(counts.shape), first.reshape(counts.shape)


def _trim_backlogs(counts: Floats, span: Integers, first: Integers) -> tuple[Floats, Mask]:
    """A report far above both what came before it and what came after it holds old cases."""
    week = earlier(running_sums(counts), 1)
    growth = np.fmax((week + 7) / (earlier(week, 7) + 7), 1)
    due = (np.fmax(earlier(counts, 7), week / 7) * np.minimum(growth, BACKLOG)).take(first)
    backlog = (counts > BACKLOG * due) & ((counts - due) * span > 15)
    if not backlog.any():
        return counts, backlog
    rows, report = np.divmod(first[backlog] + span[backlog] - 1, counts.shape[1])
    after = np.pad(counts, ((0, 0), (0, 7)))[rows, report + np.array([[1], [2], [3], [7]])].max(axis=0)
    backlog[backlog] = counts[backlog] > BACKLOG * (0.7 * after)
    return np.where(backlog, due * (1 + (BACKLOG - 1) * np.minimum((span - 1) / 6, 1)), counts), backlog


def _fill_holidays(counts: Floats) -> Floats:
    """A day far below the same weekday of both neighbouring weeks would make the next week look like growth."""
    before, after = earlier(counts, 7), earlier(counts[:, ::-1], 7)[:, ::-1]
    least = np.minimum(before, after)
    return np.where(counts < np.minimum(HOLIDAY * least, least - 4 * np.sqrt(least)), least, counts)


def _days_unfilled(counts: Floats, end: Integers, spread: Mask) -> Integers:
    """How many of the last days, if the very last is far below what the week before leads one to expect."""
    days = end[:, None] - np.arange(19)
    back = at(counts, days)
    week, before = back[:, 5:].reshape(-1, 2, 7).sum(axis=2).T
    due = back[:, 7:14] * np.fmin((week + 7) / (before + 7), 1)[:, None]
    short = back[:, :1] < np.minimum(UNFILLED * due, due - 4 * np.sqrt(due))[:, :1]
    unfilled = short & (back[:, :7] < NEARLY_FILLED * due) & (at(spread, days[:, :7]) == 0)
    return np.asarray(np.logical_and.accumulate(unfilled, axis=1).sum(axis=1))
