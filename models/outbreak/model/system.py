"""The model with its inputs bound: run it under any measures, and read what they come to."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
from scipy.special import expit

from models.numerics.arrays import Floats, Integers
from models.outbreak.model import equations as eq
from models.outbreak.model import kernels, mixing

if TYPE_CHECKING:
    from models.outbreak.inputs import Situation

AFTERMATH_WEEKS = 104
DAYS_A_YEAR = 365
TAKEOVER_DAYS = 10  # in which a variant's odds grow e-fold
ROUGH_REACH = 2.75  # a rough step times the fastest rate; RK4 diverges beyond 2.78


class Totals(NamedTuple):
    """In shares of the population, and years of the place's output."""

    loss: float
    deaths: float
    life_years_lost: float
    infections: float
    peak_icu: float
    output_lost: float
    learning_lost: float


@dataclass(frozen=True)
class Model:
    inputs: "Situation"
    first: Floats  # the state on day 0
    beta: float
    severity: float = 1.0  # scales the disease's fatality and admissions
    vaccine_delay: float = 0.0  # weeks
    admissions: float = 1.0  # scales the need for intensive care alone
    # The coverage that the first state allows for. With none, a campaign that has begun takes effect on day 0.
    covered_already: Floats | float = 0.0
    ticks: int = 7  # a week, at which its states are known

    @classmethod
    def of(cls, inputs: "Situation") -> Self:
        """From the inputs' own `r0`, `infected` and `immune_share`."""
        empty = cls(inputs, np.zeros(eq.SIZE), 0.0)
        shares, (value, mode) = empty.shares, mixing.leading_mode(empty.shares, empty.mixing(mixing.NONE))
        latent, infectious = inputs.figure("latent_days"), inputs.figure("infectious_days")
        immune = shares * (inputs.immune_share or 0)
        infected = np.minimum(
            mode * (1e-4 if inputs.infected is None else inputs.infected / inputs.people), shares - immune
        )
        first, exposed = np.zeros(eq.SIZE), infected * latent / (latent + infectious)
        first[: eq.CARE] = np.concatenate([shares - immune - infected, 0 * shares, exposed, infected - exposed, immune])
        return cls(inputs, first, inputs.figure("r0") / (infectious * value))

    def varied(self, transmission: float = 1, severity: float = 1, vaccine_delay: float = 0) -> Self:
        return replace(
            self, beta=self.beta * transmission, severity=self.severity * severity, vaccine_delay=vaccine_delay
        )

    def roughly(self) -> Self:
        """With the longest steps at which RK4 is stable, if those are longer than a day. Good for searching alone."""
        latent, recovery = self.rates.stages[0], self.rates.recovery
        decay = (latent + recovery + math.sqrt((latent - recovery) ** 2 + 4 * latent * self._fastest_spread)) / 2
        ticks = math.ceil(7 * max(decay, *self.rates.stages, self.rates.waning, self._fastest_spread) / ROUGH_REACH)
        return replace(self, ticks=max(ticks, 2)) if ticks < 7 else self

    @cached_property
    def shares(self) -> Floats:
        return mixing.shares_of(self.inputs.figure("ages"))

    @cached_property
    def conduct(self) -> mixing.Conduct:
        inputs, caution = self.inputs, self.inputs.caution
        most, half_deaths = (caution.most, caution.half_deaths) if caution else (0.0, 1.0)
        costs = np.array([0.0, inputs.work_cost, inputs.community_cost])
        half_dying = half_deaths / 1e6 * inputs.figure("hospital_days")
        return mixing.Conduct(mixing.contact_rates(inputs.contact_tables), costs, float(most), half_dying)

    def mixing(self, measures: Floats, state: Floats | None = None) -> Floats:
        """M, with the caution that this state brings."""
        own = 0.0 if state is None else mixing.caution(state[eq.LAST_DYING], self.conduct)[0]
        return mixing.mix(measures, own, self.conduct, tuple(self.conduct.contacts))[0]

    @cached_property
    def rates(self) -> eq.Rates:
        inputs, vaccine = self.inputs, self.inputs.campaign
        admitted, fatality = (
            np.minimum(self.severity * np.array(inputs.figure(name)), 1) for name in ("hospitalised", "fatality")
        )
        latent, waiting, stay = (
            1 / inputs.figure(name) for name in ("latent_days", "days_to_hospital", "hospital_days")
        )
        working = np.bincount(eq.WORKING_AGES, minlength=eq.AGES)
        return eq.Rates(
            stages=(latent, waiting, stay),
            recovery=1 / inputs.figure("infectious_days"),
            waning=float(inputs.waning_rate),
            imports=float(inputs.imports),
            leak=1.0 - vaccine.infection_efficacy,
            severe_leak=1.0 - vaccine.severe_efficacy,
            care=_by_age(np.minimum(self.admissions * inputs.icu_share * admitted, 1)),
            fatality=_by_age(fatality),
            years=_by_age(fatality * inputs.life_years),
            sickness=_by_age(inputs.figure("symptomatic_share") * working / (working @ self.shares)),
            beds=inputs.figure("icu_beds") / inputs.people,
            overflow=inputs.overflow_fatality * stay,
            overflow_years=float(np.average(inputs.life_years, weights=self.shares * admitted + 1e-300)),
        )

    @cached_property
    def calendar(self) -> kernels.Calendar:
        inputs = self.inputs
        weeks = np.arange(inputs.weeks + AFTERMATH_WEEKS).repeat(self.ticks)
        period = np.where(weeks < inputs.weeks, weeks // inputs.hold_weeks, inputs.periods)
        return self.calendar_from(0, period, self.covered_already)

    def calendar_from(self, first_day: int, period: Integers, covered_already: Floats | float) -> kernels.Calendar:
        """With a tick for each entry of `period`. A long one takes what holds on its middle day."""
        span = 7 / self.ticks
        days = first_day + span * np.arange(len(period) + 1) - (span - 1) / 2
        covered = np.maximum(self.coverage(days), covered_already)
        covered[0] = covered_already
        vaccinated = np.diff(covered, axis=0) / np.maximum(1 - covered[:-1], 1e-12)
        (transmission, severity, _), escaped = self.variant_on(days + span - 1), self.variant_on(days)[2]
        return kernels.Calendar(
            period, self.beta * transmission[:-1], severity[:-1], escaped, vaccinated.clip(0, 1), self.steps, span
        )

    def variant_on(self, days: Any) -> tuple[Floats, Floats, Floats]:
        """Its factors of transmission and of severity on these days, and the share of R that it frees between them."""
        if (variant := self.inputs.variant) is None:
            return np.ones(len(days)), np.ones(len(days)), np.zeros(len(days) - 1)
        share = expit((days - 7 * variant.week) / TAKEOVER_DAYS)
        severity = min(variant.severity, 1 / max(*self.rates.fatality, *self.rates.care, 1e-9))
        escaped = variant.escape * np.diff(share) / np.maximum(1 - variant.escape * share[:-1], 1e-12)
        return 1 + share * (variant.transmission - 1), 1 + share * (severity - 1), escaped

    @property
    def steps(self) -> int:
        """A day."""
        return math.ceil(max(*self.rates.stages, self.rates.recovery, self._fastest_spread / 1.5))

    @property
    def _fastest_spread(self) -> float:
        """The infections that one infectious person can cause in a day."""
        return self.r0 * max(self.inputs.variant.transmission if self.inputs.variant else 1, 1) * self.rates.recovery

    def coverage(self, days: Any) -> Floats:
        """The share of each age group that has been vaccinated as these days begin, [day, age]."""
        vaccine = self.inputs.campaign
        doses = vaccine.weekly_share * (
            days[:, None] / 7 - max(vaccine.start_week + self.vaccine_delay, min(vaccine.start_week, 0))
        )
        older = vaccine.uptake * (1 - self.shares.cumsum())
        return np.asarray(np.clip((doses - older) / self.shares, 0, vaccine.uptake))

    @cached_property
    def r0(self) -> float:
        return self.beta / self.rates.recovery * mixing.leading_mode(self.shares, self.mixing(mixing.NONE))[0]

    def reproduction(self, measures: Floats, state: Floats, day: int = 0) -> float:
        at_risk = state[eq.S : eq.V] + self.rates.leak * state[eq.V : eq.E]
        beta = self.beta * float(self.variant_on(np.array([day]))[0][0])
        return beta / self.rates.recovery * mixing.leading_mode(at_risk, self.mixing(measures, state))[0]

    @cached_property
    def period_years(self) -> Floats:
        return np.bincount(self.calendar.period)[:-1] * self.calendar.span / DAYS_A_YEAR

    @cached_property
    def prices(self) -> Floats:
        """What the square of each measure costs, [period, measure]."""
        return np.outer(self.period_years, [self.inputs.school_cost, self.inputs.work_cost, self.inputs.community_cost])

    def run(self, measures: Floats) -> Floats:
        """States [day, place] under the measures [period, measure]."""
        return self.run_through(self.calendar, np.vstack([measures, mixing.NONE]))

    def run_through(self, calendar: kernels.Calendar, orders: Floats) -> Floats:
        return kernels.advance(self.first, orders, calendar, self.conduct, self.rates)

    def totals(self, measures: Floats, path: Floats) -> Totals:
        last, costs = path[-1].tolist(), (self.prices * measures**2).sum(axis=0).tolist()
        learning = costs[mixing.SCHOOL]
        output = sum(costs) - learning + (last[eq.SICK_DAYS] + last[eq.CAUTIOUS_DAYS]) / DAYS_A_YEAR
        loss = output + learning + self.inputs.life_year_value * last[eq.LIFE_YEARS]
        deaths = last[eq.DEATHS] + sum(last[eq.DYING : eq.INFECTIONS])
        return Totals(
            loss, deaths, last[eq.LIFE_YEARS], last[eq.INFECTIONS], path[:, eq.PATIENTS].max(), output, learning
        )

    def run_for_gradient(self, measures: Floats) -> tuple[Floats, Callable[[float, float, Floats], Floats]]:
        """The states, and the gradient of the learning lost plus life-years, output and patients at any prices."""
        given = np.concatenate([measures, mixing.NONE[None]]), self.calendar, self.conduct, self.rates
        path = kernels.advance(self.first, *given)

        def gradient(life_year: float, output: float, by_patients: Floats) -> Floats:
            last, weights = np.zeros(eq.SIZE), np.array([2.0 * output] * len(mixing.MEASURES))
            last[eq.LIFE_YEARS], weights[mixing.SCHOOL] = life_year, 2
            last[eq.SICK_DAYS] = last[eq.CAUTIOUS_DAYS] = output / DAYS_A_YEAR
            by_orders = kernels.retrace(last, by_patients, path, *given)[:-1]
            return np.asarray(by_orders + self.prices * measures * weights)

        return path, gradient


def _by_age(values: Floats) -> eq.ByAge:
    a, b, c, d, e = values.tolist()
    return a, b, c, d, e
