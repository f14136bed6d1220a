"""Inputs of the STIRM model."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from models.fit.inputs import PARAMETERS, FromFit
from models.framework.inputs import (
    DailyRate,
    Days,
    Inputs,
    Interval,
    Name,
    Persons,
    Share,
    StepsPerDay,
    check_step,
    refuse,
)
from models.framework.labels import unit
from models.stirm.equations import group_rates


class Activity(Inputs):
    name: Name | None = None
    """A label, for your own use."""
    contacts: Annotated[float, Field(ge=0, le=1e6), unit("persons")]
    """People met."""
    days: Annotated[float, Field(ge=0, le=7), unit("days a week")]
    """How often it happens."""
    hours: Annotated[float, Field(ge=0, le=24), unit("hours a day")]
    """How long it lasts."""
    dropped: bool = False
    """Whether those who distance give it up."""

    @property
    def exposure(self) -> float:
        return self.contacts * self.days * self.hours


class RatioRange(Interval):
    min: Share
    """The lowest ratio."""
    max: Share
    """The highest ratio."""


class StirmInputs(FromFit):
    FROM_FIT = PARAMETERS

    population: Annotated[Persons, Field(ge=1)] = 105_369
    """N: the effective population, which the outbreak can reach."""
    transmission_rate: DailyRate = 0.1999
    """β: the rate of both groups pooled, as a fit to data gives it."""
    recovery_rate: DailyRate = 0.0714
    """γ: recoveries a day for each infected person."""
    death_rate: Annotated[DailyRate, Field(le=1)] = 0.0106
    """μ: deaths a day for each infected person."""
    initial_infected: Persons = 1354
    """People infected on day 0."""
    initial_recovered: Persons = 0
    """People recovered on day 0."""
    initial_dead: Persons = 0
    """People dead on day 0."""
    distanced_share: Share = 0.33
    """f: the share of the susceptible who distance."""
    contact_ratio: Share | None = None
    """m: their exposure, relative to the others'; 0.8 unless it or `activities` is given."""
    activities: Annotated[list[Activity], Field(min_length=1, max_length=100)] | None = None
    """In place of `contact_ratio`: a week's activities. m is the share of exposure that is kept."""
    contact_ratio_range: RatioRange | None = None
    """The values of m that the band covers; m ± 0.1 unless given."""
    horizon_days: Annotated[Days, Field(ge=1)] = 120
    """The day on which the reductions are read."""
    steps_per_day: StepsPerDay = 10
    """RK4 steps a day."""

    @field_validator("contact_ratio_range", mode="before")
    @classmethod
    def _accept_a_pair(cls, value: Any) -> Any:
        return {"min": value[0], "max": value[1]} if isinstance(value, list) and len(value) == 2 else value

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.at_most_one("contact_ratio", "activities")
        if self.activities is None and self.contact_ratio is None:
            self.contact_ratio = 0.8
        if self.activities and not any(activity.exposure for activity in self.activities):
            refuse("activities", None, "At least one needs contacts, days and hours above 0.")
        if (cases := self.initial_infected + self.initial_recovered + self.initial_dead) > self.population:
            refuse("population", self.population, f"Must be at least initial_infected, recovered and dead ({cases:g}).")
        lowest = min(self.ratio, self.band[0])
        if self.distanced_share * (1 - lowest) == 1:
            refuse("distanced_share", self.distanced_share, "Must be below 1 when a contact ratio is 0.")
        fastest = group_rates(self.transmission_rate, self.distanced_share, lowest)[1]
        check_step(self.steps_per_day, fastest + self.recovery_rate + self.death_rate)
        return self

    @property
    def ratio(self) -> float:
        if not self.activities:
            return self.contact_ratio or 0.0
        kept = sum(activity.exposure for activity in self.activities if not activity.dropped)
        return kept / sum(activity.exposure for activity in self.activities)

    @property
    def band(self) -> tuple[float, float]:
        if given := self.contact_ratio_range:
            return given.min, given.max
        return max(self.ratio - 0.1, 0), min(self.ratio + 0.1, 1)
