"""The labels of the tables and columns that are this science's own, and the words for a varied input's value."""

import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from pydantic import BaseModel

from language.messages import say
from models.display.labels import Labels
from models.display.terms import NOTHING, Term, term_at

TABLES = {
    "effects": say("What each input moves"),
    "runs": say("Runs"),
}
STATUSES = {"failed": say("failed"), "dismissed": say("cancelled")}
COLUMNS = {
    "varied": Term(say("Inputs varied")),
    "status": Term(say("Status"), choices=STATUSES | {"successful": say("done")}),
    "error": Term(say("Error")),
    "job": Term(say("Job")),
    "compute_seconds": Term(say("Computing time, in seconds")),
    "input": Term(say("Input")),
    "response": Term(say("Figure")),
    "moves": Term(say("It moves")),
    "spread": Term(say("Spread")),
    "input_at_low": Term(say("Input at the low end")),
    "input_at_high": Term(say("Input at the high end")),
    "runs_without_value": Term(say("Runs without a value")),
    "held": Term(say("Other inputs held at")),
}
LABELS = Labels(TABLES, COLUMNS)


def write_cell(inputs: type[BaseModel], path: str, cell: Any) -> str:
    """A table holds a list or a group of inputs as JSON."""
    if isinstance(cell, str) and cell.startswith(("[", "{")):
        with suppress(ValueError):  # it may be a name
            cell = json.loads(cell)
    return write_value(partial(term_at, inputs), path, cell)


def write_value(term_of: Callable[[str], Term], path: str, value: Any) -> str:
    """The members of a group have their own labels and units."""
    term = term_of(path)
    if isinstance(value, list):
        items = [write_value(term_of, f"{path}.0", each) for each in value]
        return str(say("{values}", values=items)) if items else NOTHING
    if isinstance(value, dict):
        members = [
            f"{str(term_of(inner).label).rpartition(' › ')[2]}: {write_value(term_of, inner, each)}"
            for inner, each in ((f"{path}.{key}", each) for key, each in value.items() if each is not None)
        ]
        return f"({'; '.join(members)})" if members else term.write_exactly(True)  # an empty group is turned on
    is_plain = term.unit in ("", "date") and type(value) is int  # it may be a year or a code
    return str(value) if is_plain else term.write_exactly(value)
