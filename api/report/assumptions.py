"""The report's list of inputs: those that the request set, and then the others."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from pydantic import BaseModel

from api.report.markup import Html, section, tag
from api.report.tables import pairs
from language.messages import Text, say
from models.columns import target_of
from models.contract.paths import value_at
from models.contract.process import Process
from models.display.charts import Json
from models.display.terms import Term, term_at
from models.sweep.labels import write_cell

MAX_ITEMS = 13  # of a list, that are spelled out
MAX_LETTERS = 600
RANGE = {"min", "max", "step", "values"}


class Row(NamedTuple):
    path: str
    label: Text
    value: str


def assumptions(process: Process, result: Json, given: Json) -> Html:
    inputs, target = result["provenance"]["inputs"], target_of(result)
    if target is process:
        used = {row.path: row.value for row in _rows(process.inputs, "", process.presentation.used(result))}
        rows = [_corrected(row, used.get(row.path)) for row in _rows(process.inputs, "", inputs)]
        own = [row for row in rows if value_at(given, row.path) is not None]
    else:
        rows = own = _of_sweep(process, target, inputs)
    groups = [
        (say("Set in the request"), own),
        (say("From defaults and presets"), [row for row in rows if row not in own]),
    ]
    lists = [(tag("h3", title), pairs((row.label, row.value) for row in rows)) for title, rows in groups if rows]
    return section(say("Assumptions"), lists)


def _corrected(row: Row, used: str | None) -> Row:
    if used is None:
        return row
    return row._replace(value=str(say("{used}, from the counts (first guess: {guess})", used=used, guess=row.value)))


def _of_sweep(process: Process, target: Process, inputs: Json) -> list[Row]:
    def tried(path: str, values: list[Any]) -> Row:
        term = term_at(target.inputs, path)
        cells = [write_cell(target.inputs, path, each) if isinstance(each, list | dict) else each for each in values]
        return Row(path, term.heading, _listed(term, cells))

    return [
        *_rows(process.inputs, "", {name: inputs[name] for name in ("process", "mode")}),
        *(tried(path, values) for path, values in inputs["vary"].items()),
        *_rows(target.inputs, "", inputs["inputs"]),
    ]


def _rows(model: type[BaseModel], prefix: str, values: Json) -> Iterator[Row]:
    for path, value in ((prefix + name, value) for name, value in values.items() if _is_set(value)):
        term = term_at(model, path)
        if isinstance(value, dict) and not value.keys() <= RANGE:
            yield from _rows(model, f"{path}.", value)
        elif isinstance(value, list) and isinstance(value[0], dict):
            yield from _items(model, path, value)
        else:
            yield Row(path, term.heading, _written(model, path, value))


def _items(model: type[BaseModel], path: str, items: list[Json]) -> Iterator[Row]:
    """A list of like items, such as the same measures in every period, is one row."""
    label = term_at(model, path).label
    if all(each == items[0] for each in items):
        name = say("{label} (each of {count})", label=label, count=len(items)) if items[1:] else label
        yield Row(path, name, _written(model, f"{path}.0", items[0]))
        return
    shared = {name: value for name, value in items[0].items() if all(each.get(name) == value for each in items)}
    if any(map(_is_set, shared.values())):
        yield Row(
            path, say("{label} (each of {count})", label=label, count=len(items)), _written(model, f"{path}.0", shared)
        )
    for number, item in enumerate(items[:MAX_ITEMS]):
        own = {name: value for name, value in item.items() if name not in shared}
        yield Row(path, term_at(model, f"{path}.{number}").label, _written(model, f"{path}.{number}", own))
    if items[MAX_ITEMS:]:
        yield Row(path, label, str(say("and {count} more", count=len(items) - MAX_ITEMS)))


def _written(model: type[BaseModel], path: str, value: Any) -> str:
    term = term_at(model, path)
    if isinstance(value, dict) and value.keys() <= RANGE and None not in (value.get("min"), value.get("max")):
        return _span(term._replace(unit=term.unit or term_at(model, f"{path}.min").unit), value)
    if isinstance(value, dict):
        members = {f"{path}.{name}": each for name, each in value.items() if _is_set(each)}
        return "; ".join(_member(model, *pair) for pair in members.items())
    if isinstance(value, list) and isinstance(value[0], dict):
        return " ".join(f"({_written(model, f'{path}.0', each)})" for each in value[:MAX_ITEMS]) + "…" * bool(
            value[MAX_ITEMS:]
        )
    return _listed(term, value if isinstance(value, list) else [value])


def _member(model: type[BaseModel], path: str, value: Any) -> str:
    name, written = str(term_at(model, path).heading).rpartition(" › ")[2], _written(model, path, value)
    return f"{name}: ({written})" if isinstance(value, dict) else f"{name}: {written}"


def _span(term: Term, ends: Json) -> str:
    low, high, step = (term.write_exactly(ends.get(name)) for name in ("min", "max", "step"))
    if ends.get("step") in (None, 1):
        return str(say("{low} to {high}", low=low, high=high))
    return str(say("{low} to {high}, in steps of {step}", low=low, high=high, step=step))


def _listed(term: Term, values: list[Any]) -> str:
    numbers = [each for each in values if type(each) in (int, float)]
    if values[MAX_ITEMS:] and numbers:
        low, high = term.write_exactly(min(numbers)), term.write_exactly(max(numbers))
        return str(say("{count} values, from {low} to {high}", count=len(values), low=low, high=high))
    text = "; ".join(
        f"[{_listed(term, each)}]" if isinstance(each, list) else term.write_exactly(each) for each in values
    )
    return text if len(text) <= MAX_LETTERS else f"{text[:MAX_LETTERS]}…"


def _is_set(value: Any) -> bool:
    return value not in (None, [], {})
