"""Turn the API names in a finished sentence into the labels that a person sees on the forms.

A sentence names a field as a program must write it: `icu_beds`, `work_stopped=0.8`, or in backticks where
the name is a plain word. Working on the text, and not on its message, serves what earlier releases stored too.
"""

import json
import re
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import zip_longest
from typing import Any

from pydantic import BaseModel

from language.messages import translate
from models.catalogue import PROCESSES
from models.columns import column_term, target_of, term_of
from models.display.charts import Json
from models.display.schemas import field_at
from models.display.tables import rows_of, table_of
from models.display.terms import NOTHING, Term, term_at
from models.sweep.labels import write_value

Models = Sequence[type[BaseModel]]

PROSE = ("answer", "headline", "error")  # the fields and columns that hold sentences
NAMING = ("parameter", "varied", "term")  # the columns whose cells name fields
_PYTHON = {"True": True, "False": False, "None": None}  # as a sweep's scenario names write them
_NAME = re.compile(
    r"""(?<!\w)'[^']*'(?!\w) | “[^”]*”  # what is quoted is the user's own
    | (?<![\w./=?&`-]) (?P<tick>`)? (?P<name>[a-z][a-z0-9]*(?:[_.-][a-z0-9]+)*)
      (?:=(?P<value>\[[^\]]*\]|\{[^}]*\}|"[^"]*"|[\w.+-]*\w))? (?(tick)`|(?![\w/@-]))""",
    re.VERBOSE,
)


def models_of(process_id: str | None) -> Models:
    """Where to look for a name: in this process, and then in the others, which it may run or recommend."""
    processes = sorted(PROCESSES.values(), key=lambda each: each.id != process_id)
    return [model for each in processes for model in (each.inputs, each.summary)]


def with_labels(text: str, models: Models, own: Collection[str] = ()) -> str:
    """In the language that is being spoken. The user's `own` names stay, as does any name that has no label."""

    def relabel(found: re.Match[str]) -> str:
        name, value = found["name"], found["value"]
        if found[0] == "null":
            return f"“{NOTHING}”"  # as a table shows it, and a list in a form takes it
        is_marked = name and name not in own and (found["tick"] or value or not name.isalnum())
        if not is_marked or not (term := _term(name, models)):
            return found[0]
        return f"“{term.label}”: {_written(name, value, models)}" if value else f"“{term.label}”"

    return _NAME.sub(relabel, text)


def result_with_labels(result: Json, of_upload: Models = ()) -> Json:
    """A stored result whose sentences are for a person. Its fields and figures are as they were.

    A warning about its data names the parameters `of_upload`, some of which are spelt like a process's inputs.
    """
    models, own = models_of(target_of(result).id), set(_own_names(result["provenance"]["inputs"]))

    def relabel(value: Any) -> Any:
        if isinstance(value, list):
            return [relabel(each) for each in value]
        return with_labels(value, models, own) if isinstance(value, str) else value

    def prose(fields: Json) -> Json:
        return fields | {name: relabel(fields[name]) for name in PROSE if name in fields}

    tables = {name: prose(table) for name, table in result["tables"].items()}
    warnings = [
        with_labels(text, [*of_upload, *models] if code.startswith("data_") else models, own)
        for text, code in zip_longest(result["warnings"], result.get("warning_codes", ()), fillvalue="")
    ]
    return result | {"summary": prose(result["summary"]), "warnings": warnings, "tables": tables}


def cells_with_labels(result: Json) -> Json:
    """Also where a cell or a sweep's scenario names fields. Charts and reports cannot be drawn from this."""
    target = target_of(result)
    models = models_of(target.id)

    def relabel(cell: Any) -> Any:
        if not isinstance(cell, str):
            return cell
        return ", ".join(
            str(term.label) if (term := _term(each, models)) else with_labels(each, models) for each in cell.split(", ")
        )

    tables = {
        name: table | {column: [*map(relabel, table[column])] for column in NAMING if column in table}
        for name, table in result["tables"].items()
    }
    if target.id == result["provenance"]["process"]:
        return result | {"tables": tables}
    if "effects" in tables:
        tables["effects"] = table_of([_effect_in_words(result, row, models) for row in rows_of(tables["effects"])])
    scenarios = [each | {"name": with_labels(each["name"], models)} for each in result["scenarios"]]
    return result | {"tables": tables, "scenarios": scenarios}


def _effect_in_words(result: Json, row: Json, models: Models) -> Json:
    """Each row has units of its own, which no column's heading can give."""
    name, response = row["input"], row["response"]
    varied = term_at(target_of(result).inputs, name)
    figure = column_term(result, "runs", f"result_{response}") or Term(response)
    return (
        row
        | {"input": str(varied.heading), "response": str(figure.heading)}
        | {"held": row["held"] and with_labels(row["held"], models)}
        | {key: figure.write(row[key]) for key in ("low", "high", "spread")}
        | {key: _written(name, row[key], models) for key in ("input_at_low", "input_at_high")}
    )


def _own_names(inputs: Any) -> Iterator[str]:
    for key, value in inputs.items() if isinstance(inputs, dict) else enumerate(inputs):
        if isinstance(value, dict | list):
            yield from _own_names(value)
        elif key in ("name", "dataset", "region"):
            yield value


def _term(name: str, models: Models) -> Term | None:
    """A field's, or else that of a process, of one of a field's choices, or of a column."""
    if name in PROCESSES:
        return Term(translate(PROCESSES[name].title))
    for model in models:
        if name.partition(".")[0] in model.model_fields and "x-label" in field_at(model, name):
            return term_at(model, name)
        if field := _fields(model).get(name):
            choices = {value: translate(label) for value, label in field.get("x-choices", {}).items()}
            return Term(translate(field["x-label"]), field.get("x-unit", ""), choices)
    for field in (field for model in models for field in _fields(model).values()):
        if label := field.get("x-choices", {}).get(name):
            return Term(translate(label))
    return next(filter(None, (term_of(each, name) for each in PROCESSES.values() if each.summary in models)), None)


@cache
def _fields(model: type[BaseModel]) -> dict[str, Json]:
    """Those that have a label, at any depth, by their own name."""
    schema = model.model_json_schema()
    holders = (*schema.get("$defs", {}).values(), schema)
    fields = ((name, field) for holder in holders for name, field in holder.get("properties", {}).items())
    return {name: field.get("anyOf", [{}])[0] | field for name, field in fields if "x-label" in field}


def _parsed(text: Any) -> Any:
    try:
        return _PYTHON[text] if text in _PYTHON else json.loads(text)
    except (TypeError, ValueError):
        return text


def _written(path: str, value: Any, models: Models) -> str:
    def term_of_path(inner: str) -> Term:
        key = next(each for each in reversed(inner.split(".")) if not each.isdecimal())
        return _term(inner, models) or _term(key, models) or Term(key)

    return with_labels(write_value(term_of_path, path, _parsed(value)), models)
