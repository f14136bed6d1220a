"""A containment path beside none: curves, totals and warnings."""

import math
from typing import Any, NamedTuple

import numpy as np

from language.messages import Message, Notice, say, warn
from language.phrases import lives
from models.framework.results import Floats, ModelError, Scalar, Scenario, columns
from models.macro.equations import Economy
from models.macro.equilibrium import Path
from models.macro.inputs import Calibration
from models.macro.regions import REGIONS


class Comparison(NamedTuple):
    scenarios: list[Scenario]
    figures: dict[str, Any]
    effect: Message
    warnings: list[Notice]


def compare(inputs: Calibration, p: Economy, baseline: Path, policy: Path) -> Comparison:
    before, after = describe_run("baseline", inputs, p, baseline), describe_run("policy", inputs, p, policy)
    gain = policy.welfare_gap - baseline.welfare_gap
    saved = figure(before, "deaths_persons") - figure(after, "deaths_persons")
    income, hours = inputs.number("weekly_income"), inputs.number("weekly_hours")
    figures = {
        "welfare_gain": gain,
        "consumption_equivalent": consumption_equivalent(gain, p),
        "lives_saved": saved,
        "peak_rate": after.summary["peak_rate"],
        "peak_rate_week": after.summary["peak_rate_week"],
        "value_of_life": p.healthy_value * income,
        "pi1": p.by_consumption / income**2,
        "pi2": p.by_work / hours**2,
        "pi3": p.by_chance,
        "congestion": p.congestion,
        "residual": max(baseline.residual, policy.residual),
    }
    values = {
        "lives": lives(abs(saved)),
        "after": figure(after, "consumption_trough"),
        "before": figure(before, "consumption_trough"),
    }
    effect = (
        say(
            "This containment saves {lives}, and consumption at its lowest is {after:change} against {before:change} "
            "without it.",
            **values,
        )
        if saved >= 0
        else say(
            "This containment costs {lives}, and consumption at its lowest is {after:change} against {before:change} "
            "without it.",
            **values,
        )
    )
    return Comparison([before, after], figures, effect, warn_of_run(inputs, policy))


def figure(scenario: Scenario, name: str) -> float:
    return float(scenario.summary[name] or 0)


def consumption_equivalent(gain: float, p: Economy) -> float:
    return math.expm1((1 - p.discount) * gain)


def describe_run(name: str, inputs: Calibration, p: Economy, path: Path) -> Scenario:
    s, i, r, w = path.susceptible, path.infected, path.recovered, path.conduct
    if (idle := np.flatnonzero(w["ns"] < 0)).size:
        raise ModelError(
            f"In the run “{name}”, the susceptible would work negative hours in week {idle[0]}, which the model "
            "cannot describe. Try a lower attack_rate, fatality or containment rate."
        )
    dying = w["death"] * i
    series = {
        "susceptible": s,
        "infected": i,
        "recovered": r,
        "dead": np.concatenate([[0], np.cumsum(dying[:-1])]),
        "consumption": s * w["cs"] + i * w["ci"] + r * w["cr"] - 1,
        "hours": s * w["ns"] + i * p.productivity * w["ni"] + r * w["nr"] - 1,
        "containment": path.rates,
        "fatality": w["death"] / inputs.removal,
    }
    steady = (1 - p.seed) * p.healthy_value + p.seed * p.infected_value
    summary = {"welfare": steady + path.welfare_gap} | summarise(
        series, inputs.number("population"), inputs.totals_week
    )
    return Scenario(name=name, summary=summary, series=columns(week=np.arange(len(s)), **series))


def summarise(series: dict[str, Floats], population: float, totals_week: int | None) -> dict[str, Scalar]:
    week = -1 if totals_week is None else totals_week
    shares = {
        "peak_infected": series["infected"].max(),
        "cases": series["recovered"][week] + series["dead"][week],
        "deaths": series["dead"][week],
    }
    return {
        **shares,
        **{f"{name}_persons": share * population for name, share in shares.items()},
        "peak_week": int(series["infected"].argmax()),
        "peak_fatality": series["fatality"].max(),
        "consumption_trough": series["consumption"].min(),
        "trough_week": int(series["consumption"].argmin()),
        "first_rate": series["containment"][0],
        "peak_rate": series["containment"].max(),
        "peak_rate_week": int(series["containment"].argmax()),
    }


def warn_of_run(inputs: Calibration, policy: Path) -> list[Notice]:
    region = REGIONS[inputs.region]
    warnings = list(region.warnings) if inputs.shares == region.inputs.get("shares") else []
    if policy.infected[-1] > 0.01 * policy.infected.max():
        warnings.append(
            warn(
                "epidemic_unfinished",
                "The epidemic is not over in week {week}, where the model takes it to end: "
                "the policy may only postpone it. Try a longer horizon_weeks.",
                week=inputs.horizon_weeks,
            )
        )
    return warnings
