"""Step the epidemic forward by RK4, and the loss's gradient back through the very same steps."""

from typing import NamedTuple

import numpy as np

from models.numerics.arrays import Floats, Integers
from models.numerics.compiler import inline, kernel
from models.numerics.vectors import load, moved, store, vector
from models.outbreak.model import equations as eq
from models.outbreak.model import mixing as mx
from models.outbreak.model.equations import AGES, CAUTIOUS_DAYS, LAST_DYING, SIZE, Day, Rates, State

MOST_FORCE = 2.0  # of infection in a step; RK4 diverges beyond 2.78
PAIRS = AGES * AGES


class Calendar(NamedTuple):
    """What holds on each day."""

    period: Integers  # whose orders
    transmission: Floats  # β
    severity: Floats  # scales fatality and admissions
    escaped: Floats  # the share of R that moves to S as the day begins
    vaccinated: Floats  # [day, age]: the share of S that then moves to V
    steps: int  # a day
    span: float  # how many days each "day" stands for; 1 except in a rough model


def contacts_of(c: mx.Conduct) -> mx.Contacts:
    k = c.contacts
    return load(k[0], 0, PAIRS), load(k[1], 0, PAIRS), load(k[2], 0, PAIRS), load(k[3], 0, PAIRS)


def begin_day(x: State, calendar: Calendar, day: int) -> State:
    freed = calendar.escaped[day] * x.r
    vaccinated = load(calendar.vaccinated[day], 0, AGES) * (x.s + freed)
    return State(x.s + freed - vaccinated, x.v + vaccinated, x.e, x.i, x.r - freed, *x[5:])


def step(x: State, h: float, day: Day, r: Rates) -> tuple[State, State, State, State]:
    """The three later states at which the slopes are taken, and the state after the step."""
    a = eq.slopes(x, day, r)
    second = moved(x, h / 2, a)
    b = eq.slopes(second, day, r)
    third = moved(x, h / 2, b)
    c = eq.slopes(third, day, r)
    fourth = moved(x, h, c)
    d = eq.slopes(fourth, day, r)
    return second, third, fourth, moved(x, h / 6, moved(moved(moved(a, 2, b), 2, c), 1, d))


def step_back(w: State, x: State, h: float, day: Day, r: Rates) -> tuple[State, Floats]:
    """The transpose of the step from `x`: the loss's slopes in that state and in the mixing."""
    second, third, fourth, _ = step(x, h, day, r)
    d, mix_d = eq.pull_back(fourth, day, r, w)
    c, mix_c = eq.pull_back(third, day, r, moved(w, h / 2, d))
    b, mix_b = eq.pull_back(second, day, r, moved(w, h / 2, c))
    a, mix_a = eq.pull_back(x, day, r, moved(w, h, b))
    return moved(w, h / 6, moved(moved(moved(d, 2, c), 2, b), 1, a)), h / 6 * (mix_d + 2 * mix_c + 2 * mix_b + mix_a)


inline(eq.state_in, eq.force, eq.bedless, eq.pass_through, eq.slopes, eq.pull_back, _nrt=False)  # counts no references
inline(mx.caution, mx.kept, mx.mix, mx.pull_back, contacts_of, begin_day, step, step_back, _nrt=False)


@kernel()
def advance(first: Floats, orders: Floats, calendar: Calendar, c: mx.Conduct, r: Rates) -> Floats:
    """The state as each day begins, [day, place]."""
    path, x, h = np.empty((len(calendar.period) + 1, SIZE)), eq.state_in(first), calendar.span / calendar.steps
    store(path, 0, x)
    for day, period in enumerate(calendar.period):
        if c.most_caution or day == 0 or period != calendar.period[day - 1]:
            mixing, cost = mx.mix(orders[period], mx.caution(x.dying[2], c)[0], c, contacts_of(c))
        x = begin_day(x, calendar, day)
        today = Day(mixing, cost, calendar.transmission[day], calendar.severity[day], MOST_FORCE / h)
        for _ in range(calendar.steps):
            x = step(x, h, today, r)[3]
        store(path, (day + 1) * SIZE, x)
    return path


@kernel()
def retrace(
    last: Floats, by_patients: Floats, path: Floats, orders: Floats, calendar: Calendar, c: mx.Conduct, r: Rates
) -> Floats:
    """The loss's slope in the orders, given its slope in the last state and in each day's patients."""
    w, by_orders, h = eq.state_in(last), np.zeros(orders.shape), calendar.span / calendar.steps
    states, is_new = np.empty((calendar.steps, SIZE)), True
    for day in range(len(calendar.period) - 1, -1, -1):
        period, (own, slope) = calendar.period[day], mx.caution(path[day, LAST_DYING], c)
        if is_new:
            mixing, cost = mx.mix(orders[period], own, c, contacts_of(c))
            by_mixing, by_cost = 0 * mixing, 0.0
        today = Day(mixing, cost, calendar.transmission[day], calendar.severity[day], MOST_FORCE / h)
        x = begin_day(eq.state_in(path[day]), calendar, day)
        for at in range(calendar.steps - 1):
            store(states, at * SIZE, x)
            x = step(x, h, today, r)[3]
        w = State(w.s, w.v, w.e, w.i, w.r, w.care + vector((0.0, 0.0, by_patients[day + 1])), *w[6:])
        for at in range(calendar.steps - 1, -1, -1):
            w, more = step_back(w, x, h, today, r)
            by_mixing += more
            if at:
                x = eq.state_in(states[at - 1])
        by_s = w.s + load(calendar.vaccinated[day], 0, AGES) * (w.v - w.s)
        by_cost, by_dying = by_cost + last[CAUTIOUS_DAYS] * calendar.span, 0.0
        if is_new := c.most_caution > 0 or day == 0 or period != calendar.period[day - 1]:
            by_dying = slope * mx.pull_back(
                orders[period], own, c, contacts_of(c), by_mixing, by_cost, by_orders[period]
            )
        by_r = w.r + calendar.escaped[day] * (by_s - w.r)
        w = State(by_s, w.v, w.e, w.i, by_r, w.care, w.dying + vector((0.0, 0.0, by_dying)), *w[7:])
    return by_orders
