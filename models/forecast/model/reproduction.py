"""R by the method of Cori, Ferguson, Fraser and Cauchemez (2013), and the growth that goes with it."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import gammainc, gammaincinv

from models.numerics.arrays import Floats

WINDOW = 7
BUSY = 12  # counts a day
PRIOR_SHAPE, PRIOR_RATE = 1.0, 0.2  # a mean of 5 and a standard deviation of 5


class Posterior(NamedTuple):
    """A gamma distribution for each window. The first covers days 2 to 8."""

    shape: Floats
    rate: Floats

    @property
    def mean(self) -> Floats:
        return self.shape / self.rate

    @property
    def sd(self) -> Floats:
        return np.asarray(np.sqrt(self.shape) / self.rate)

    def quantile(self, level: float) -> Floats:
        return np.asarray(gammaincinv(self.shape, level) / self.rate)


def two_stage_interval(latent_days: float, infectious_days: float) -> Floats:
    """The sum of two exponential stages, rounded to whole days; less than a day counts as one."""
    a, b = latent_days, infectious_days * (1 + 1e-6 * (latent_days == infectious_days))
    edges = np.arange(1, 8 * (a + b)) + 0.5
    passed = 1 - (a * np.exp(-edges / a) - b * np.exp(-edges / b)) / (a - b)
    return np.asarray(np.diff(passed, prepend=[0, 0]) / passed[-1])


def gamma_interval(mean: float, sd: float) -> Floats:
    """Rounded in the same way."""
    passed = gammainc((mean / sd) ** 2, (np.arange(1, mean + 6 * sd) + 0.5) * mean / sd**2)
    return np.asarray(np.diff(passed, prepend=[0, 0]) / passed[-1])


def mean_of(interval: Floats) -> float:
    return float(interval @ np.arange(len(interval)))


def estimate(new: Floats, first_total: float, interval: Floats) -> Posterior:
    """`new` begins on day 2. A first total too large for one day is spread back at the first week's pace.

    One that is an ordinary day of a busy week shows a file that begins in mid-epidemic, so such days came before it.
    """
    pace = max(float(new[:WINDOW].mean()), 1)
    days = int(np.clip(first_total / pace, 1, len(interval))) if first_total > 3 * pace else 1
    counts = np.append(np.full(days, first_total if days == 1 else pace), new)
    if pace >= BUSY and 0.5 < first_total / pace < 1.5:
        days, counts = len(interval), np.append(np.full(len(interval), first_total), new)
    pressure = np.convolve(counts, interval)[days : len(counts)]
    cases, infectors = (np.convolve(each, np.ones(WINDOW), "valid") for each in (new, pressure))
    return Posterior(PRIOR_SHAPE + cases, PRIOR_RATE + infectors)


def r_of(growth: float, interval: Floats) -> float:
    """Euler and Lotka: 1 / R = Σ w exp(−growth · day)."""
    days = np.flatnonzero(interval)
    return float(np.exp(-np.logaddexp.reduce(np.log(interval[days]) - growth * days)))


def growth_of(r: float, interval: Floats) -> float:
    """A day."""
    return (
        brentq(lambda growth: np.log(r_of(growth, interval) / r), -3, 30, xtol=1e-10)
        if r > r_of(-3, interval)
        else -3.0
    )
