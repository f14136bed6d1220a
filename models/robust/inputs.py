"""Inputs of the robust search."""

import math
from itertools import product
from typing import Annotated, Literal, Self

from pydantic import Field, ValidationError, model_validator

from models.framework.inputs import Inputs, refuse, suggest
from models.pulse.epidemic import EVERYDAY
from models.pulse.inputs import MAX_STEPS, SearchInputs, Study, displacing

MAX_SAMPLES = 4096
MAX_WORK = 50  # times the limit of one search
UNCERTAIN = [name for name, field in Study.model_fields.items() if field.annotation is float] + [*EVERYDAY]


class Spread(Inputs):
    """Either `min` and `max`, with every value between as likely; or a list of equally likely `values`."""

    min: float | None = None
    """The lowest value."""
    max: float | None = None
    """The highest value."""
    values: Annotated[list[float], Field(min_length=1, max_length=1000)] | None = None
    """In place of `min` and `max`."""

    @model_validator(mode="after")
    def _check_form(self) -> Self:
        if (self.min is None, self.max is None) != (self.values is not None,) * 2:
            refuse((), self.model_dump(exclude_none=True), "Give min and max, or values.")
        if self.ends[1] < self.ends[0]:
            refuse("max", self.max, f"The range is empty: max must be at least min ({self.min:g}).")
        return self

    @property
    def ends(self) -> tuple[float, float]:
        return (min(self.values), max(self.values)) if self.values else (self.min or 0.0, self.max or 0.0)

    def at(self, quantile: float) -> float:
        low, high = self.ends
        return self.values[int(quantile * len(self.values))] if self.values else low + quantile * (high - low)


class RobustInputs(SearchInputs):
    uncertain: Annotated[dict[str, Spread], Field(max_length=8)] | None = None
    """By input, {min, max} or {values}. The default is β within 10%; with `fit`, the fit's own uncertainty."""
    samples: int = Field(256, ge=1, le=MAX_SAMPLES)
    """Draws, by a scrambled Sobol sequence. A power of 2 covers the ranges most evenly."""
    seed: int = Field(0, ge=0, le=2**32)
    """The same seed gives the same draws."""
    criterion: Literal["mean", "worst_regret"] = "mean"
    """Minimise the mean objective, or the largest shortfall from each draw's own best."""

    @model_validator(mode="after")
    def _check_uncertainty(self) -> Self:
        if self.uncertain is None:
            low, high = (round(factor * self.transmission_rate, 12) for factor in (0.9, 1.1))
            self.uncertain = {} if self.fit else {"transmission_rate": Spread(min=low, max=high)}
        if not self.uncertain and not self.fit:
            refuse("uncertain", {}, "Name at least one input, or give fit.")
        for name in self.uncertain:
            if name not in UNCERTAIN:
                refuse(("uncertain", name), name, f"This cannot be uncertain. {suggest(name, UNCERTAIN)}")
            if self.fit and name in (*self.FROM_FIT, "icu_share", "icu_beds"):
                refuse(("uncertain", name), name, "With fit, the fit's own uncertainty covers this.")
        if (work := self.samples * self.work) > (limit := MAX_WORK * MAX_STEPS[self.engine]):
            message = f"Samples × pulses × steps is {work:,}; the limit is {limit:,}. Use fewer, or a coarser grid."
            refuse("samples", self.samples, message)
        self._check_corners(self.uncertain)
        return self

    def _check_corners(self, uncertain: dict[str, Spread]) -> None:
        """Each rule on the inputs is monotonic in each, so if the corners are valid, every draw is."""
        derived = {
            name
            for everyday, (name, _) in EVERYDAY.items()
            if everyday in uncertain or getattr(self, everyday) is not None
        }
        base = self.model_dump(
            include=Study.model_fields.keys() - {"fit", *derived} - ({"icu_beds"} if self.fit else set())
        )
        for corner in product(*(spread.ends for spread in uncertain.values())):
            values = dict(zip(uncertain, corner, strict=True))
            try:
                Study.model_validate(base | displacing(values))
            except ValidationError as error:
                first = error.errors()[0]
                field = ("uncertain", *first["loc"]) if first["loc"][0] in uncertain else first["loc"]
                refuse(field, first["input"], f"{first['msg'].removesuffix('.')} (in a draw with {values})")

    @property
    def most_starts(self) -> int:
        """No more than usual, as each is tried in every draw."""
        return self.first_days.size

    @property
    def chunks(self) -> list[range]:
        """Set by the inputs alone, so that the sums do not depend on how many workers there are."""
        size = max(math.ceil(self.samples / 64), min(math.ceil(self.samples / 16), 8))
        return [range(first, min(first + size, self.samples)) for first in range(0, self.samples, size)]


class ChunkInputs(Inputs):
    search: RobustInputs = Field(default_factory=RobustInputs)
    chunk: int = Field(0, ge=0)
