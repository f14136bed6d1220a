"""A sweep's response curves: one panel for each varied input and each of the process's main figures."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from language.messages import say
from models.framework import charts
from models.framework.charts import Axis, Json, Panel, Pen
from models.framework.inputs import label_of
from models.framework.process import Process
from models.framework.results import rows_of
from models.macro.figures import TAX

MAX_PANELS = 32
MAX_LINES = len(charts.PALETTE)
RUNS = Pen(say("Runs"), charts.BLUE)


def draw(targets: Mapping[str, Process], result: Json) -> list[Panel]:
    inputs = result["provenance"]["inputs"]
    target, names = targets[inputs["process"]], list(inputs["vary"])
    rows = [row for row in rows_of(result["tables"]["runs"]) if row["status"] == "successful"]
    responses = list(target.responses)[: max(MAX_PANELS // len(names), 1)]
    panels = []
    for name in names:
        others = [other for other in names if other != name] if inputs["mode"] == "grid" else []
        if varied := [row for row in rows if name in row["varied"].split(", ")]:
            panels += [_response(target, name, others, response, varied) for response in responses]
    return panels + _curves(result)


def _curves(result: Json) -> list[Panel]:
    """Each run's course, where the runs are few and share a clock."""
    runs = charts.numbered_runs(result)
    if len({str(charts.timeline(series)[0].title) for _, series in runs}) != 1:
        return []
    first = runs[0][1]
    shown = {
        "infected": (say("Infected in each run"), charts.PERSONS if "cases" in first else charts.POPULATION),
        "containment": (say("Containment in each run"), TAX),
    }
    return [charts.over_time(title, axis, key, runs) for key, (title, axis) in shown.items() if key in first]


def _response(target: Process, name: str, others: list[str], response: str, rows: list[Json]) -> Panel:
    """In a grid, a line for each setting of the other inputs, if there are few."""
    numeric = all(isinstance(row[name], int | float) for row in rows)
    column = f"result_{response}" if f"result_{response}" in rows[0] else response
    groups = defaultdict[str, list[tuple[Any, Any]]](list)
    for row in sorted(rows, key=lambda row: row[name] if numeric else 0):
        label = ", ".join(f"{other}={row[other]}" for other in others)
        groups[label[:100]].append((row[name] if numeric else str(row[name]), row.get(column)))
    if len(groups) > MAX_LINES:
        xs, ys = zip(*(point for each in groups.values() for point in each), strict=True)
        traces = [charts.dots(RUNS, xs, ys)]
    elif not numeric and not others:
        traces = [charts.bars(RUNS, *zip(*groups[""], strict=True))]
    else:
        traces = [
            charts.line(
                Pen.numbered(label or RUNS.name, number),
                [x for x, _ in points],
                [y for _, y in points],
                "lines+markers",
            )
            for number, (label, points) in enumerate(groups.items())
        ]
    x = Axis(label_of(target.inputs, name), kind="linear" if numeric else "category")
    return Panel(f"{response}/{name}", f"{response} by {name}", x, target.responses[response], traces)
