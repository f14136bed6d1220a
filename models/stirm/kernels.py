"""Integrate STIRM."""

import numpy as np

from models.compiler import inline, kernel
from models.results import Floats
from models.stirm.equations import Rates, State, shifted, slopes, step

inline(slopes, shifted, step)


@kernel()
def integrate(x: State, rates: Rates, days: int, steps_per_day: int) -> Floats:
    """S, T, I, R and M on each day from 0 to `days`."""
    path = np.empty((5, days + 1))
    for day in range(days + 1):
        for row in range(5):
            path[row, day] = x[row]
        for _ in range(steps_per_day):
            x = step(x, 1 / steps_per_day, rates)
    return path


@kernel()
def integrate_many(parameters: Floats, days: int, steps_per_day: int) -> Floats:
    """SIRM in persons, [run, S I R M and cases, day], from rows of N, β, γ, μ and the first I, R and M."""
    paths = np.empty((len(parameters), 5, days + 1))
    for run in range(len(parameters)):
        n, beta, gamma, mu, i, r, m = parameters[run]
        x = 0.0, max(n - i - r - m, 0.0), i, r, m
        path = integrate(x, (0.0, beta / max(n, i + r + m), gamma, mu), days, steps_per_day)
        for day in range(days + 1):
            for row in range(4):
                paths[run, row, day] = path[row + 1, day]
            paths[run, 4, day] = path[2, day] + path[3, day] + path[4, day]
    return paths
