"""A policy beside doing nothing: curves, scores and warnings."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from language.messages import Notice, warn
from language.phrases import days
from models.framework.results import Floats, Scenario, columns, dates_from
from models.pulse import equations as eq
from models.pulse.inputs import BURDENS, Epidemic, Pulse, Study
from models.pulse.system import Scores, System, score, totals_of


class Comparison(NamedTuple):
    scenarios: list[Scenario]
    scores: dict[str, Any]
    effect: dict[str, Any]  # values for the answer
    warnings: list[Notice]


def isolation_by_day(pulses: Sequence[Pulse], horizon: int) -> Floats:
    isolation = np.zeros(horizon + 1)
    for pulse in pulses:
        span = slice(pulse.start, min(pulse.start + pulse.duration, horizon))
        isolation[span] = np.maximum(isolation[span], pulse.intensity)
    return isolation


def trace_policies(inputs: Epidemic, policies: Sequence[Sequence[Pulse]]) -> tuple[Floats, Floats]:
    """States [day, row, policy] and isolation [day, policy]."""
    isolation = np.stack([isolation_by_day(pulses, inputs.horizon_days) for pulses in policies], axis=1)
    return System(inputs).trace(isolation), isolation


def compare(inputs: Study, pulses: Sequence[Pulse], first_date: date | None) -> Comparison:
    states, isolation = trace_policies(inputs, [[], pulses])
    without, with_policy = totals_of(states[-1, :, 0]), totals_of(states[-1, :, 1])
    scores = score(with_policy, without, inputs)
    plain = score(with_policy, without, inputs.model_copy(update={"relative_to": "baseline"}))
    scenarios = [
        describe_run(name, inputs, states[:, :, lane], isolation[:, lane], first_date)
        for lane, name in enumerate(("baseline", "policy"))
    ]
    annual = scores.output_change * inputs.horizon_days / eq.DAYS_A_YEAR
    return Comparison(
        scenarios,
        scores._asdict() | {"annual_output_change": annual},
        _describe_effect(inputs, plain),
        _warn_if_unfinished(inputs, states[-1, :, 1]),
    )


def curves(inputs: Epidemic, states: Floats, isolation: Floats) -> dict[str, Floats]:
    """Named series from states [day, row]."""
    s, e, i, living = states[:, :4].T
    relative_output = states[:, eq.PRODUCT] * System(inputs).labour(isolation)
    alpha = inputs.capital_share
    steady_output = (inputs.saving_rate / inputs.break_even_investment) ** (alpha / (1 - alpha))
    return {
        "susceptible": s,
        "exposed": e,
        "infected": i,
        "recovered": np.maximum(living - s - e - i, 0),
        "dead": states[:, eq.DEAD],
        "icu_demand": inputs.icu_share * i,
        "isolation": isolation,
        "output": steady_output * relative_output,
        "relative_output": relative_output,
    }


def describe_run(name: str, inputs: Epidemic, states: Floats, isolation: Floats, first_date: date | None) -> Scenario:
    series, totals = curves(inputs, states, isolation), totals_of(states[-1])
    summary = {
        "infected": totals.infected,
        "deaths": totals.deaths,
        "peak": totals.peak,
        "peak_day": int(series["infected"].argmax()),
        "peak_icu_demand": inputs.icu_share * totals.peak,
        "days_over_icu_capacity": int((series["icu_demand"] > inputs.icu_beds_per_100k / 100_000).sum()),
    }
    return Scenario(
        name=name,
        summary=summary,
        series=columns(day=np.arange(len(states)), **dates_from(first_date, len(states)), **series),
    )


def _describe_effect(inputs: Study, scores: Scores) -> dict[str, Any]:
    changes = {"gain": -scores.burden_change, "cost": -scores.output_change}
    return {"burden": BURDENS[inputs.burden], "horizon": days(inputs.horizon_days), **changes, **scores._asdict()}


def _warn_if_unfinished(inputs: Epidemic, last: Floats) -> list[Notice]:
    infected, at_risk = last[eq.INFECTED], last[eq.SUSCEPTIBLE] + last[eq.EXPOSED]
    can_grow = inputs.transmission_rate * at_risk > inputs.recovery_rate
    if infected > 0.01 * last[eq.PEAK] or (infected > 0 and can_grow):
        return [
            warn(
                "epidemic_unfinished",
                "The epidemic is not over on day {day}, and what follows is not counted: "
                "a pulse may only postpone it. Try a longer horizon_days.",
                day=inputs.horizon_days,
            )
        ]
    return []
