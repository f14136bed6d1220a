"""The SIR-macro equations in their own units, as the paper prints them, solved by a dense root finder."""

from types import SimpleNamespace

import numpy as np
from scipy.optimize import root


def parameters(inputs, summary):
    """From a result's resolved inputs and its π and κ."""
    n, c = inputs["weekly_hours"], inputs["weekly_income"]
    pd = 7 * inputs["fatality"] / inputs["infection_days"]
    return SimpleNamespace(
        n=n, c=c, a=c / n, theta=1 / n**2, beta=inputs["annual_discount"] ** (1 / 52), pd=pd,
        pr=7 / inputs["infection_days"] - pd, phi=inputs["infected_productivity"],
        dv=inputs["vaccine_rate"], dc=inputs["treatment_rate"],
        eps=inputs["initial_infected"] / inputs["population"],
        r0=inputs["initial_recovered"] / inputs["population"], d0=inputs["initial_dead"] / inputs["population"],
        ends=inputs["vaccine_ends_containment"],
        bonus=0 if inputs["value_of_life"] is None else
        inputs["value_of_life"] / c * (1 - inputs["annual_discount"] ** (1 / 52)) - np.log(c) + 0.5,
        pi1=summary["pi1"], pi2=summary["pi2"], pi3=summary["pi3"], kappa=summary["congestion"],
    )  # fmt: skip


def _evaluate(hours, mu, p):
    ns, ni, nr = hours.reshape(3, -1) * p.n
    ns = np.maximum(ns, 0)  # below zero, the unknown is the multiplier on n ≥ 0
    cr = p.a / ((1 + mu) * p.theta * nr)
    rebate = (1 + mu) * cr - p.a * nr
    cs, ci = (p.a * ns + rebate) / (1 + mu), (p.a * p.phi * ni + rebate) / (1 + mu)
    contact = p.pi1 * cs * ci + p.pi2 * ns * ni + p.pi3
    people = [(1 - p.eps - p.r0 - p.d0, p.eps, p.r0)]
    for b in contact[:-1]:
        s, i, r = people[-1]
        people.append((s - b * i * s, i + b * i * s - (p.pr + p.pd + p.kappa * i**2) * i, r + p.pr * i))
    s, i, r = np.array(people).T
    tau, pd = contact * i, p.pd + p.kappa * i**2

    def u(c, n):
        return np.log(c) - p.theta * n**2 / 2 + p.bonus

    us = ur = u(p.c, p.n) / (1 - p.beta)
    ui = u(p.phi * p.c, p.n) + p.beta * ((1 - p.dc) * p.pr + p.dc) * ur
    ui /= 1 - (1 - p.dc) * p.beta * (1 - p.pr - p.pd)
    cost, steady_i, steady_r = np.empty(len(mu)), ui, ur
    for t in reversed(range(len(mu))):
        cost[t] = (1 - p.dv) * p.beta * (ui - us)
        immune = steady_r if p.ends else ur
        us = u(cs[t], ns[t]) + p.beta * ((1 - p.dv) * ((1 - tau[t]) * us + tau[t] * ui) + p.dv * immune)
        if p.ends:
            ui, ur = (1 - p.dv) * ui + p.dv * steady_i, (1 - p.dv) * ur + p.dv * steady_r
        ui = u(ci[t], ni[t]) + p.beta * ((1 - p.dc) * ((1 - p.pr - pd[t]) * ui + p.pr * ur) + p.dc * ur)
        ur = u(cr[t], nr[t]) + p.beta * ur
    budget = (1 / cs + cost * p.pi1 * i * ci) / (1 + mu)
    consumption = s * cs + i * ci + r * cr
    errors = [
        p.n * (p.theta * ns - p.a * budget - cost * p.pi2 * i * ni) + np.minimum(hours[: len(mu)], 0),
        p.n * (p.theta * ni - p.phi * p.a / ((1 + mu) * ci)),
        (mu * consumption - rebate * (s + i + r)) / p.c,
    ]
    found = {
        "welfare": s[0] * us + i[0] * ui + r[0] * ur,
        "idle": ns == 0,
        "infected": i,
        "consumption": consumption / p.c - 1,
    }
    return np.concatenate(errors), found


def solve(mu, p, guess=None):
    mu = np.asarray(mu, dtype=float)
    solution = root(
        lambda hours: _evaluate(hours, mu, p)[0], np.ones(3 * len(mu)) if guess is None else guess, tol=1e-12
    )
    errors, found = _evaluate(solution.x, mu, p)
    assert np.abs(errors).max() < 1e-9
    return found


def expected_deaths(infected, p):
    """Sums over the week of the vaccine's arrival; the dying of a week needs that no cure has come by its end."""
    total, weeks = 0.0, len(infected)
    for arrival in range(weeks):
        ill = list(infected[: arrival + 1])
        while len(ill) < weeks:
            ill.append(ill[-1] * (1 - p.pr - p.pd - p.kappa * ill[-1] ** 2))
        ill = np.array(ill)
        deaths = np.sum((1 - p.dc) ** np.arange(1, weeks + 1) * (p.pd + p.kappa * ill**2) * ill)
        total += (1 - p.dv) ** arrival * (p.dv if arrival < weeks - 1 else 1) * deaths
    return total
