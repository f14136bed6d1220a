"""Inputs of the pulse model and its search."""

import math
from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from language.messages import say
from models.fit.inputs import FromFit
from models.framework.inputs import Days, Inputs, Share, refuse
from models.pulse.epidemic import EVERYDAY, Epidemic
from models.pulse.ranges import Durations, Intensities, Starts

AFTERMATH_DAYS = 730  # what counts past the horizon when the epidemic need never end
MAX_CANDIDATES = 1_000_000
MAX_STEPS = {"numba": 20_000_000_000, "numpy": 1_000_000_000}
MAX_NUMPY_PATH = 20_000  # steps of one path; the numpy engine pays a fixed price for each

BURDENS = {"infected": say("infections"), "deaths": say("deaths"), "peak": say("the peak of infections")}


class Scoring(Inputs):
    """How a policy is judged."""

    burden: Literal["infected", "deaths", "peak"] = "infected"
    """What to reduce: everyone ever infected, the dead, or the largest share infected at once."""
    relative_to: Literal["baseline", "policy"] = "baseline"
    """What divides the change in burden: the burden without the pulse, or with it (as the paper prints)."""
    health_weight: float = Field(1.0, ge=0, le=1000)
    """objective = health_weight × burden_change − output_change. Lower is better."""
    aftermath: bool = False
    """Count the burden, and the limits on the peak, until the epidemic is over and not only to the horizon, so that
    postponing it gains nothing. The paper does not. Output is still counted to the horizon."""


class Study(FromFit, Scoring, Epidemic):
    """An epidemic, given or fitted, and how to judge a policy in it."""

    FROM_FIT = (
        "r0",
        "infectious_days",
        "infected_persons",
        "start_date",
        "transmission_rate",
        "recovery_rate",
        "death_rate",
        "excess_lethality",
        "initial_infected",
        "initial_recovered",
    )

    @model_validator(mode="after")
    def _check_fit(self) -> Self:
        for name in ("infected_persons", "icu_beds"):
            if getattr(self, name) is not None and not (self.population or self.fit):
                refuse(name, getattr(self, name), "Needs population.")
        if self.fit and self.exposure == "flow":
            refuse("exposure", self.exposure, "A fit maps onto the instant form only.")
        if self.fit and self.icu_share < 1e-6:
            refuse("icu_share", self.icu_share, "With fit, must be above 0: all deaths pass through intensive care.")
        return self

    def varied(self, values: Mapping[str, Any]) -> Self:
        """With values that are known to be valid, and a finer step if they need one."""
        changed = self.model_copy(update=displacing(values))
        changed.apply_everyday_inputs()
        changed.steps_per_day = max(self.steps_per_day, math.ceil(changed.fastest_rate))
        return changed


def displacing(values: Mapping[str, Any]) -> dict[str, Any]:
    """The values, with null for each everyday input that would set one of them again."""
    return {everyday: None for everyday, (name, _) in EVERYDAY.items() if name in values} | dict(values)


class Pulse(Inputs):
    start: Days
    """The first day of isolation."""
    duration: Days
    """Its length. It is cut at the horizon."""
    intensity: Share
    """The share of people isolated."""


class SeirsSolowInputs(Study):
    pulses: list[Pulse] = Field([Pulse(start=5, duration=31, intensity=0.62)], max_length=100)
    """Periods of isolation; the default is the paper's. Where they overlap, the stronger holds."""


class SearchInputs(Study):
    starts: Starts | None = None
    """The first days to try. Unless given, days 1 to 90, and later ones too if the epidemic peaks later."""
    durations: Durations = Durations()
    """The lengths to try."""
    intensities: Intensities = Intensities()
    """The isolated shares to try."""
    max_output_loss: Share | None = None
    """Allow only pulses that lose at most this share of output over the horizon."""
    max_peak: Share | None = None
    """Allow only pulses under which at most this share is infected at once."""
    max_icu_demand: Share | None = None
    """Allow only pulses under which at most this share of people needs intensive care at once."""
    engine: Literal["numba", "numpy"] = "numba"
    """Compiled SIMD kernels, or vectorised numpy. Both give the same answer."""

    @property
    def first_days(self) -> Starts:
        return self.starts or Starts()

    @property
    def most_starts(self) -> int:
        """How many first days the limits on a search leave room for."""
        return int(self.first_days.size * min(MAX_CANDIDATES / self.candidates, MAX_STEPS[self.engine] / self.work))

    @property
    def candidates(self) -> int:
        return self.first_days.size * self.durations.size * self.intensities.size

    @property
    def work(self) -> int:
        """RK4 steps, if every pulse were simulated from day 0."""
        return self.candidates * (self.horizon_days + AFTERMATH_DAYS * self.aftermath) * self.steps_per_day

    @model_validator(mode="after")
    def _check_grid(self) -> Self:
        if self.first_days.min >= self.horizon_days:
            refuse(("starts", "min"), self.first_days.min, f"Must be below horizon_days ({self.horizon_days}).")
        if self.candidates > MAX_CANDIDATES:
            axes = {"starts": self.first_days, "durations": self.durations, "intensities": self.intensities}
            widest = max(axes, key=lambda name: axes[name].size)
            message = f"The grid has {self.candidates:,} pulses; the limit is {MAX_CANDIDATES:,}. Use a larger step."
            refuse(widest, axes[widest].model_dump(), message)
        if self.work > (limit := MAX_STEPS[self.engine]):
            message = f"Pulses × days × steps_per_day is {self.work:,}; the {self.engine} limit is {limit:,}."
            refuse("horizon_days", self.horizon_days, message)
        if self.engine == "numpy" and self.horizon_days * self.steps_per_day > MAX_NUMPY_PATH:
            refuse("engine", self.engine, f"Use numba when horizon_days × steps_per_day is over {MAX_NUMPY_PATH:,}.")
        return self
