"""The three axes of the grid of pulses."""

import math
from typing import Annotated

import numpy as np
from pydantic import Field

from models.framework.inputs import Days, Interval, Share
from models.framework.results import Floats


class Range(Interval):
    """Evenly spaced values from `min` up to `max`, both included."""

    step: float

    @property
    def size(self) -> int:
        return math.floor((self.max - self.min) / self.step + 1e-9) + 1

    def values(self) -> Floats:
        return np.minimum(np.round(self.min + self.step * np.arange(self.size, dtype=float), 12), self.max)


class Starts(Range):
    min: Days = 1
    """The first value."""
    max: Days = 90
    """The last, if a step lands on it."""
    step: Annotated[Days, Field(ge=1)] = 1
    """The gap between values."""


class Durations(Range):
    min: Days = 1
    """The first value."""
    max: Days = 40
    """The last, if a step lands on it."""
    step: Annotated[Days, Field(ge=1)] = 1
    """The gap between values."""


class Intensities(Range):
    min: Share = 0.0
    """The first value."""
    max: Share = 0.9
    """The last, if a step lands on it."""
    step: Annotated[Share, Field(ge=1e-6)] = 0.02
    """The gap between values."""
