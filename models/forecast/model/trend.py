"""A damped trend in weekly log counts, followed by a bank of Kalman filters.

    level₊ = level + growth₊        growth₊ = damping · growth + shock        observed = level + noise

Each filter assumes one size of shock and one of noise. They are weighted by how well each predicted this series' last
weeks, so a steady series gets narrow intervals, and an erratic one wide intervals and a smoother trend.
"""

from typing import NamedTuple

import numpy as np

from models.numerics.arrays import Floats

SHOCKS = np.array([0.25, 1, 2, 4])[:, None, None]  # [shock, noise, origin], in units of `Constants.shock`
NOISES = np.array([0.02, 0.07, 0.2, 0.6])[:, None]
MEMORY = 0.9  # the weight that a filter's past errors keep each week
FIRST_GROWTH = 0.5  # the spread of growth before any is seen


class Constants(NamedTuple):
    damping: float  # the share of growth that lasts to the next week, at the usual size of shock
    shock: float  # the usual size of a week's shock to growth
    dispersion: float  # a count's variance over its mean, before the noise of reporting
    tidiness: float  # how strongly little noise is expected
    turn: float  # the weight of the last days' change of pace
    fastest: float  # the most growth that is carried forward, in log counts a week
    spread: float  # scales the intervals
    widening: float  # further spread for each unit of change that is forecast
    steadiness: float  # how much sooner growth fades where shocks are larger
    calm: float  # the jitter of daily counts at which a turn counts half
    calm_prior: float = 0.01  # of the smallest shocks: real epidemics are seldom that steady

    @property
    def dampings(self) -> Floats:
        return np.asarray(self.damping ** (SHOCKS**self.steadiness))


class Trend(NamedTuple):
    """The state after the last week, [shock, noise, origin]."""

    weight: Floats
    level: Floats
    growth: Floats
    covariance: tuple[Floats, Floats, Floats]  # of level, of level and growth, of growth
    recent: tuple[Floats, Floats]  # the last weeks' eventual log counts and their variances, [origin, week]

    def mean(self, values: Floats) -> Floats:
        return np.asarray((self.weight * values).sum(axis=(0, 1)))


def follow(logs: Floats, counts: Floats, c: Constants, doubts: Floats | float = 0.0, recent: int = 0) -> Trend:
    """From log counts [origin, week], and the counts that set their precision. NaN is a week without any.

    `doubts` are the variances of counts that are not complete. The `recent` ones are drawn towards the trend by those.
    """
    level, growth, fit, lg = np.zeros((4, len(SHOCKS), len(NOISES), len(logs)))
    firsts = 1e4, FIRST_GROWTH**2, c.dampings, (c.shock * SHOCKS) ** 2, NOISES**2
    ll, gg, d, shock, noise = (each + level for each in firsts)  # numpy is faster where it need not broadcast
    prior, eventual = np.where(SHOCKS < 1, c.calm_prior, 1) * NOISES**-c.tidiness, np.zeros((2, len(logs), recent))
    known = np.isfinite(logs)
    after_first, chances = known.cumsum(axis=1) > known, np.where(known, c.dispersion / (counts + 1), 0)
    weeks = np.array([np.where(known, logs, 0), known, after_first, chances, chances + doubts]).transpose(2, 0, 1)
    for week, (observed, seen, begun, chance, doubt) in enumerate(weeks.copy(), -logs.shape[1]):
        growth, carried, gg = d * growth, d * lg, np.where(begun, d * d * gg + shock, gg)
        level, ll, lg = level + growth, ll + 2 * carried + gg, begun * (carried + gg)
        error, variance = observed - level, ll + noise + doubt
        precision = seen / variance
        surprise = error * precision
        fit = MEMORY * fit - seen * begun * (np.log(variance) / 2 + 3 * np.log(1 + error * surprise / 5))  # Student's t
        if week >= -recent:
            whole = ll + noise + (chance if seen.all() else np.where(seen, chance, _chance(level, c)))
            weight, parts = _weights(fit, prior), (level + whole * surprise, whole * (1 - seen * whole / variance))
            eventual[..., week] = [(weight * each).sum(axis=(0, 1)) for each in parts]
        level, growth, left = level + ll * surprise, growth + lg * surprise, 1 - ll * precision
        ll, lg, gg = ll * left, lg * left, gg - lg * lg * precision
    return Trend(_weights(fit, prior), level, growth, (ll, lg, gg), (eventual[0], eventual[1]))


def _chance(level: Floats, c: Constants) -> Floats:
    return np.asarray(c.dispersion / (np.exp(level.clip(0, 30)) + 1))


def _weights(fit: Floats, prior: Floats) -> Floats:
    weight = np.exp(fit - fit.max(axis=(0, 1))) * prior
    return np.asarray(weight / weight.sum(axis=(0, 1)))


def project(trend: Trend, turn: Floats, weeks: Floats, c: Constants) -> tuple[Floats, Floats]:
    """The change in the log count so many weeks ahead [origin, any], and its variance with the noise of reporting."""
    growth, (ll, lg, gg) = c.fastest * np.tanh((trend.growth + c.turn * turn) / c.fastest), trend.covariance
    growth, ll, lg, gg, shock = (  # filters that differ only in their noise reach equally far
        (trend.weight * each).sum(axis=1)[..., None]
        for each in (growth, ll + NOISES**2, lg, gg, (c.shock * SHOCKS) ** 2)
    )
    d = c.dampings
    left = np.exp(np.log(d) * weeks)
    reach = d / (1 - d) * (1 - left)
    shocks = np.maximum(weeks - 2 * reach + d * d / (1 - d * d) * (1 - left * left), 0) / (1 - d) ** 2
    return (growth * reach).sum(axis=0), (ll + (2 * lg + reach * gg) * reach + shock * shocks).sum(axis=0)
