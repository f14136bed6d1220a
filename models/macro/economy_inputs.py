"""The inputs that describe one economy. A preset region fills in whatever a request leaves out."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from models.framework.inputs import Inputs, Persons, Share, refuse, suggest
from models.framework.labels import unit
from models.macro.contagion import MAX_TRANSMISSION, attack_rate
from models.macro.regions import REGIONS, STATISTICS, RegionId
from models.macro.statistics import Statistics

MAX_WEEKS = 2000
USUAL_WEEKS = 250
MAX_LIFE_WEEKS = 1_000_000
CHANNELS = ("shares", "statistics", "transmission")
CROWDING = ("congestion", "peak_fatality")

Rate = Annotated[float, Field(ge=-0.9, le=10), unit("tax on consumption")]
Week = Annotated[int, Field(ge=0, le=MAX_WEEKS), unit("weeks")]
WeeklyChance = Annotated[float, Field(ge=0, le=0.5), unit("per week")]
LifeValue = Annotated[float, Field(gt=0, le=1e18), unit("currency")]


class Horizon(Inputs):
    horizon_weeks: Annotated[Week, Field(ge=10)] = USUAL_WEEKS
    """Weeks until the economy is taken to be back in its steady state."""
    totals_week: Week | None = None
    """The week in which deaths and cases are counted: the last, unless given. The paper reads week 149."""
    vaccine_ends_containment: bool = False
    """Whether containment ends for all when a vaccine arrives. As published it goes on, which can make a subsidy at
    the epidemic's peak look best. Set it to true for advice."""

    @model_validator(mode="after")
    def _check_totals_week(self) -> Self:
        if self.totals_week is not None and self.totals_week >= self.horizon_weeks:
            refuse("totals_week", self.totals_week, f"Must be below horizon_weeks ({self.horizon_weeks}).")
        return self

    @property
    def last_counted_week(self) -> int:
        return self.horizon_weeks - 1 if self.totals_week is None else self.totals_week


class Calibration(Horizon):
    region: RegionId = "br-sp"
    """The preset that fills in the inputs left out: São Paulo, Amazonas, Ceará, Rio de Janeiro (as published, or on its
    own statistics), Pernambuco or the United States. `GET /regions` gives their values."""
    population: Annotated[Persons, Field(ge=1)] | None = None
    """People before the epidemic, including any who are `initial_dead`."""
    initial_infected: Persons | None = None
    """People infected in week 0; 100 unless the region says otherwise."""
    initial_recovered: Persons = 0
    """People who have recovered by week 0, and are immune."""
    initial_dead: Persons = 0
    """People who have died of the disease by week 0."""
    shares: Annotated[list[Share], Field(min_length=2, max_length=2)] | None = None
    """[α1, α2]: the shares of transmission that occur in consumption and at work."""
    statistics: Statistics | None = None
    """In place of `shares`: statistics from which shares, hours and income follow."""
    transmission: Annotated[list[Annotated[float, Field(ge=0, le=1e9)]], Field(min_length=3, max_length=3)] | None = (
        None
    )
    """In place of `shares` and `attack_rate`: [π1, π2, π3] themselves."""
    attack_rate: Annotated[Share, Field(ge=0.001, le=0.99)] = 0.6
    """The share infected by the horizon if nobody changed their conduct, in an outbreak that begins with nobody
    immune. It sets the level of transmission."""
    weekly_hours: Annotated[float, Field(ge=0.01, le=168), unit("hours a week")] | None = None
    """Hours worked before the epidemic."""
    weekly_income: Annotated[float, Field(gt=0, le=1e12), unit("currency a week")] | None = None
    """Income before the epidemic. Unless `value_of_life` is given, its currency unit sets the value of a life."""
    value_of_life: LifeValue | None = None
    """U × c, in the currency of the income. The policy then depends only on its ratio to the income. By default it
    follows from the logarithm of the income, as published."""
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
        for name in ("initial_recovered", "initial_dead"):
            room = self.number("population") - self.number("initial_infected")
            if self.number(name) and self.initial_recovered + self.initial_dead >= room:
                message = f"initial_recovered and initial_dead must add up to less than the uninfected ({room:,.0f})."
                refuse(name, self.number(name), message)
        if self.shares and sum(self.shares) > 1:
            refuse("shares", self.shares, "The two shares must add up to 1 at most.")
        if self.peak_fatality is not None and self.peak_fatality < self.number("fatality"):
            refuse("peak_fatality", self.peak_fatality, f"Must be at least fatality ({self.fatality:g}).")
        self._check_utility()
        self._check_transmission()
        return self

    def _check_utility(self) -> None:
        least = math.exp(0.5) / self.infected_productivity
        if self.value_of_life is not None:
            self._check_value_of_life()
        elif self.number("weekly_income") <= least:
            refuse(
                "weekly_income",
                self.weekly_income,
                f"Must be above {least:.3f}, or utility (ln c − 1/2) is not positive and death would be a gain. "
                "Give value_of_life, or use a smaller currency unit.",
            )

    def _check_value_of_life(self) -> None:
        if self.infected_value <= 0 or self.healthy_value > MAX_LIFE_WEEKS:
            refuse(
                "value_of_life",
                self.value_of_life,
                f"This is {self.healthy_value:.3g} weeks of income: so little that death would be a gain, or more than "
                f"{MAX_LIFE_WEEKS:,}. Give it in the currency of weekly_income, not in thousands or millions.",
            )

    def _check_transmission(self) -> None:
        if self.transmission:
            if (total := sum(self.channels(self.transmission))) > MAX_TRANSMISSION:
                message = f"π1 c² + π2 n² + π3 is {total:.3g} a week; the weekly model allows {MAX_TRANSMISSION:g}."
                refuse("transmission", self.transmission, message)
        elif self.outbreak[0] > 0:
            low, high = (attack_rate(b, self.removal, *self.outbreak) for b in (0, MAX_TRANSMISSION))
            if not low < self.attack_rate < high:
                message = f"Must be between {low:.4g} and {high:.4g}, given initial_infected and horizon_weeks."
                refuse("attack_rate", self.attack_rate, message)

    def number(self, name: str) -> float:
        """An input that the region has filled in."""
        return float(getattr(self, name))

    def channels(self, pi: list[float]) -> tuple[float, float, float]:
        """Weekly transmission by consumption, work and chance before the epidemic."""
        return pi[0] * self.number("weekly_income") ** 2, pi[1] * self.number("weekly_hours") ** 2, pi[2]

    def share(self, name: str) -> float:
        return self.number(name) / self.number("population")

    @property
    def outbreak(self) -> tuple[float, int]:
        """The seed and the weeks of the outbreak that `attack_rate` and `peak_fatality` describe."""
        if not (self.initial_recovered or self.initial_dead):
            return self.share("initial_infected"), self.horizon_weeks
        first_cases = (COMMON | REGIONS[self.region].inputs)["initial_infected"] / self.number("population")
        return min(first_cases, self.share("initial_infected"), 0.001), max(self.horizon_weeks, USUAL_WEEKS)

    @property
    def discount(self) -> float:
        return float(self.number("annual_discount") ** (1 / 52))

    @property
    def healthy_value(self) -> float:
        """U in the steady state, which is the value of a life in weeks of income."""
        income = self.number("weekly_income")
        return self.value_of_life / income if self.value_of_life else (math.log(income) - 0.5) / (1 - self.discount)

    @property
    def infected_value(self) -> float:
        untreated, beta = 1 - self.number("treatment_rate"), self.discount
        utility = (1 - beta) * self.healthy_value + math.log(self.infected_productivity)
        cured = 1 - untreated * (1 - self.recovery)
        return (utility + beta * cured * self.healthy_value) / (1 - untreated * beta * (1 - self.removal))

    @property
    def recovery(self) -> float:
        return self.removal * (1 - self.number("fatality"))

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
