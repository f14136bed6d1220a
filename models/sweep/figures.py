"""A sweep's response curves: one panel for each varied input and each of the process's main figures."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from language.messages import say
from models.contract.process import Process
from models.display import charts
from models.display.charts import Axis, Json, Panel, Pen
from models.display.labels import COLUMNS
from models.display.tables import rows_of
from models.display.terms import Term, term_at
from models.macro.figures import TAX
from models.sweep.inputs import cell_of
from models.sweep.labels import write_cell

MAX_PANELS = 32
MAX_LABEL = 100
MAX_TICK = 30
MAX_LINES = len(charts.PALETTE)
RUNS = Pen(say("Runs"), charts.BLUE)

Lines = Mapping[str, list[tuple[Any, Json]]]  # by label, each run with its place on the axis


def draw(targets: Mapping[str, Process], result: Json) -> list[Panel]:
    inputs = result["provenance"]["inputs"]
    target = targets[inputs["process"]]
    varied = {name: term_at(target.inputs, name) for name in inputs["vary"]}
    rows = [row for row in rows_of(result["tables"]["runs"]) if row["status"] == "successful"]
    responses = stored_responses(target, rows)[: max(MAX_PANELS // len(varied), 1)]
    panels = []
    for name, term in varied.items():
        others = [other for other in varied if other != name and inputs["mode"] == "grid"]
        if own := [row for row in rows if name in row["varied"].split(", ")]:
            lines = _lines(target, inputs["vary"], name, others, own)
            panels += [_response(target, name, term, response, lines) for response in responses]
    return panels + _curves(target, result, rows)


def response_term(target: Process, name: str) -> Term:
    """A figure of the summary, or else of one scenario's."""
    axis = target.responses[name]
    if name in target.summary.model_fields:
        return term_at(target.summary, name)
    return COLUMNS.get(name.partition("_")[2], Term(axis.title))


def column_of(response: str, row: Json) -> str:
    return f"result_{response}" if f"result_{response}" in row else response


def stored_responses(target: Process, rows: list[Json]) -> list[str]:
    """The main figures, less any that the release which stored these runs did not compute."""
    return [name for name in target.responses if any(column_of(name, row) in row for row in rows[:1])]


def describe_run(target: Process, result: Json, row: Json) -> str:
    vary = result["provenance"]["inputs"]["vary"]
    return _describe(target, vary, [name for name in vary if name in row["varied"].split(", ")], row)


def setting(target: Process, vary: Json, name: str, cell: Any, briefly: bool = True) -> str:
    """A long one has a number, its place among the values tried, which stands for it where there is little room."""
    text = write_cell(target.inputs, name, cell)
    if len(text) <= MAX_TICK or text == str(term_at(target.inputs, name).choices.get(cell)):
        return text
    if cell not in (tried := [*map(cell_of, vary[name])]):
        return text[:MAX_LABEL]
    return f"#{tried.index(cell) + 1}" + ("" if briefly else f" {text[:MAX_LABEL]}")


def _describe(target: Process, vary: Json, names: list[str], row: Json) -> str:
    values = {name: setting(target, vary, name, row[name], briefly=False) for name in names}
    return "; ".join(f"{term_at(target.inputs, name).label}: {value}" for name, value in values.items())


def _curves(target: Process, result: Json, rows: list[Json]) -> list[Panel]:
    """Each run's course, where the runs are few and share a clock."""
    runs = [
        (Pen.numbered(describe_run(target, result, row), number), scenario["series"])
        for number, (row, scenario) in enumerate(zip(rows, result["scenarios"], strict=False))
    ]
    if len({str(charts.timeline(series)[0].title) for _, series in runs}) != 1:
        return []
    first = runs[0][1]
    shown = {
        "infected": (say("Infected in each run"), charts.PERSONS if "cases" in first else charts.POPULATION),
        "containment": (say("Containment in each run"), TAX),
    }
    return [charts.over_time(title, axis, key, runs) for key, (title, axis) in shown.items() if key in first]


def _lines(target: Process, vary: Json, name: str, others: list[str], rows: list[Json]) -> Lines:
    """In a grid, there is one for each setting of the other inputs."""
    numeric, lines = (
        all(type(row[name]) in (int, float) for row in rows),
        defaultdict[str, list[tuple[Any, Json]]](list),
    )
    for row in sorted(rows, key=lambda row: row[name] if numeric else 0):
        x = row[name] if numeric else setting(target, vary, name, row[name])
        lines[_describe(target, vary, others, row)].append((x, row))
    return lines


def _response(target: Process, name: str, term: Term, response: str, lines: Lines) -> Panel:
    points = {
        label: ([x for x, _ in line], [row.get(column_of(response, row)) for _, row in line])
        for label, line in lines.items()
    }
    xs, ys = ([value for pair in points.values() for value in pair[side]] for side in (0, 1))
    named = isinstance(xs[0], str)
    if len(points) > MAX_LINES:
        traces = [charts.dots(RUNS, xs, ys)]
    elif named and "" in points:
        traces = [charts.bars(RUNS, xs, ys)]
    else:
        traces = [
            charts.line(Pen.numbered(label or RUNS.name, number), *pair, "lines+markers")
            for number, (label, pair) in enumerate(points.items())
        ]
    x = Axis(term.label, kind="category") if named else Axis.of(term)
    title = say("{figure}, by {input}", figure=response_term(target, response).label, input=term.in_sentence)
    return Panel(f"{response}/{name}", title, x, target.responses[response], traces)
