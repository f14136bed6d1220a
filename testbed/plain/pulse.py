"""The pulse model as the equations print it (R and k are states), every pulse from day 0."""

import numpy as np
from scipy.integrate import solve_ivp


def rates(x, q, labour, p, xp=np):
    """Derivatives of S, I, R, k, D, cases and ∫y, and last of E where exposure is a flow."""
    s, i, r, k = x[:4]
    flow = p.exposure == "flow"
    e = x[7] if flow else 0.0
    need = p.icu_share * i
    dying = p.death_rate * (need + (p.excess_lethality - 1) * xp.maximum(need - p.icu_beds_per_100k / 1e5, 0))
    new = p.transmission_rate * (e if flow else (1 - q) * s) * i
    n, mu = p.growth_rate / 360, p.natural_death_rate / 360
    living = s + e + i + r
    y = k**p.capital_share * labour
    common = [
        p.waning_rate * r + n * living - mu * s - ((1 - q) * s if flow else new),
        new - (p.recovery_rate + mu) * i - dying,
        p.recovery_rate * i - (mu + p.waning_rate) * r,
        (p.saving_rate * y - p.depreciation_rate * k) / 360 - (n - mu - dying / living) * k,
        dying,
        new,
        y,
    ]
    return [*common, (1 - q) * s - new - mu * e] if flow else common


def first_state(p):
    k = (p.saving_rate / (p.depreciation_rate + p.growth_rate - p.natural_death_rate)) ** (1 / (1 - p.capital_share))
    state = [1 - p.initial_infected - p.initial_recovered, p.initial_infected, p.initial_recovered, k, 0.0]
    return [*state, p.initial_infected, 0.0] + [0.0] * (p.exposure == "flow")


def labour_of(q, p):
    return (1 - p.work_stopped * q) ** (1 - p.capital_share)


def rk4(x, q, labour, p, xp=np):
    h = 1 / p.steps_per_day
    a = rates(x, q, labour, p, xp)
    b = rates([v + h / 2 * k for v, k in zip(x[:4], a, strict=False)] + _rest(x, a, h / 2), q, labour, p, xp)
    c = rates([v + h / 2 * k for v, k in zip(x[:4], b, strict=False)] + _rest(x, b, h / 2), q, labour, p, xp)
    d = rates([v + h * k for v, k in zip(x[:4], c, strict=False)] + _rest(x, c, h), q, labour, p, xp)
    return [v + h / 6 * (ka + 2 * (kb + kc) + kd) for v, ka, kb, kc, kd in zip(x, a, b, c, d, strict=True)]


def _rest(x, k, h):
    """The counters do not feed back, so the stages skip them."""
    return [None, None, None, x[7] + h * k[7]] if len(x) > 7 else []


def all_pulses(p):
    """Start, duration and intensity of each pulse, and of no pulse at the end."""
    axes = np.meshgrid(p.first_days.values(), p.durations.values(), p.intensities.values(), indexing="ij")
    return [np.append(axis.ravel(), 0.0) for axis in axes]


def brute_force(p, more_days=0):
    """Totals of every pulse by vectorised RK4; the last is no pulse. Only the epidemic goes on for `more_days`."""
    start, duration, intensity = all_pulses(p)
    x = [np.full(start.size, value) for value in first_state(p)]
    peak = x[1]
    for day in range(p.horizon_days + more_days):
        q = np.where((start <= day) & (day < np.minimum(start + duration, p.horizon_days)), intensity, 0.0)
        labour = labour_of(q, p)
        for _ in range(p.steps_per_day):
            x = rk4(x, q, labour, p)
            peak = np.maximum(peak, x[1])
        if day < p.horizon_days:
            output = x[6]
    return {"deaths": x[4], "infected": x[5], "output": output, "peak": peak}


def objectives(totals, p):
    burden, unchecked = totals[p.burden][:-1], totals[p.burden][-1]
    divisor = unchecked if p.relative_to == "baseline" else burden
    burden_change = (burden - unchecked) / divisor if unchecked > 0 else 0.0
    return p.health_weight * burden_change - (totals["output"][:-1] / totals["output"][-1] - 1)


def integrate(p, isolation):
    """Daily states by SciPy's adaptive integrator, for one share isolated a day."""
    states = [np.array(first_state(p))]
    for q in isolation:
        day = solve_ivp(
            lambda _, x, q=q: rates(x, q, labour_of(q, p), p), (0, 1), states[-1], "DOP853", rtol=1e-10, atol=1e-15
        )
        states.append(day.y[:, -1])
    names = ["susceptible", "infected", "recovered", "capital", "dead", "cases", "total_output", "exposed"]
    return dict(zip(names, np.array(states).T, strict=False))
