"""The one method behind `bulletin`, `forecast` and a start from data: correct, forecast, and tell the trend."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import stdtr

from models.forecast.model import delays
from models.forecast.model.daily import Days, forecast_by_day
from models.forecast.model.delays import Corrected
from models.forecast.model.learning import Pool, shifted
from models.forecast.model.method import DEGREES, counts_around
from models.forecast.model.scores import MEDIAN
from models.forecast.model.tidying import Mask
from models.forecast.model.weekly import RECENT, Estimates, estimate
from models.forecast.model.weeks import AGES, ORIGINS, Weeks
from models.numerics.arrays import Floats

FEW = 12  # counts in a week, below which there is no telling a trend
LIKELY = 0.8
UNSEEN = 0.03  # in log counts: changes in testing that leave no trace in the series
CHANCE = 1.0  # the variance of a count over its mean that a difference must stand out from
STEEP = 0.35  # a last week's fall, in log counts beyond the trend, that late reports would explain
STEEP_BY_DAY = 0.6  # the same for daily counts, whose tidying copes with a few unfilled days
SURER = 0.85  # the chance of a fall that is needed to announce one from incomplete weeks
UNREVISED = 0.01  # the share by which young counts may change in a week, and still be taken for complete
SEASONS = 150  # weeks of counts, from which a place on its own has enough past to learn from

Delay = Literal["learnt", "stated", "none", "unknown"]
Direction = Literal["rising", "falling", "turning", "unclear", "too_few"]


class Reporting(NamedTuple):
    """What is known of late reports, beside what the counts show."""

    shares: Sequence[float] | None = None  # of a week's count that is known at each age; [1] if it is complete
    by_onset: bool = False
    is_past: bool = False  # the file goes on long after the last week that is used, so that week is complete
    days_on: int = 0  # since the last whole week ended, in a file of days


class Prospects(NamedTuple):
    """Weeks are the last `RECENT` whole ones, oldest first, and then those that follow. Origins end with today's."""

    delay: Delay
    quantiles: Floats  # [place, origin, week, quantile]; NaN where a place has no counts
    outcomes: Floats  # [place, origin, week]; NaN where the count is not settled yet, or there was nothing to estimate
    probability_rising: Floats  # [place]
    trends: list[Direction]
    eventual: Floats  # [place, week], as `Weeks.counts`: the best estimate of each count once all reports are in
    adjusted: Floats  # [place, `RECENT` weeks]: what the trend is read from; without backlogs, if counts were tidied


def foresee(
    weeks: Weeks, days: Days | None, cases: Days | None, pool: Pool, reporting: Reporting, horizons: int, record: int
) -> Prospects:
    """`record` is the number of past origins to give. `cases` are given if the counts are deaths by day."""
    delay = pool.learn(lambda: _delay_of(weeks, days, reporting))
    days = days if delay == "none" else None
    counts = days.weeks if days else weeks.counts
    corrected = _correct(counts, weeks.earlier, delay, reporting, pool)
    truth, young = np.log1p(counts.clip(0)), min(AGES, counts.shape[1])
    truth[:, -young:] = corrected.logs[:, -1, young - 1 :: -1]
    origins = min(record + 1, corrected.logs.shape[1])
    by_day = forecast_by_day(days, cases, origins, horizons) if days else None
    has_company = (pool.size > 2) | (np.isfinite(counts).sum(axis=1) >= SEASONS)
    by_day_alone = by_day is not None and not has_company.any() and not np.isnan(by_day.quantiles).any()
    by_week = estimate(corrected, truth, 0 if by_day_alone else horizons, pool)
    found = Estimates(*(each[:, -origins:] for each in by_week))
    coming = by_day.coming if by_day else np.diff(found.middles[:, -1])[:, RECENT - 1] / found.spreads[:, -1, RECENT]
    if weeks.midweek is not None and delay == "none":
        found = _from_midweek(found, weeks.midweek[:, -origins:], reporting.days_on / 7)
    quantiles = counts_around(*found)
    outcomes = np.dstack([shifted(weeks.counts.clip(0), -week) for week in range(1 - RECENT, horizons + 1)])
    outcomes = outcomes[:, -origins:]
    reported = outcomes[..., :RECENT, None].copy()
    if delay == "none":
        quantiles[:, :, :RECENT] = np.where(np.isnan(reported), quantiles[:, :, :RECENT], reported)
    elif delay != "learnt":  # only a record of revisions can show that a count may fall
        quantiles[:, -1, :RECENT] = np.fmax(quantiles[:, -1, :RECENT], reported[:, -1])
    if days and by_day:
        later = by_day.quantiles
        later = later if by_day_alone else _blend(later, quantiles[:, :, RECENT:], has_company, days.lead < 7)
        quantiles = np.concatenate([quantiles[:, :, :RECENT], later], axis=2)
    ages = np.arange(origins)[::-1, None] - np.arange(1 - RECENT, horizons + 1)
    outcomes[:, ages < (0 if delay == "none" else delays.SETTLED)] = np.nan
    outcomes[..., :RECENT][~(found.spreads[..., :RECENT] > 0.01)] = np.nan
    seen = delays.as_if_known(counts, RECENT)[:, -1, ::-1].clip(0)
    adjusted = seen if delay in ("none", "unknown") else np.expm1(found.middles[:, -1, :RECENT]).clip(0) + 0 * seen
    eventual = weeks.counts.clip(0) if delay == "none" else np.expm1(truth)
    eventual[:, -RECENT:] = (quantiles[:, -1, :RECENT, MEDIAN] + 0 * reported[:, -1, :, 0])[:, -counts.shape[1] :]
    compared, spreads = _compared(adjusted, found.spreads[:, -1], days, pool)
    few = ~(np.fmax.reduce(np.hstack([compared, np.expm1(found.middles[:, -1, [1, 3]])]), axis=1) >= FEW - 0.5)
    trends = _trends(compared, spreads, coming, few, delay)
    return Prospects(delay, quantiles.round(), outcomes, *trends, eventual.round(), adjusted.round())


def _delay_of(weeks: Weeks, days: Days | None, reporting: Reporting) -> Delay:
    """From the teachers, of which the first is the whole."""
    if reporting.shares is not None:
        return "stated" if min(reporting.shares) < 1 else "none"
    revision = None if weeks.earlier is None else delays.revision(weeks.earlier)
    if revision is not None:
        return "learnt" if revision > UNREVISED else "none"
    counts = days.weeks_to_last_report if days else weeks.counts
    known = np.flatnonzero(np.isfinite(counts).any(axis=0))
    if reporting.is_past or not known.size:
        return "none"
    counts = counts[:, : known[-1] + 1]
    whole = counts[0] if np.isfinite(counts[0, -1]) else counts[np.isfinite(counts[:, -5:]).all(axis=1)].sum(axis=0)
    is_late = days.may_be_late and _falls_as_if_late(whole, STEEP_BY_DAY) if days else _falls_as_if_late(whole, STEEP)
    return "unknown" if reporting.by_onset or is_late else "none"


def _correct(counts: Floats, earlier: Floats | None, delay: Delay, reporting: Reporting, pool: Pool) -> Corrected:
    plain = delays.as_if_known(counts[:, -ORIGINS - AGES :], AGES)[:, -ORIGINS:]
    if delay == "unknown":
        return delays.by_holding(plain)
    whole = Corrected(np.log1p(plain.clip(0)), np.zeros_like(plain))
    if delay == "stated" and reporting.shares:
        whole.logs[:, -1:], whole.variances[:, -1:] = delays.by_shares(
            plain[:, -1:], reporting.shares, reporting.days_on
        )
    if delay == "learnt" and earlier is not None:
        logs, variances = delays.by_ladder(earlier, pool)
        released = pool.learn(lambda: np.isfinite(earlier).any(axis=(0, 2)) & delays.has_factors(earlier))[:, None]
        return Corrected(np.where(released, logs, whole.logs), variances * released)
    return whole


def _from_midweek(found: Estimates, levels: Floats, part: float) -> Estimates:
    """Move the forecast onto a level that was seen so far into the first week, which leaves less to be unsure of."""
    middles, spreads = (each[..., RECENT - 1 :] for each in found)
    gap = np.log1p(levels.clip(0)) - (1 - part) * middles[..., 0] - part * middles[..., 1]
    spreads[..., 1:] = np.sqrt(spreads[..., 1:] ** 2 - part * np.isfinite(gap)[..., None] * np.diff(spreads**2))
    middles[..., 1:] += np.nan_to_num(gap)[..., None]
    return found


def _blend(daily: Floats, weekly: Floats, has_company: Mask, has_begun: bool) -> Floats:
    """The mean of the logs, where the weekly method has something to learn from. Only the daily sees a week so far."""
    mean = np.where(has_company[:, None, None, None], np.sqrt((1 + daily) * (1 + weekly)) - 1, daily)
    if has_begun:
        mean[:, :, 0] = daily[:, :, 0]
    return np.where(np.isnan(daily), weekly, np.where(np.isnan(mean), daily, mean))


def _falls_as_if_late(counts: Floats, least: float) -> bool:
    """The last week falls far faster than the weeks before it, beyond chance and beyond this series' usual jumps."""
    changes = np.diff(np.log1p(counts[-56:].clip(0)))
    if len(changes) < 4 or np.isnan(changes[-4:]).any():
        return False
    jumps = np.abs(np.diff(changes[:-3]))
    usual = np.median(jumps[np.isfinite(jumps)]) if np.isfinite(jumps).any() else 0
    beyond = min(changes[-4:-1].max(), 0) - changes[-1] - max(changes[-2], 0)  # a return from a spike is no fall
    chance = np.sqrt((1 / (counts[-2:].clip(0) + 1)).sum())
    return bool(beyond > max(least, 3 * usual, 3 * chance) and changes[-1] < changes[-2])


def _compared(adjusted: Floats, spreads: Floats, days: Days | None, pool: Pool) -> tuple[Floats, Floats]:
    """The last whole week and that of two weeks before; or a week sooner, if the file does not have the last yet."""
    last = RECENT - 1 - pool.learn(lambda: bool(np.isnan(adjusted[:, -1]).all()))
    counts, spreads = adjusted[:, [last - 2, last]], spreads[:, [last - 2, last]]
    if days:
        is_short = np.isnan(counts).any(axis=1, keepdims=True)
        return np.where(is_short, days.first_and_last, counts), np.zeros_like(spreads)
    return counts, spreads


def _trends(counts: Floats, spreads: Floats, coming: Floats, few: Mask, delay: Delay) -> tuple[Floats, list[Direction]]:
    """Where the delay is unknown, a rise in what has been reported is a rise all the same, and nothing else is sure."""
    doubt = np.sqrt(((delay != "unknown") * spreads**2 + CHANCE / (1 + counts)).sum(axis=1) + UNSEEN**2)
    chances = np.where(few, np.nan, stdtr(DEGREES, np.diff(np.log1p(counts))[:, 0] / doubt))
    if delay == "unknown":
        chances, coming = np.where(chances >= LIKELY, chances, np.nan), np.zeros_like(coming)
    return chances, [
        "too_few" if is_few else _direction(chance, step, LIKELY if delay == "none" else SURER)
        for is_few, chance, step in zip(few, chances, coming, strict=True)
    ]


def _direction(chance: float, coming: float, to_fall: float) -> Direction:
    """`coming` is the change that is forecast for the next week, in spreads."""
    if not (chance >= LIKELY or chance <= 1 - to_fall):
        return "unclear"
    if coming * np.sign(chance - 0.5) < -0.5:
        return "turning"
    return "rising" if chance > 0.5 else "falling"
