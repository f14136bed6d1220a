"""Inputs of the SIR-macro model. A preset region fills in whatever a request leaves out."""

import math
from typing import Annotated, Any, Self, cast

from pydantic import Field, ValidationInfo, field_validator, model_validator

from models.framework.inputs import Inputs, Name, Persons, Share, refuse, suggest, unit
from models.macro.contagion import MAX_TRANSMISSION, attack_rate
from models.macro.regions import FIVE_STATES, REGIONS, STATISTICS, RegionId
from models.macro.statistics import Statistics

MAX_WEEKS = 2000
CHANNELS = ("shares", "statistics", "transmission")
CROWDING = ("congestion", "peak_fatality")

Rate = Annotated[float, Field(ge=-0.9, le=10), unit("tax on consumption")]
Week = Annotated[int, Field(ge=0, le=MAX_WEEKS), unit("weeks")]
WeeklyChance = Annotated[float, Field(ge=0, le=0.5), unit("per week")]


class Horizon(Inputs):
    horizon_weeks: Annotated[Week, Field(ge=10)] = 250
    """Weeks until the economy is taken to be back in its steady state."""
    totals_week: Week | None = None
    """The week in which deaths and cases are counted: the last, unless given. The paper reads week 149."""

    @model_validator(mode="after")
    def _check_totals_week(self) -> Self:
        if self.totals_week is not None and self.totals_week >= self.horizon_weeks:
            refuse("totals_week", self.totals_week, f"Must be below horizon_weeks ({self.horizon_weeks}).")
        return self


class Calibration(Horizon):
    region: RegionId = "br-sp"
    """The preset that fills in the inputs left out: São Paulo, Amazonas, Ceará, Rio de Janeiro (as published, or on its
    own statistics), Pernambuco or the United States. `GET /regions` gives their values."""
    population: Annotated[Persons, Field(ge=1)] | None = None
    """People at the start."""
    initial_infected: Persons | None = None
    """People infected in week 0; 100 unless the region says otherwise."""
    shares: Annotated[list[Share], Field(min_length=2, max_length=2)] | None = None
    """[α1, α2]: the shares of transmission that occur in consumption and at work."""
    statistics: Statistics | None = None
    """In place of `shares`: statistics from which shares, hours and income follow."""
    transmission: Annotated[list[Annotated[float, Field(ge=0, le=1e9)]], Field(min_length=3, max_length=3)] | None = (
        None
    )
    """In place of `shares` and `attack_rate`: [π1, π2, π3] themselves."""
    attack_rate: Annotated[Share, Field(ge=0.001, le=0.99)] = 0.6
    """The share infected by the horizon if nobody changed their conduct. It sets the level of transmission."""
    weekly_hours: Annotated[float, Field(ge=0.01, le=168), unit("hours a week")] | None = None
    """Hours worked before the epidemic."""
    weekly_income: Annotated[float, Field(gt=0, le=1e12), unit("currency a week")] | None = None
    """Income before the epidemic. Utility is its logarithm, so the currency unit sets the value of a life."""
    infected_productivity: Annotated[Share, Field(ge=0.05)] = 0.8
    """φ: what the infected produce in an hour, relative to the healthy."""
    annual_discount: Annotated[float, Field(ge=0.5, le=0.999), unit("per year")] | None = None
    """The yearly discount factor; 0.966 unless the region says otherwise."""
    fatality: Annotated[Share, Field(le=0.2)] | None = None
    """The share of the infected who die while hospitals cope; 0.003 unless the region says otherwise."""
    infection_days: Annotated[float, Field(ge=7.5, le=365), unit("days")] = 18
    """The mean time to recovery or death."""
    congestion: Annotated[float, Field(ge=0, le=1000)] | None = None
    """κ: the weekly chance of death rises by κ I²."""
    peak_fatality: Annotated[Share, Field(le=0.5)] | None = None
    """In place of `congestion`: the fatality at the peak without containment, from which κ is solved."""
    vaccine_rate: WeeklyChance | None = None
    """δv: the chance that a vaccine arrives; 1/52 unless the region says otherwise."""
    treatment_rate: WeeklyChance | None = None
    """δc: the chance that a cure arrives; 1/52 unless the region says otherwise."""

    @model_validator(mode="before")
    @classmethod
    def _apply_region(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        region = given.get("region", "br-sp")
        if not isinstance(region, str) or region not in REGIONS:
            refuse("region", region, f"Unknown region. {suggest(str(region), REGIONS)}")
        return _overlay(region, {k: v for k, v in given.items() if v is not None})

    @model_validator(mode="after")
    def _check_calibration(self) -> Self:
        self.at_most_one(*CHANNELS)
        self.at_most_one(*CROWDING)
        if self.statistics:
            self.weekly_hours = self.weekly_hours or 5 * self.statistics.daily_hours
            self.weekly_income = self.weekly_income or self.statistics.monthly_income / 4
        if self.number("initial_infected") > self.number("population"):
            refuse("population", self.population, f"Must be at least initial_infected ({self.initial_infected:g}).")
        if self.shares and sum(self.shares) > 1:
            refuse("shares", self.shares, "The two shares must add up to 1 at most.")
        if self.peak_fatality is not None and self.peak_fatality < self.number("fatality"):
            refuse("peak_fatality", self.peak_fatality, f"Must be at least fatality ({self.fatality:g}).")
        self._check_utility()
        self._check_transmission()
        return self

    def _check_utility(self) -> None:
        least = math.exp(0.5) / self.infected_productivity
        if self.number("weekly_income") <= least:
            refuse(
                "weekly_income",
                self.weekly_income,
                f"Must be above {least:.3f}, or utility (ln c − 1/2) is not positive and death would be a gain. "
                "Use a smaller currency unit.",
            )

    def _check_transmission(self) -> None:
        if self.transmission:
            if (total := sum(self.channels(self.transmission))) > MAX_TRANSMISSION:
                message = f"π1 c² + π2 n² + π3 is {total:.3g} a week; the weekly model allows {MAX_TRANSMISSION:g}."
                refuse("transmission", self.transmission, message)
        elif self.seed > 0:
            low, high = (attack_rate(b, self.removal, self.seed, self.horizon_weeks) for b in (0, MAX_TRANSMISSION))
            if not low < self.attack_rate < high:
                message = f"Must be between {low:.4g} and {high:.4g}, given initial_infected and horizon_weeks."
                refuse("attack_rate", self.attack_rate, message)

    def number(self, name: str) -> float:
        """An input that the region has filled in."""
        return float(getattr(self, name))

    def channels(self, pi: list[float]) -> tuple[float, float, float]:
        """Weekly transmission by consumption, work and chance before the epidemic."""
        return pi[0] * self.number("weekly_income") ** 2, pi[1] * self.number("weekly_hours") ** 2, pi[2]

    @property
    def seed(self) -> float:
        return self.number("initial_infected") / self.number("population")

    @property
    def removal(self) -> float:
        return 7 / self.infection_days


COMMON = {
    "initial_infected": 100,
    "annual_discount": 0.966,
    "fatality": 0.003,
    "vaccine_rate": 1 / 52,
    "treatment_rate": 1 / 52,
}


def _overlay(region: str, given: dict[str, Any]) -> dict[str, Any]:
    """The request over the preset. Giving one of several alternatives displaces the preset's choice."""
    base: dict[str, Any] = COMMON | REGIONS[region].inputs
    own = STATISTICS.get(region, {})
    if isinstance(given.get("statistics"), dict):
        given["statistics"] = own | given["statistics"]
        base = {name: value for name, value in base.items() if not name.startswith("weekly_")}
    elif own:
        base |= {"weekly_hours": 5 * own["daily_hours"], "weekly_income": own["monthly_income"] / 4}
    for alternatives in (CHANNELS, CROWDING):
        if any(name in given for name in alternatives):
            base = {name: value for name, value in base.items() if name not in alternatives}
    return base | given


class SirMacroInputs(Calibration):
    containment: Annotated[list[Rate], Field(max_length=MAX_WEEKS)] = Field(default=[])
    """μ: a rate for each week from week 0 (later weeks get 0), or one rate for every week."""

    @field_validator("containment", mode="before", json_schema_input_type=list[Rate] | Rate)
    @classmethod
    def _repeat_one_rate(cls, value: Any, info: ValidationInfo) -> Any:
        return [value] * info.data.get("horizon_weeks", 1) if isinstance(value, int | float) else value

    @model_validator(mode="after")
    def _check_length(self) -> Self:
        if (weeks := len(self.containment)) > self.horizon_weeks:
            refuse("containment", f"{weeks} rates", f"At most horizon_weeks ({self.horizon_weeks}) rates.")
        return self


class Limits(Horizon):
    """What the planner may choose."""

    min_rate: Rate = -0.5
    """The lowest containment rate; below 0 it is a subsidy."""
    max_rate: Rate = 2.0
    """The highest containment rate."""
    start_week: Week = 0
    """The first week in which containment is possible."""
    end_week: Week | None = None
    """The week from which it is 0 again; by default the horizon."""
    hold_weeks: Annotated[Week, Field(ge=1)] = 1
    """The rate changes only every so many weeks, counted from `start_week`."""

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        if self.max_rate < self.min_rate:
            refuse("max_rate", self.max_rate, f"Must be at least min_rate ({self.min_rate:g}).")
        if self.start_week >= self.horizon_weeks:
            refuse("start_week", self.start_week, f"Must be below horizon_weeks ({self.horizon_weeks}).")
        if self.end_week is not None and self.end_week <= self.start_week:
            refuse("end_week", self.end_week, f"Must be after start_week ({self.start_week}).")
        return self


class RamseyInputs(Limits, Calibration):
    pass


class Member(Calibration):
    """A region of a common policy. Its horizon is the policy's."""

    name: Name | None = None
    """Its name in the results; by default its `region`."""


class CommonInputs(Limits):
    regions: Annotated[list[Member], Field(min_length=1, max_length=30)] = Field(
        default=cast(Any, FIVE_STATES), validate_default=True
    )
    """Presets by id, or objects with the calibration inputs of `ramsey` and a `name`."""

    @field_validator("regions", mode="before", json_schema_input_type=list[RegionId | Member])
    @classmethod
    def _share_the_horizon(cls, regions: Any, info: ValidationInfo) -> Any:
        if not isinstance(regions, list) or len(regions) > 30:
            return regions
        shared = {name: info.data[name] for name in Horizon.model_fields if name in info.data}
        members = [{"region": each} if isinstance(each, str) else each for each in regions]
        return [each | shared if isinstance(each, dict) else each for each in members]

    @model_validator(mode="after")
    def _name_the_regions(self) -> Self:
        for number, member in enumerate(self.regions):
            member.name = member.name or member.region
            if any(other.name == member.name for other in self.regions[:number]):
                refuse(("regions", number), member.name, "Listed twice. Give each a name of its own.")
        return self

    @property
    def population(self) -> float:
        return sum(member.number("population") for member in self.regions)
