"""`stirm`: what one group's distancing has spared."""

from typing import Any

import numpy as np

from language.messages import Notice, say, warn
from language.phrases import days
from models.fit.diagnostics import diagnose
from models.fit.estimation import Fit
from models.fit.inputs import PARAMETERS
from models.fit.intervals import parameter_rows
from models.framework.process import Progress
from models.framework.results import Findings, Floats, Scenario, change, columns, dates_from, table_of
from models.stirm.equations import group_rates
from models.stirm.inputs import StirmInputs
from models.stirm.kernels import integrate
from models.stirm.summaries import StirmSummary

BAND_POINTS = 9
BANDED = ("infected", "cases", "dead")

Run = dict[str, Floats]


def run(inputs: StirmInputs, progress: Progress) -> Findings[StirmSummary]:
    if inputs.fit is None:
        return _compare(inputs)
    fit = Fit(inputs.fit, progress)
    values: dict[str, Any] = dict(zip(PARAMETERS, fit.parameters.tolist(), strict=True))
    findings = _compare(inputs.with_values(values))
    findings.tables["fit"] = table_of(parameter_rows(fit))
    findings.warnings[:0] = diagnose(fit)
    for scenario in findings.scenarios:
        scenario.series |= dates_from(inputs.fit.observations.first_date, inputs.horizon_days + 1)
    return findings


def _compare(inputs: StirmInputs) -> Findings[StirmSummary]:
    runs = _three_runs(inputs, inputs.ratio)
    band = {ratio: _three_runs(inputs, ratio) for ratio in np.linspace(*inputs.band, BAND_POINTS).round(12).tolist()}
    found = _reductions(runs)
    distanced, undistanced = group_rates(inputs.transmission_rate, inputs.distanced_share, inputs.ratio)
    summary = StirmSummary(
        answer=say(
            "Distancing by {share:share} of people lowers the peak by {peak_reduction:percent}, deaths by "
            "{death_reduction:percent} "
            "and cases by {case_reduction:percent} over {horizon}.",
            share=inputs.distanced_share,
            horizon=days(inputs.horizon_days),
            **found,
        ),
        contact_ratio=inputs.ratio,
        distanced_transmission_rate=distanced,
        undistanced_transmission_rate=undistanced,
        **found,
    )
    return Findings(
        summary=summary,
        scenarios=[_describe(name, each, [others[name] for others in band.values()]) for name, each in runs.items()],
        tables={"band": table_of([{"contact_ratio": ratio} | _reductions(each) for ratio, each in band.items()])},
        warnings=_warn(inputs, runs["pooled"]),
    )


def _three_runs(inputs: StirmInputs, ratio: float) -> dict[str, Run]:
    pooled = inputs.transmission_rate
    distanced, undistanced = group_rates(pooled, inputs.distanced_share, ratio)
    return {
        "pooled": _simulate(inputs, pooled, pooled),
        "two_group": _simulate(inputs, distanced, undistanced),
        "no_distancing": _simulate(inputs, undistanced, undistanced),
    }


def _simulate(inputs: StirmInputs, distanced: float, undistanced: float) -> Run:
    ill, well, dead = (
        n / inputs.population for n in (inputs.initial_infected, inputs.initial_recovered, inputs.initial_dead)
    )
    susceptible, share = max(1 - ill - well - dead, 0.0), inputs.distanced_share
    first = share * susceptible, (1 - share) * susceptible, ill, well, dead
    rates = distanced, undistanced, inputs.recovery_rate, inputs.death_rate
    s, t, i, r, m = inputs.population * integrate(first, rates, inputs.horizon_days, inputs.steps_per_day)
    return {"susceptible": s + t, "infected": i, "recovered": r, "dead": m, "cases": i + r + m}


def _totals(run: Run) -> dict[str, Any]:
    infected = run["infected"]
    return {
        "peak": infected.max(),
        "peak_day": int(infected.argmax()),
        "deaths": run["dead"][-1],
        "cases": run["cases"][-1],
    }


def _reductions(runs: dict[str, Run]) -> dict[str, Any]:
    unchecked, found = _totals(runs["no_distancing"]), {}
    for prefix, name in (("", "pooled"), ("two_group_", "two_group")):
        totals = _totals(runs[name])
        for label, key in (("peak", "peak"), ("death", "deaths"), ("case", "cases")):
            found[f"{prefix}{label}_reduction"] = 0 - change(totals[key], unchecked[key])
        found[f"{prefix}peak_delay_days"] = totals["peak_day"] - unchecked["peak_day"]
    return found


def _describe(name: str, run: Run, band: list[Run]) -> Scenario:
    edges = {
        f"{key}_{side}": pick([each[key] for each in band], axis=0)
        for key in BANDED
        for side, pick in (("low", np.min), ("high", np.max))
    }
    return Scenario(name=name, summary=_totals(run), series=columns(day=np.arange(len(run["dead"])), **run, **edges))


def _warn(inputs: StirmInputs, pooled: Run) -> list[Notice]:
    if pooled["infected"][-1] > 0.05 * pooled["infected"].max():
        return [
            warn(
                "epidemic_unfinished",
                "The epidemic is not over on day {day}: part of each reduction is only a delay.",
                day=inputs.horizon_days,
            )
        ]
    return []
