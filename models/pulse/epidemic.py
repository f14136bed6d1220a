"""The inputs that describe the pulse model's epidemic and economy."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from models.framework.inputs import DailyRate, Date, Days, Inputs, Persons, Share, StepsPerDay, check_step, refuse
from models.framework.labels import unit
from models.pulse.equations import DAYS_A_YEAR

# An input as people have it: the input of the model that it sets, and the most that that may be.
EVERYDAY = {
    "infectious_days": ("recovery_rate", 50),
    "r0": ("transmission_rate", 50),
    "infected_persons": ("initial_infected", 1),
    "icu_beds": ("icu_beds_per_100k", 100_000),
}

YearlyRate = Annotated[float, Field(ge=0, le=0.2), unit("per year")]


class Epidemic(Inputs):
    """The epidemic, the economy and the integration."""

    population: Annotated[Persons, Field(ge=1)] | None = None
    """If given, the answer and the results come in people too."""
    start_date: Date | None = None
    """The date of day 0. If given, the answer comes in dates."""
    r0: Annotated[float, Field(ge=0, le=100)] | None = None
    """In place of `transmission_rate`: the people whom one case infects when everyone is susceptible, β / σ."""
    infectious_days: Annotated[float, Field(ge=0.1, le=3650), unit("days")] | None = None
    """In place of `recovery_rate`: how long a person stays infectious."""
    infected_persons: Persons | None = None
    """In place of `initial_infected`: the people infected on day 0. It needs `population`."""
    icu_beds: Annotated[float, Field(ge=0, le=1e11), unit("beds")] | None = None
    """In place of `icu_beds_per_100k`: all the intensive-care beds. It needs `population`, or a `fit`."""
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
        self._check_everyday_inputs()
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

    def _check_everyday_inputs(self) -> None:
        """A result's provenance holds both forms of an input, so both may be given if they agree."""
        given = {name: getattr(self, name) for name in self.model_fields_set}
        self.apply_everyday_inputs()
        for everyday, (name, most) in EVERYDAY.items():
            value, derived = getattr(self, everyday), getattr(self, name)
            if value is not None and name in given and not math.isclose(given[name], derived):
                refuse(everyday, value, f"Give only one of {everyday} and {name}; they disagree.")
            if value is not None and derived > most:
                refuse(everyday, value, f"Too high: it makes {name} {derived:g}, and the most is {most:,}.")

    def apply_everyday_inputs(self) -> None:
        if self.infectious_days is not None:
            self.recovery_rate = 1 / self.infectious_days
        if self.r0 is not None:
            self.transmission_rate = self.r0 * self.recovery_rate
        if self.infected_persons is not None and self.population:
            self.initial_infected = self.infected_persons / self.population
        if self.icu_beds is not None and self.population:
            self.icu_beds_per_100k = 100_000 * self.icu_beds / self.population

    @property
    def renews(self) -> bool:
        """Whether new susceptibles keep coming, so that the epidemic need never end."""
        return bool(self.waning_rate or self.growth_rate or self.natural_death_rate)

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
