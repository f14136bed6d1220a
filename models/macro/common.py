"""`common-policy`: one containment path for several regions, and what each loses by it."""

from typing import Any, NamedTuple

import numpy as np

from language.messages import Message, Notice, in_turn, say
from language.phrases import lives
from models.framework.process import Progress
from models.framework.results import Findings, Scenario, columns, table_of
from models.macro import report
from models.macro.calibration import calibrate
from models.macro.equilibrium import Equilibrium, Path
from models.macro.inputs import CommonInputs, Member
from models.macro.planner import describe_plan, optimise, warn_on_bounds
from models.macro.summaries import CommonSummary


class Region(NamedTuple):
    member: Member
    weight: float
    equilibrium: Equilibrium
    paths: dict[str, Path]  # baseline, own and common

    def describe(self, policy: str) -> Scenario:
        return report.describe_run(
            f"{self.member.name} {policy}", self.member, self.equilibrium.economy, self.paths[policy]
        )


def run(inputs: CommonInputs, progress: Progress) -> Findings[CommonSummary]:
    def stage(number: int) -> Progress:
        return lambda part, note: progress((number + part) / (len(inputs.regions) + 1), note)

    regions = [_solve_alone(inputs, member, stage(number)) for number, member in enumerate(inputs.regions)]
    start = np.sum([region.weight * region.paths["own"].rates for region in regions], axis=0)
    plan = optimise([(region.weight, region.equilibrium) for region in regions], inputs, stage(len(regions)), start)
    for region in regions:
        region.paths["common"] = region.equilibrium.path
        if region.paths["common"].welfare_gap > region.paths["own"].welfare_gap + 1e-9:  # that was a local optimum
            optimise([(1, region.equilibrium)], inputs, stage(len(regions)), plan.rates)
            region.paths["own"] = region.equilibrium.path
    runs = [{policy: region.describe(policy) for policy in region.paths} for region in regions]
    rows = [_row(region, each) for region, each in zip(regions, runs, strict=True)]
    baseline, policy = (
        _pool(name, inputs, regions, [each[kind] for each in runs])
        for name, kind in (("baseline", "baseline"), ("policy", "common"))
    )
    saved, extra = (sum(row[name] for row in rows) for name in ("lives_saved", "extra_deaths"))
    summary = CommonSummary(
        answer=in_turn(describe_plan(plan, inputs), _describe_effect(saved, extra)),
        welfare_gain=report.figure(policy, "welfare") - report.figure(baseline, "welfare"),
        welfare_given_up=sum(row["weight"] * row["welfare_loss"] for row in rows),
        lives_saved=saved,
        extra_deaths=extra,
        peak_rate=plan.rates.max(),
        peak_rate_week=int(plan.rates.argmax()),
        converged=True,
        iterations=plan.iterations,
        projected_gradient=plan.projected_gradient,
        residual=max(path.residual for region in regions for path in region.paths.values()),
    )
    warnings = [
        Notice(code, say("{region}: {warning}", region=each.member.name, warning=text))
        for each in regions
        for code, text in report.warn_of_run(each.member, each.paths["common"])
    ]
    scenarios = [baseline, policy, *(each[kind] for each in runs for kind in ("own", "common"))]
    return Findings(
        summary=summary,
        scenarios=scenarios,
        tables={"regions": table_of(rows)},
        warnings=warnings + warn_on_bounds(plan, inputs),
    )


def _describe_effect(saved: float, extra: float) -> Message:
    return in_turn(
        say("Applied everywhere, that saves {lives}.", lives=lives(saved))
        if saved >= 0
        else say("Applied everywhere, that costs {lives}.", lives=lives(-saved)),
        say("Each region's own optimum would save {lives} more.", lives=lives(extra))
        if extra >= 0
        else say("Each region's own optimum would cost {lives} more.", lives=lives(-extra)),
    )


def _solve_alone(inputs: CommonInputs, member: Member, progress: Progress) -> Region:
    equilibrium = Equilibrium(calibrate(member), inputs.horizon_weeks)
    baseline = equilibrium.path
    optimise([(1, equilibrium)], inputs, progress)
    weight = member.number("population") / inputs.population
    return Region(member, weight, equilibrium, {"baseline": baseline, "own": equilibrium.path})


def _row(region: Region, runs: dict[str, Scenario]) -> dict[str, Any]:
    deaths, troughs = (
        {policy: report.figure(run, name) for policy, run in runs.items()}
        for name in ("deaths_persons", "consumption_trough")
    )
    loss = max(region.paths["own"].welfare_gap - region.paths["common"].welfare_gap, 0)
    return {
        "region": region.member.name,
        "weight": region.weight,
        **{f"deaths_{policy}": value for policy, value in deaths.items()},
        "lives_saved": deaths["baseline"] - deaths["common"],
        "extra_deaths": deaths["common"] - deaths["own"],
        **{f"trough_{policy}": value for policy, value in troughs.items()},
        "extra_recession": troughs["own"] - troughs["common"],
        "welfare_gain": region.paths["common"].welfare_gap - region.paths["baseline"].welfare_gap,
        "welfare_loss": loss,
        "consumption_equivalent_loss": report.consumption_equivalent(loss, region.equilibrium.economy),
    }


def _pool(name: str, inputs: CommonInputs, regions: list[Region], runs: list[Scenario]) -> Scenario:
    """All the regions as one, weighted by population."""
    weights = np.array([region.weight for region in regions])
    series = {
        key: weights @ [run.series[key] for run in runs] for key in runs[0].series if key not in ("week", "containment")
    }
    series["containment"] = np.array(runs[0].series["containment"])
    welfare = float(weights @ [report.figure(run, "welfare") for run in runs])
    summary = {"welfare": welfare} | report.summarise(series, inputs.population, inputs.totals_week)
    return Scenario(name=name, summary=summary, series=columns(week=runs[0].series["week"], **series))
