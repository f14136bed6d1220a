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
