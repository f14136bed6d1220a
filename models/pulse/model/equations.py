"""The SEIRS epidemic and the Solow-Swan economy, in shares of the first population, by days.

Each function takes vectors (compiled by numba) or arrays (broadcast by numpy).

The living, N, are a state in place of R. Capital k is carried as k^α (the product) and k^(α−1) (the
yield), each relative to its steady state, because a power in the loop would defeat SIMD.
"""

from typing import Any, NamedTuple

import numpy as np

DAYS_A_YEAR = 360
AFTERMATH_DAYS = 730  # what counts past the horizon when the epidemic need never end

ROWS = 10
SUSCEPTIBLE, EXPOSED, INFECTED, LIVING, DEAD, CASES, PEAK, OUTPUT, PRODUCT, YIELD = range(ROWS)
TOTALS = slice(DEAD, OUTPUT + 1)

Value = Any
State = tuple[Value, ...]


class Rates(NamedTuple):
    """Parameters, all per day."""

    transmission: float  # β
    recovery: float  # σ
    death: float  # φ · icu_share, for each infected person
    excess_death: float  # φ (excess_lethality − 1) · icu_share, for each one beyond capacity
    capacity: float  # the prevalence that fills every intensive-care bed
    investment: float  # s k^(α−1) in the steady state
    depreciation: float  # δ
    capital_share: float  # α
    step: float
    period: int  # steps of the epidemic in one of the economy
    waning: float  # ε
    growth: float  # n
    natural_death: float  # μ
    renewal: bool  # one of the last three is not zero
    flow: bool  # the exposed are a compartment, as the paper prints it


def dying(infected: Value, r: Rates) -> Value:
    return r.death * infected + r.excess_death * np.maximum(infected - r.capacity, 0.0)


def epidemic(x: State, free: Value, r: Rates) -> State:
    """S', E', I', N', D' and new infections, when a share `free` = 1 − q is not isolated."""
    s, e, i, n = x[SUSCEPTIBLE], x[EXPOSED], x[INFECTED], x[LIVING]
    if r.flow:
        new = r.transmission * e * i
        ds, de = -free * s, free * s - new - r.natural_death * e
    else:
        new = r.transmission * free * s * i
        ds, de = -new, 0 * e
    deaths = dying(i, r)
    dn = -deaths
    if r.renewal:
        ds = ds + (r.waning + r.growth) * n - (r.waning + r.natural_death) * s - r.waning * (e + i if r.flow else i)
        dn = dn + (r.growth - r.natural_death) * n
    return ds, de, new - (r.recovery + r.natural_death) * i - deaths, dn, deaths, new


def probe(x: State, h: float, k: State) -> State:
    return x[0] + h * k[0], x[1] + h * k[1], x[2] + h * k[2], x[3] + h * k[3]


def blend(row: int, h: float, a: State, b: State, c: State, d: State) -> Value:
    return h / 6 * (a[row] + 2 * b[row] + 2 * c[row] + d[row])


def step_epidemic(x: State, free: Value, r: Rates) -> tuple[State, Value]:
    """One step of classic RK4: the epidemic's rows, and the mean of N over the step."""
    h = r.step
    a = epidemic(x, free, r)
    b = epidemic(probe(x, h / 2, a), free, r)
    c = epidemic(probe(x, h / 2, b), free, r)
    d = epidemic(probe(x, h, c), free, r)
    infected = x[INFECTED] + blend(INFECTED, h, a, b, c, d)
    after = (
        x[SUSCEPTIBLE] + blend(SUSCEPTIBLE, h, a, b, c, d),
        x[EXPOSED] + blend(EXPOSED, h, a, b, c, d),
        infected,
        x[LIVING] + blend(LIVING, h, a, b, c, d),
        x[DEAD] + blend(DEAD, h, a, b, c, d),
        x[CASES] + blend(CASES, h, a, b, c, d),
        np.maximum(x[PEAK], infected),
    )
    return after, x[LIVING] + h / 6 * (a[LIVING] + (b[LIVING] + c[LIVING]))


def small_exp(z: Value) -> Value:
    return 1 + z * (1 + z * (1 / 2 + z / 6))


def step_economy(x: State, labour: Value, first: Value, mean: Value, last: Value, r: Rates) -> State:
    """∫y, k^α and k^(α−1) after a period, given N at its start, on average and at its end.

    y = k^α · labour      k'/k = s k^(α−1) · labour − δ − N'/N      labour = (1 − work_stopped · q)^(1−α)

    The economy does not act on the epidemic, and k moves about 1e-4 in a day. A midpoint rule on ln k
    over a whole period therefore matches RK4 on k at every step, for a fraction of the work.
    """
    h, alpha = r.step * r.period, r.capital_share
    output, product, yield_ = x
    growth = 2 * (last - first) / (last + first)
    growth = growth * (1 + growth * growth / 12)  # the change in ln N
    bend = 1 - 2 * mean / (last + first) - growth * growth / 12  # the mean of ln k, above its chord
    invested = h * r.investment * labour * yield_
    rise = invested - h * r.depreciation - growth
    rise = rise + (alpha - 1) * invested * (rise / 2 + bend)  # the change in ln k
    bend = bend - (alpha - 1) * invested * rise / 12
    after = product * small_exp(alpha * rise)
    mean_product = (product + after) / 2 * (1 + alpha * (bend - alpha * rise * rise / 12))
    return output + h * labour * mean_product, after, yield_ * small_exp((alpha - 1) * rise)
