"""Inputs of `outbreak`, most of which `plan` shares."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from models.forecast.series import SeriesInputs
from models.framework.inputs import Date, Inputs, Persons, Share, refuse
from models.framework.labels import unit
from models.outbreak.circumstances import BY_AGE, DiseaseInputs, PlaceInputs

MAX_WEEKS = 260
MEASURES = ("school", "work", "community")

Weeks = Annotated[int, Field(ge=1, le=MAX_WEEKS), unit("weeks")]
Cost = Annotated[float, Field(ge=0, le=5), unit("fraction")]


class Measures(Inputs):
    """The share of attendance that is cut."""

    school: Share = 0.0
    """At schools; 1 closes them."""
    work: Share = 0.0
    """At workplaces."""
    community: Share = 0.0
    """In shops, leisure, transport and visits."""

    @model_validator(mode="before")
    @classmethod
    def _accept_three_numbers(cls, given: Any) -> Any:
        return dict(zip(MEASURES, given, strict=True)) if isinstance(given, list) and len(given) == 3 else given

    @property
    def levels(self) -> list[float]:
        return [getattr(self, name) for name in MEASURES]


class Vaccine(Inputs):
    """A campaign that takes the oldest first."""

    start_week: Annotated[float, Field(ge=-520, le=520), unit("weeks")] = 26
    """When it begins, counted from day 0; negative if it has begun."""
    weekly_share: Share = 0.03
    """The share of the population that is vaccinated each week."""
    uptake: Share = 0.85
    """The share of each age group that accepts it."""
    infection_efficacy: Share = 0.6
    """How much it lowers the chance of infection."""
    severe_efficacy: Share = 0.9
    """How much it lowers the chance of intensive care and of death."""


class Observed(SeriesInputs):
    """The counts so far, as `forecast` takes them."""

    icu_patients: Persons | None = None
    """This disease's patients who need intensive care today, with a bed or without; inferred, unless given."""


class Values(Inputs):
    """The constants of the loss."""

    life_year_value: Annotated[float, Field(ge=0, le=1000), unit("times output per head")] = 3.0
    """Your judgement: what a year of life is worth."""
    life_years: Annotated[list[Annotated[float, Field(ge=0, le=120)]], BY_AGE] = Field(default=[68, 49, 31, 17, 9])
    """Judgement: the years that a death costs, at ages 0-19, 20-39, 40-59, 60-74 and 75+."""
    work_cost: Cost = 0.5
    """Evidence, from Brazil in 2020: output falls by this times the square of the cut in work."""
    community_cost: Cost = 0.2
    """Evidence, from Brazil in 2020: output falls by this times the square of the cut in the community."""
    school_cost: Cost = 0.05
    """Judgement: learning worth this share of output is lost while schools are closed, by the square of the cut."""
    icu_share: Share = 0.27
    """Evidence, from São Paulo in 2020: the share of admissions that need intensive care."""
    overflow_fatality: Share = 0.45
    """Judgement: the further share of those without a bed who die."""


class Situation(Values, DiseaseInputs, PlaceInputs):
    """A place, a disease, and where things stand on day 0."""

    vaccine: Vaccine | None = None
    """A vaccination campaign; none, unless given."""
    observed: Observed | None = None
    """Reported cases and deaths. Day 0 is then the day after the last, and they set who is infected and immune."""
    measures_now: Measures | None = None
    """The measures in force over the last four weeks; none, unless given. The scenario `as_now` keeps them."""
    start_date: Date | None = None
    """The date of day 0. If given, the answer comes in dates."""
    infected: Persons | None = None
    """People infected on day 0; 1 in 10,000, unless given."""
    immune_share: Share | None = None
    """The share of each age group that has recovered by day 0; none, unless given."""
    imports: Annotated[float, Field(ge=0, le=1e-3), unit("per day")] = 1e-7
    """Judgement: the daily chance of being infected from outside the place."""
    weeks: Weeks = 52
    """How long measures can last. Two more years without any are always counted, so postponing gains nothing."""
    hold_weeks: Weeks = 4
    """The length of a period, within which the measures do not change."""

    @model_validator(mode="after")
    def _check_start(self) -> Self:
        if self.infected is not None and self.infected > (most := 0.25 * self.people * (1 - (self.immune_share or 0))):
            refuse("infected", self.infected, f"At most {most:,.0f}, a quarter of those who are not immune.")
        if self.contacts and all(matrix is not None and not any(map(any, matrix)) for _, matrix in self.contacts):
            refuse("contacts", None, "Somebody must meet somebody: at least one figure must be above 0.")
        return self

    @model_validator(mode="after")
    def _check_observed(self) -> Self:
        if self.observed is None:
            return self
        for name in ("infected", "immune_share", "start_date"):
            if (value := getattr(self, name)) is not None:
                refuse(name, str(value), "Leave it out: with observed, it follows from the counts.")
        if (patients := self.observed.icu_patients or 0) > self.people:
            refuse(("observed", "icu_patients"), patients, f"Must be at most the population ({self.people:,.0f}).")
        return self

    @property
    def awaits_vaccine(self) -> bool:
        return self.vaccine is not None and self.vaccine.start_week > 0

    @property
    def periods(self) -> int:
        return math.ceil(self.weeks / self.hold_weeks)


class OutbreakInputs(Situation):
    measures: list[Measures] = Field(default=[], max_length=MAX_WEEKS)
    """The measures of each period in turn (later periods get none), or one object for every period."""

    @field_validator("measures", mode="before", json_schema_input_type=list[Measures] | Measures)
    @classmethod
    def _repeat_one(cls, value: Any, info: ValidationInfo) -> Any:
        periods = math.ceil(info.data.get("weeks", 1) / info.data.get("hold_weeks", 1))
        return [Measures.model_validate(value)] * periods if isinstance(value, dict) else value

    @model_validator(mode="after")
    def _check_length(self) -> Self:
        if len(self.measures) > self.periods:
            message = f"At most {self.periods}: one for each {self.hold_weeks} of the {self.weeks} weeks."
            refuse("measures", f"{len(self.measures)} periods", message)
        return self
