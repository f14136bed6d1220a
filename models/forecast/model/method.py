"""Quantiles of weekly counts: cases from their own trend, and deaths from the cases before them."""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from models.forecast.model.history import History
from models.forecast.model.tidying import at
from models.forecast.model.trend import NOISES, Constants, Trend, follow, project
from models.numerics.arrays import Floats, Integers

QUANTILES = np.array([0.01, 0.025, *np.arange(1, 20) / 20, 0.975, 0.99])
DEGREES = 5  # of Student's t
DEVIATES = stdtrit(DEGREES, QUANTILES)
MOST_RISE = 3.0  # in log counts, of a quantile above the median
DEATH_LAGS = (7, 14, 21)  # days from a case's report to a death's


class Method(NamedTuple):
    cases: Constants
    deaths: Constants  # of their ratio to what the cases lead one to expect
    elasticity: float  # of deaths to the cases before them
    own_trend: float  # the weight of the deaths' own trend, beside what the cases say


# From `python -m tools.tune_forecast`. docs/models/forecast.md says on which data, and how they do on other data.
TUNED = Method(
    cases=Constants(
        damping=0.68,
        shock=0.2,
        dispersion=1.56,
        tidiness=3.0,
        turn=2.5,
        fastest=0.52,
        spread=0.79,
        widening=0.94,
        steadiness=1.44,
        calm=0.11,
    ),
    deaths=Constants(
        damping=0.72,
        shock=0.06,
        dispersion=8.27,
        tidiness=0.63,
        turn=0.06,
        fastest=0.52,
        spread=0.39,
        widening=0.22,
        steadiness=0.1,
        calm=0.07,
    ),
    elasticity=0.9,
    own_trend=0.34,
)


class Projection:
    """One signal's log counts, less a known `offset`, as a trend that can be carried to any day."""

    def __init__(self, history: History, c: Constants, offset: Floats | float = 0.0) -> None:
        self.history, self.constants = history, c
        counts = at(history.sums, history.weeks)
        self.trend: Trend = follow(np.log1p(counts) - offset, counts, c)
        self._level = self.trend.mean(self.trend.level)[:, None]
        self._turn = history.turn.clip(-0.5, 0.5) / (1 + (history.jitter / c.calm) ** 2)

    def ahead(self, days: Integers) -> tuple[Floats, Floats]:
        """The mean and variance for the weeks that end on these days, [origin, any]."""
        weeks = np.maximum(days - self.history.tidied.end[:, None], 0) / 7
        rise, variance = project(self.trend, self._turn, weeks, self.constants)
        return self._level + rise, variance + (self.constants.widening * rise) ** 2

    def lagged(self, days: Integers) -> tuple[Floats, Floats]:
        """The same for the weeks that lead to those weeks' deaths: observed if they have passed, else forecast."""
        sums, lagged = self.history.sums, np.hstack([days - lag for lag in DEATH_LAGS])
        passed = lagged <= self.history.tidied.end[:, None]
        mean, variance = np.zeros((2, *lagged.shape)) if passed.all() else self.ahead(lagged)
        found = np.array([np.where(passed, np.log1p(at(sums, lagged)), mean), np.sqrt(variance) * ~passed])
        mean, spread = found.reshape(2, len(days), len(DEATH_LAGS), -1).mean(axis=2)
        return mean, spread**2

    def quantiles(self, horizons: int, cases: "Projection | None" = None, method: Method = TUNED) -> Floats:
        """[origin, horizon, quantile]. `cases` are those that lead to these counts, if they are deaths."""
        own = _quantiles(self, *self.ahead(self.history.targets(horizons)))
        if cases is None:
            return own
        from_cases = _deaths_from_cases(cases, self.history, horizons, method)
        blend = (1 - method.own_trend) * np.log1p(from_cases) + method.own_trend * np.log1p(own)
        return np.where(np.isfinite(blend), np.expm1(blend), own)


def predict(histories: dict[str, History], horizons: int, method: Method = TUNED) -> dict[str, Floats]:
    """Quantiles [origin, horizon, quantile] for each signal."""
    own = {name: Projection(history, method.cases) for name, history in histories.items()}
    leading = {"deaths": own.get("cases")}
    return {name: each.quantiles(horizons, leading.get(name), method) for name, each in own.items()}


def _deaths_from_cases(cases: Projection, deaths: History, horizons: int, method: Method) -> Floats:
    """NaN where the cases do not go back far enough, or are too few to explain the deaths."""
    targets, died = deaths.targets(horizons), at(deaths.sums, deaths.weeks)
    past, (coming, doubt) = cases.lagged(deaths.weeks)[0], cases.lagged(targets)
    pressure = np.exp(method.elasticity * past)
    both = np.isfinite(died + past)
    rate = (died.sum(axis=1, where=both) + 0.5) / np.maximum(pressure.sum(axis=1, where=both), 1)
    expected = rate[:, None] * np.exp(method.elasticity * coming)
    ratio = Projection(deaths, method.deaths, np.log1p(rate[:, None] * pressure))
    mean, variance = ratio.ahead(targets)
    explained = both[:, -2] & (np.expm1(past[:, -1]) > died[:, -1])
    variance = variance + doubt * (method.elasticity * expected / (1 + expected)) ** 2
    return _quantiles(ratio, np.where(explained[:, None], mean + np.log1p(expected), np.nan), variance)


def _quantiles(projection: Projection, mean: Floats, variance: Floats) -> Floats:
    """Of horizon 1, only the part of the week that has not been reported is uncertain."""
    c, history = projection.constants, projection.history
    share, known = np.ones_like(mean), np.zeros_like(mean)
    share[:, 0], known[:, 0] = history.unknown_share, history.known
    mean = np.log1p(np.maximum(np.expm1(mean), 0) * share)
    variance = (
        variance
        + projection.trend.mean(NOISES**2)[:, None] * (1 / np.maximum(share, 0.1) - 1)
        + c.dispersion / (np.exp(mean) + 1)
    )
    variance = variance + history.untidiness[:, None] / 2
    return np.asarray(known[..., None] + counts_around(mean, c.spread * np.sqrt(variance)))


def counts_around(middles: Floats, spreads: Floats) -> Floats:
    """[…, quantile], from Student's t in ln(1 + count)."""
    found = DEVIATES[:, None] * spreads.ravel()
    found[DEVIATES > 0] = MOST_RISE * np.tanh(found[DEVIATES > 0] / MOST_RISE)
    return np.asarray(np.maximum(np.exp(found + middles.ravel()) - 1, 0).T.reshape(*middles.shape, len(DEVIATES)))
