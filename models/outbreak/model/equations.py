"""The epidemic of five age groups, in shares of the population, by days; and the transpose of its derivative.

A `State` is stored as one flat array, whose layout is declared here alone.
"""

import math
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from models.numerics.arrays import Floats
from models.numerics.vectors import load, outer, product, vector

AGES, STAGES = 5, 3
_WIDTHS = (
    *[AGES] * 5,  # S, V, E, I and R, each by age, youngest first
    *[STAGES] * 2,  # those who will need intensive care, and those who will die
    *[1] * 5,  # running totals, from here on
    AGES,  # those who are bound to die of the disease itself, by age
)
S, V, E, I, R, CARE, DYING, INFECTIONS, DEATHS, LIFE_YEARS, SICK_DAYS, CAUTIOUS_DAYS, FATAL, SIZE = accumulate(  # noqa: E741
    _WIDTHS, initial=0
)
PATIENTS, LAST_DYING = CARE + STAGES - 1, DYING + STAGES - 1
WORKING_AGES = (1, 2)

ByAge = tuple[float, float, float, float, float]


class State(NamedTuple):
    """Also its slope in time, or the loss's slope in it."""

    s: Floats
    v: Floats
    e: Floats
    i: Floats
    r: Floats
    care: Floats
    dying: Floats
    infections: float
    deaths: float
    life_years: float
    sick_days: float
    cautious_days: float
    fatal: Floats


class Rates(NamedTuple):
    stages: tuple[float, float, float]  # 1 / latent_days, 1 / days_to_hospital, 1 / hospital_days
    recovery: float  # 1 / infectious_days
    waning: float
    imports: float
    leak: float  # 1 − infection_efficacy
    severe_leak: float  # 1 − severe_efficacy
    care: ByAge  # icu_share · hospitalised
    fatality: ByAge
    years: ByAge  # fatality · life_years
    sickness: ByAge  # symptomatic_share / n_20–59, at those ages
    beds: float
    overflow: float  # overflow_fatality / hospital_days
    overflow_years: float  # lost by one who dies for want of a bed


class Day(NamedTuple):
    mixing: Floats  # M, flat; it is symmetric
    caution_cost: float
    beta: float
    severity: float
    most_force: float  # only a tiny group that meets a huge one reaches it, and is then infected within a step


def state_in(x: Floats) -> State:
    return State(
        load(x, S, AGES), load(x, V, AGES), load(x, E, AGES), load(x, I, AGES), load(x, R, AGES),
        load(x, CARE, STAGES), load(x, DYING, STAGES),
        x[INFECTIONS], x[DEATHS], x[LIFE_YEARS], x[SICK_DAYS], x[CAUTIOUS_DAYS], load(x, FATAL, AGES),
    )  # fmt: skip


def force(x: State, day: Day, r: Rates) -> Floats:
    """λ"""
    return np.minimum(day.beta * product(x.i, day.mixing) + r.imports, day.most_force)


def bedless(patients: float, beds: float) -> tuple[float, float]:
    """The patients without a bed, w ln(1 + exp((U − beds) / w)), and its slope."""
    width = 0.02 * beds + 1e-15
    excess = (patients - beds) / width
    if abs(excess) > 30:
        return (patients - beds, 1.0) if excess > 0 else (0.0, 0.0)
    odds = math.exp(excess)
    return width * math.log1p(odds), odds / (1 + odds)


def pass_through(x: Floats, inflow: float, r: Rates) -> Floats:
    """The slopes of three exponential stages."""
    outflow = vector(r.stages) * x
    return vector((inflow, outflow[0], outflow[1])) - outflow


def slopes(x: State, day: Day, r: Rates) -> State:
    lam = force(x, day, r)
    new, severe = lam * (x.s + r.leak * x.v), day.severity * lam * (x.s + r.severe_leak * x.v)
    fatal, turned_away = vector(r.fatality) * severe, r.overflow * bedless(x.care[2], r.beds)[0]
    return State(
        s=r.waning * x.r - lam * x.s,
        v=-lam * r.leak * x.v,
        e=new - r.stages[0] * x.e,
        i=r.stages[0] * x.e - r.recovery * x.i,
        r=r.recovery * x.i - r.waning * x.r,
        care=pass_through(x.care, np.sum(vector(r.care) * severe), r),
        dying=pass_through(x.dying, np.sum(fatal), r),
        infections=np.sum(new),
        deaths=r.stages[2] * x.dying[2] + turned_away,
        life_years=np.sum(vector(r.years) * severe) + r.overflow_years * turned_away,
        sick_days=np.sum(vector(r.sickness) * x.i),
        cautious_days=day.caution_cost,
        fatal=fatal,
    )


def pull_back(x: State, day: Day, r: Rates, w: State) -> tuple[State, Floats]:
    """Given the loss's slope `w` in `slopes`, its slopes in the state and in the mixing.

    Of the running totals, the loss depends only on life-years and on output.
    """
    lam = force(x, day, r)
    severe = day.severity * (
        vector(r.care) * w.care[0] + vector(r.fatality) * w.dying[0] + vector(r.years) * w.life_years
    )
    of_s, of_v = w.e - w.s + severe, r.leak * (w.e - w.v) + r.severe_leak * severe
    by_contacts = day.beta * (lam < day.most_force) * (x.s * of_s + x.v * of_v)
    by_overflow = r.overflow * r.overflow_years * w.life_years * bedless(x.care[2], r.beds)[1]
    by_state = State(
        s=lam * of_s,
        v=lam * of_v,
        e=r.stages[0] * (w.i - w.e),
        i=r.recovery * (w.r - w.i) + vector(r.sickness) * w.sick_days + product(by_contacts, day.mixing),
        r=r.waning * (w.s - w.r),
        care=vector(r.stages) * (vector((w.care[1], w.care[2], 0.0)) - w.care) + vector((0.0, 0.0, by_overflow)),
        dying=vector(r.stages) * (vector((w.dying[1], w.dying[2], 0.0)) - w.dying),
        infections=0.0,
        deaths=0.0,
        life_years=0.0,
        sick_days=0.0,
        cautious_days=0.0,
        fatal=w.fatal,
    )
    return by_state, outer(by_contacts, x.i)
