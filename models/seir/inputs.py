"""Inputs of the SEIR model."""

import math
from datetime import date
from typing import Annotated, Any, Self

from pydantic import Field, TypeAdapter, ValidationError, field_validator, model_validator

from models.framework.inputs import (
    DailyRate,
    Date,
    Days,
    Inputs,
    Name,
    Persons,
    Share,
    StepsPerDay,
    check_step,
    refuse,
    within,
)
from models.framework.labels import unit

MAX_SCENARIOS = 20
DEFAULT_EXPOSED = 0.01

Day = Annotated[float, Field(ge=0, le=100_000)]
Recovery = Annotated[DailyRate, Field(ge=1e-4)]
R0 = Annotated[float, Field(ge=0, le=100)]
Infectiousness = Annotated[float, Field(ge=0, le=5), unit("times")]
_AS_DAY, _AS_DATE = TypeAdapter[float](Day), TypeAdapter[date](Date)


class Intervention(Inputs):
    start: Day | Date = 0.0
    """A day number, which may be fractional, or a date."""
    end: Day | Date | None = None
    """The day number or date from which it no longer holds; null for never."""
    contact_multiplier: Annotated[float, Field(ge=0, le=20), unit("times")]
    """Scales transmission: below 1 is distancing, above 1 crowding. Overlapping ones multiply."""
    on_prevalence: Annotated[Share, Field(gt=0)] | None = None
    """If given, it switches on only when the infected share reaches this."""
    off_prevalence: Share | None = None
    """If given, it switches off when the infected share falls to this, and may switch on again."""

    @field_validator("start", "end", mode="before")
    @classmethod
    def _read_day_or_date(cls, value: Any) -> Any:
        """One clear error, where the union would give one for each member."""
        try:
            return (
                value
                if value is None
                else (_AS_DATE if isinstance(value, str | date) else _AS_DAY).validate_python(value)
            )
        except ValidationError:
            refuse((), value, "Must be a day number from 0 to 100,000, or a date such as 2020-03-21.")

    @model_validator(mode="after")
    def _check_thresholds(self) -> Self:
        if self.off_prevalence is not None and self.off_prevalence >= (self.on_prevalence or 0):
            refuse("off_prevalence", self.off_prevalence, "Needs an on_prevalence that is higher.")
        return self


Interventions = Annotated[list[Intervention], Field(max_length=100)]


class Course(Inputs):
    """One epidemic, from start to horizon."""

    transmission_rate: DailyRate | None = None
    """β; 0.25 unless it or `r0` is given."""
    r0: R0 | None = None
    """In place of `transmission_rate`: β / γ, plus β η / α if the exposed are infectious."""
    incubation_rate: DailyRate = 0.192
    """α: one over the days from exposure to being infectious."""
    recovery_rate: Recovery = 0.1
    """γ: one over the days that a person stays infectious."""
    exposed_infectiousness: Infectiousness = 0.0
    """η: how infectious the exposed are, relative to the infected."""
    initial_exposed: Share = DEFAULT_EXPOSED
    """The share exposed on day 0. It comes on top of `initial_infected`, so set it to 0 to start from that alone."""
    initial_infected: Share = 0.0
    """The share infectious on day 0."""
    initial_recovered: Share = 0.0
    """The share immune on day 0. The rest are susceptible."""
    interventions: Interventions = Field(default=[])
    """Changes in contact, by day, by date or by prevalence."""
    horizon_days: Annotated[Days, Field(ge=1)] = 240
    """The length of the simulation."""
    steps_per_day: StepsPerDay = 10
    """RK4 steps a day. The paper takes 1."""
    start_date: Date | None = None
    """The date of day 0. Needed for interventions by date."""
    population: Annotated[Persons, Field(ge=1)] | None = None
    """If given, results come in persons too."""

    @model_validator(mode="after")
    def _check_course(self) -> Self:
        self.at_most_one("transmission_rate", "r0")
        if self.transmission_rate is None and self.r0 is None:
            self.transmission_rate = 0.25
        if (total := self.initial_exposed + self.initial_infected + self.initial_recovered) > 1 + 1e-12:
            field = max(("initial_exposed", "initial_infected", "initial_recovered"), key=lambda n: getattr(self, n))
            refuse(field, getattr(self, field), f"The three initial shares add up to {total:g}; the most is 1.")
        for number, intervention in enumerate(self.interventions):
            with within("interventions", number):
                self._check_window(intervention)
        if self.exposed_infectiousness and self.incubation_rate < 1e-4:
            refuse("exposed_infectiousness", self.exposed_infectiousness, "Needs an incubation_rate of 0.0001 or more.")
        fastest = self.beta * (1 + self.exposed_infectiousness) * self._most_crowding()
        check_step(self.steps_per_day, fastest + self.incubation_rate + self.recovery_rate)
        return self

    def _check_window(self, intervention: Intervention) -> None:
        for name in ("start", "end"):
            if isinstance(when := getattr(intervention, name), date) and self.start_date is None:
                refuse(name, str(when), "A date needs start_date, the date of day 0.")
        start, end = self.window(intervention)
        if end <= start:
            refuse("end", intervention.model_dump(mode="json")["end"], "Must be after start.")

    def _most_crowding(self) -> float:
        crowds = [(*self.window(each), each.contact_multiplier) for each in self.interventions]
        crowds = [crowd for crowd in crowds if crowd[2] > 1]
        return max((math.prod(m for a, b, m in crowds if a <= start < b) for start, _, _ in crowds), default=1)

    @property
    def beta(self) -> float:
        return self.transmission_rate or (self.r0 or 0) * self.recovery_rate / self._reach

    @property
    def basic_r(self) -> float:
        return self.beta * self._reach / self.recovery_rate

    @property
    def _reach(self) -> float:
        """All that a case transmits, relative to what it transmits once it is past its incubation."""
        eta = self.exposed_infectiousness
        return 1 + eta * self.recovery_rate / self.incubation_rate if eta else 1.0

    def window(self, intervention: Intervention) -> tuple[float, float]:
        return self._day(intervention.start), math.inf if intervention.end is None else self._day(intervention.end)

    def _day(self, when: float | date) -> float:
        return float((when - (self.start_date or when)).days if isinstance(when, date) else when)


class NamedScenario(Inputs):
    """Inputs left out are those of the request."""

    name: Name
    """Its name in the results."""
    transmission_rate: DailyRate | None = None
    """β."""
    r0: R0 | None = None
    """In place of `transmission_rate`."""
    incubation_rate: DailyRate | None = None
    """α."""
    recovery_rate: Recovery | None = None
    """γ."""
    exposed_infectiousness: Infectiousness | None = None
    """η."""
    initial_exposed: Share | None = None
    """The share exposed on day 0."""
    initial_infected: Share | None = None
    """The share infectious on day 0."""
    initial_recovered: Share | None = None
    """The share immune on day 0."""
    interventions: Interventions | None = None
    """In place of the request's."""
    population: Annotated[Persons, Field(ge=1)] | None = None
    """For results in persons."""


class SeirInputs(Course):
    scenarios: list[NamedScenario] = Field(default=[], max_length=MAX_SCENARIOS)
    """Runs to compare with the first. With none, the interventions are compared with no interventions."""

    @model_validator(mode="after")
    def _check_scenarios(self) -> Self:
        names = [scenario.name for scenario in self.scenarios]
        for number, scenario in enumerate(self.scenarios):
            with within("scenarios", number):
                if scenario.name in names[:number]:
                    refuse("name", scenario.name, "Each scenario needs a name of its own.")
                self._course(scenario)
        return self

    def courses(self) -> dict[str, Course]:
        scenarios = self.scenarios or [NamedScenario(name="baseline", interventions=[]), NamedScenario(name="policy")]
        return {scenario.name: self._course(scenario) for scenario in scenarios}

    def _course(self, scenario: NamedScenario) -> Course:
        base = {name: getattr(self, name) for name in Course.model_fields}
        overrides = {name: value for name, value in scenario if value is not None and name != "name"}
        if overrides.keys() & {"transmission_rate", "r0"}:
            del base["transmission_rate"], base["r0"]
        return Course.model_validate(base | overrides)
