"""Fit noisy counts of a known epidemic, and see how often the intervals hold the truth."""

import numpy as np

from testbed.plain import fit as plain
from testbed.reference.figures import compute, scenario

TRUTH = {"transmission_rate": 0.24, "death_rate": 0.008, "population": 80_000, "initial_infected": 150}
CLEAN = plain.totals(*TRUTH.values(), days=60)


def fitted(counts, **inputs):
    cases, deaths = np.where(np.isnan(counts), None, counts).tolist()
    return compute("sirm-fit", cases=cases, deaths=deaths, **inputs)


def counted(clean, random, dispersion):
    """Negative binomial daily counts, with a variance of `dispersion` times the mean."""
    new = np.maximum(np.diff(clean, prepend=0), 1e-9)
    return random.negative_binomial(new / (dispersion - 1), 1 / dispersion).cumsum(axis=1).astype(float)


def coverage(loss, noisy, trials):
    """For each parameter, the share of intervals that hold the truth; then that of the band 20 days ahead."""
    random, hits = np.random.default_rng(7), []
    ahead = plain.totals(*TRUTH.values(), days=80)[0, -1]
    for _ in range(trials):
        result = fitted(noisy(random), loss=loss, projection_days=20)
        table, band = result["tables"]["parameters"], scenario(result, "fitted")["series"]
        spans = dict(zip(table["parameter"], zip(table["low"], table["high"], strict=True), strict=True))
        held = [spans[name][0] <= value <= spans[name][1] for name, value in TRUTH.items()]
        hits.append([*held, band["cases_low"][-1] <= ahead <= band["cases_high"][-1]])
    return np.mean(hits, axis=0)


NOISE = {
    "poisson": lambda random: counted(CLEAN, random, 5),
    "least_squares": lambda random: np.abs(CLEAN + random.normal(0, 20, CLEAN.shape)),
}
