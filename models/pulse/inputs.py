"""Inputs of the pulse model and its search."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from language.messages import say
from models.fit.inputs import FromFit
from models.framework.inputs import DailyRate, Days, Inputs, Interval, Share, StepsPerDay, check_step, refuse, unit
from models.framework.results import Floats
from models.pulse.equations import DAYS_A_YEAR

MAX_CANDIDATES = 1_000_000
MAX_STEPS = {"numba": 20_000_000_000, "numpy": 1_000_000_000}
MAX_NUMPY_PATH = 20_000  # steps of one path; the numpy engine pays a fixed price for each

BURDENS = {"infected": say("infections"), "deaths": say("deaths"), "peak": say("the peak of infections")}

YearlyRate = Annotated[float, Field(ge=0, le=0.2), unit("per year")]


class Epidemic(Inputs):
    """The epidemic, the economy and the integration."""

    transmission_rate: DailyRate = 2.0
    """β: infections a day that one infected person causes when everyone is susceptible."""
    recovery_rate: DailyRate = 0.4
    """σ: one over the days that a person stays infectious."""
    death_rate: Annotated[float, Field(ge=0, le=1), unit("per day")] = 0.005
    """φ: deaths a day among those who need intensive care."""
    waning_rate: Annotated[float, Field(ge=0, le=1), unit("per day")] = 0.0
    """ε: the rate at which the recovered become susceptible again."""
    initial_infected: Share = 1e-5
    """The share infected on day 0."""
    initial_recovered: Share = 0.0
    """The share immune on day 0. The rest are susceptible."""
    growth_rate: YearlyRate = 0.0
    """n: births a year for each living person."""
    natural_death_rate: YearlyRate = 0.0
    """μ: deaths a year from other causes for each living person."""
    icu_beds_per_100k: Annotated[float, Field(ge=0, le=100_000), unit("beds")] = 20.0
    """Intensive-care beds for each 100,000 people."""
    icu_share: Share = 0.05
    """The share of the infected who need intensive care."""
    excess_lethality: Annotated[float, Field(ge=1, le=20), unit("times")] = 1.3
    """The death rate of those who find no bed, relative to those who do."""
    saving_rate: Annotated[Share, Field(ge=0.001)] = 0.2
    """s: the share of output that is invested. It sets the level of output, not its relative change."""
    depreciation_rate: Annotated[float, Field(ge=0.001, le=1), unit("per year")] = 0.1
    """δ: the share of capital that wears out in a year."""
    capital_share: Annotated[Share, Field(le=0.9)] = 0.35
    """α: the exponent of capital in production."""
    work_stopped: Share = 1.0
    """The share of the isolated who stop producing."""
    exposure: Literal["instant", "flow"] = "instant"
    """`instant`: whoever is not isolated is exposed. `flow`: the paper's system as printed."""
    horizon_days: Annotated[Days, Field(ge=1)] = 90
    """The length of the simulation."""
    steps_per_day: StepsPerDay = 10
    """RK4 steps a day."""

    @model_validator(mode="after")
    def _check_epidemic(self) -> Self:
        if self.initial_infected + self.initial_recovered > 1:
            most = 1 - self.initial_infected
            refuse("initial_recovered", self.initial_recovered, f"At most {most:g}, as the others are infected.")
        if self.break_even_investment < 1e-4:
            refuse(
                "natural_death_rate",
                self.natural_death_rate,
                "Must be below depreciation_rate + growth_rate, or capital has no steady state.",
            )
        check_step(self.steps_per_day, self.fastest_rate)
        return self

    @property
    def fastest_rate(self) -> float:
        """A day; a step must be no longer than its inverse. Capital's update also needs N to move slowly."""
        years = self.horizon_days / DAYS_A_YEAR
        crowding = math.exp(max(self.growth_rate - self.natural_death_rate, 0) * years)
        dying = self.death_rate * self.icu_share * self.excess_lethality
        flows = self.transmission_rate * crowding + self.recovery_rate + self.waning_rate + (self.exposure == "flow")
        return max(flows + dying, 50 * dying)

    @property
    def break_even_investment(self) -> float:
        """The yearly investment, per unit of capital, that keeps capital per person constant."""
        return self.depreciation_rate + self.growth_rate - self.natural_death_rate


class Scoring(Inputs):
    """How a policy is judged."""

    burden: Literal["infected", "deaths", "peak"] = "infected"
    """What to reduce: everyone ever infected, the dead, or the largest share infected at once."""
    relative_to: Literal["baseline", "policy"] = "baseline"
    """What divides the change in burden: the burden without the pulse, or with it (as the paper prints)."""
    health_weight: float = Field(1.0, ge=0, le=1000)
    """objective = health_weight × burden_change − output_change. Lower is better."""


class Study(FromFit, Scoring, Epidemic):
    """An epidemic, given or fitted, and how to judge a policy in it."""

    FROM_FIT = (
        "transmission_rate",
        "recovery_rate",
        "death_rate",
        "excess_lethality",
        "initial_infected",
        "initial_recovered",
    )

    @model_validator(mode="after")
    def _check_fit(self) -> Self:
        if self.fit and self.exposure == "flow":
            refuse("exposure", self.exposure, "A fit maps onto the instant form only.")
        if self.fit and self.icu_share < 1e-6:
            refuse("icu_share", self.icu_share, "With fit, must be above 0: all deaths pass through intensive care.")
        return self

    def varied(self, values: dict[str, float]) -> Self:
        """With values that are known to be valid, and a finer step if they need one."""
        changed = self.model_copy(update=values)
        changed.steps_per_day = max(self.steps_per_day, math.ceil(changed.fastest_rate))
        return changed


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


class SearchInputs(Study):
    starts: Starts = Starts()
    """The first days to try."""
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
    def candidates(self) -> int:
        return self.starts.size * self.durations.size * self.intensities.size

    @property
    def work(self) -> int:
        """RK4 steps, if every pulse were simulated from day 0."""
        return self.candidates * self.horizon_days * self.steps_per_day

    @model_validator(mode="after")
    def _check_grid(self) -> Self:
        if self.starts.min >= self.horizon_days:
            refuse(("starts", "min"), self.starts.min, f"Must be below horizon_days ({self.horizon_days}).")
        if self.candidates > MAX_CANDIDATES:
            widest = max(("starts", "durations", "intensities"), key=lambda name: getattr(self, name).size)
            message = f"The grid has {self.candidates:,} pulses; the limit is {MAX_CANDIDATES:,}. Use a larger step."
            refuse(widest, getattr(self, widest).model_dump(), message)
        if self.work > (limit := MAX_STEPS[self.engine]):
            message = f"Pulses × horizon_days × steps_per_day is {self.work:,}; the {self.engine} limit is {limit:,}."
            refuse("horizon_days", self.horizon_days, message)
        if self.engine == "numpy" and self.horizon_days * self.steps_per_day > MAX_NUMPY_PATH:
            refuse("engine", self.engine, f"Use numba when horizon_days × steps_per_day is over {MAX_NUMPY_PATH:,}.")
        return self
