"""`seir`: scenarios side by side."""

from typing import Any

import numpy as np

from language.messages import Message, Notice, say, warn
from models.framework.process import Progress
from models.framework.results import Findings, Scenario, change, columns, dates_from, table_of
from models.seir.inputs import Course, SeirInputs
from models.seir.summaries import SeirSummary
from models.seir.timeline import Timeline, simulate

COMPARTMENTS = ("susceptible", "exposed", "infected", "recovered")
COMPARED = ("peak_infected", "peak_day", "peak_exposed", "final_size", "overtake_day", "herd_immunity_threshold")


def run(inputs: SeirInputs, progress: Progress) -> Findings[SeirSummary]:
    scenarios: list[Scenario] = []
    switches, warnings = [], []
    for number, (name, course) in enumerate((courses := inputs.courses()).items()):
        progress(number / len(courses), "Simulating")
        timeline = simulate(course)
        summary = _summarise(course, timeline)
        summary |= _against(summary, scenarios[0].summary if scenarios else summary)
        scenarios.append(Scenario(name=name, summary=summary, series=_series(course, timeline)))
        switches += [{"scenario": name} | switch._asdict() for switch in timeline.switches]
        warnings += _warn(name, course, timeline)
    tables = {"comparison": table_of([{"scenario": each.name} | each.summary for each in scenarios])}
    if switches:
        tables["switches"] = table_of(switches)
    summary = scenarios[-1].summary | {"answer": _answer(inputs, scenarios)}
    summary["peak_delay_days"] = summary["peak_day_difference"]
    return Findings(summary=SeirSummary.model_validate(summary), scenarios=scenarios, tables=tables, warnings=warnings)


def _series(course: Course, timeline: Timeline) -> dict[str, list[Any]]:
    days = np.arange(course.horizon_days + 1)
    shares = dict(zip(COMPARTMENTS, timeline.people, strict=True))
    persons = {f"{name}_persons": share * course.population for name, share in shares.items() if course.population}
    dates = dates_from(course.start_date, len(days))
    return columns(day=days, **dates, **shares, contact_multiplier=timeline.multiplier, **persons)


def _summarise(course: Course, timeline: Timeline) -> dict[str, Any]:
    s, e, i, r = timeline.people
    r0 = course.beta / course.recovery_rate
    shares = {"peak_infected": i.max(), "peak_exposed": e.max(), "final_size": s[0] - s[-1] + e[0] + i[0]}
    summary = shares | {
        "peak_day": int(i.argmax()),
        "final_susceptible": s[-1],
        "overtake_day": int((r > s).argmax()) if (r > s).any() else None,
        "transmission_rate": course.beta,
        "r0": r0,
        "herd_immunity_threshold": 1 - 1 / max(r0, 1),
    }
    if course.start_date:
        summary["peak_date"] = dates_from(course.start_date, len(i))["date"][i.argmax()]
    return summary | {
        f"{name}_persons": share * course.population for name, share in shares.items() if course.population
    }


def _against(summary: dict[str, Any], first: dict[str, Any]) -> dict[str, Any]:
    names = [*COMPARED, *(name for name in summary if name.endswith("_persons"))]
    differences = {
        f"{name}_difference": None if None in (summary[name], first.get(name)) else summary[name] - first[name]
        for name in names
    }
    return differences | {
        "peak_change": change(summary["peak_infected"], first["peak_infected"]),
        "final_size_change": change(summary["final_size"], first["final_size"]),
    }


def _answer(inputs: SeirInputs, scenarios: list[Scenario]) -> Message:
    values = scenarios[-1].summary | {
        "horizon": inputs.horizon_days,
        "last": scenarios[-1].name,
        "first": scenarios[0].name,
    }
    if len(scenarios) == 1 or not (inputs.scenarios or inputs.interventions):
        return say(
            "Infections peak at {peak_infected:percent} on day {peak_day}, and {final_size:percent} of people are "
            "infected by day {horizon}.",
            **values,
        )
    if inputs.scenarios:
        return say(
            "Under “{last}”, infections peak at {peak_infected:percent} on day {peak_day}, and {final_size:percent} "
            "of people "
            "are infected by day {horizon}; against “{first}” that changes the peak by {peak_change:change}.",
            **values,
        )
    return say(
        "With the interventions, infections peak at {peak_infected:percent} on day {peak_day}, and "
        "{final_size:percent} of people "
        "are infected by day {horizon}; that changes the peak by {peak_change:change}.",
        **values,
    )


def _warn(name: str, course: Course, timeline: Timeline) -> list[Notice]:
    used = {switch.intervention for switch in timeline.switches}
    warnings = [
        warn(
            "measure_idle",
            "In “{name}”, intervention {number} never takes effect before the horizon.",
            name=name,
            number=number,
        )
        for number in range(len(course.interventions))
        if number not in used
    ]
    if timeline.people[2, -1] > 0.05 * timeline.people[2].max():
        warnings.append(
            warn(
                "epidemic_unfinished",
                "In “{name}”, the epidemic is not over on day {day}; its final size will grow.",
                name=name,
                day=course.horizon_days,
            )
        )
    return warnings
