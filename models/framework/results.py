"""The one shape of every result."""

from datetime import date
from typing import Annotated, Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import BaseModel, ConfigDict, Field, InstanceOf, PlainSerializer, WithJsonSchema

from language.messages import Message, Notice, say
from models.framework.labels import split_labels

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Scalar = bool | int | float | str | None
Column = Annotated[
    list[Any], WithJsonSchema({"type": "array", "items": {"type": ["number", "string", "boolean", "null"]}})
]
Table = dict[str, Column]


def _render(value: Message | Notice) -> str:
    return str(value.message if isinstance(value, Notice) else value)


Sentence = Annotated[InstanceOf[Message], PlainSerializer(_render), WithJsonSchema({"type": "string"})]
Caution = Annotated[InstanceOf[Notice], PlainSerializer(_render), WithJsonSchema({"type": "string"})]


class ModelError(Exception):
    """The computation cannot give a right answer. The message tells the client why."""


class Record(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, use_attribute_docstrings=True, json_schema_extra=split_labels)


class Summary(Record):
    answer: Sentence
    """Answer: The result in plain words. Its first sentence can stand alone."""


class Scenario(Record):
    name: str
    summary: dict[str, Scalar]
    series: Table


class Provenance(Record):
    process: str
    inputs: dict[str, Any]
    """Every input, defaults included. Submit them again to repeat the job."""
    version: str
    model_version: str
    """A digest of the models' code."""
    engine: str
    compute_seconds: float


S_co = TypeVar("S_co", bound=Summary, covariant=True)


class Findings(Record, Generic[S_co]):
    """What a solver returns: a result that still lacks its provenance."""

    model_config = ConfigDict(use_attribute_docstrings=False)  # Pydantic would search long for each subclass's source

    summary: S_co
    scenarios: list[Scenario]
    tables: dict[str, Table] = Field(default_factory=dict)
    warnings: list[Caution] = Field(default_factory=list)
    # Inputs that the solver chose because the request left them open. They go into the provenance.
    settled: dict[str, Any] = Field(default_factory=dict, exclude=True)


class Result(Findings[S_co], Generic[S_co]):
    warning_codes: list[str] = Field(
        default_factory=list, description="The kind of each warning, in the same order. Codes never change."
    )
    provenance: Provenance


def columns(**values: ArrayLike) -> Table:
    """Turn arrays into JSON columns, failing rather than passing on a NaN or an infinity."""
    arrays = {name: np.asarray(value) for name, value in values.items()}
    for name, array in arrays.items():
        if array.dtype.kind == "f" and not np.isfinite(array).all():
            raise ModelError(say("The computation lost its precision: {name} is not finite.", name=name))
    return {name: array.tolist() for name, array in arrays.items()}


def dates_from(first: date | None, days: int) -> Table:
    """A `date` column, or no column when day 0 has no date."""
    return {"date": (np.datetime64(first) + np.arange(days)).astype(str).tolist()} if first else {}


def table_of(rows: list[dict[str, Any]]) -> Table:
    """Columns from rows; a cell that a row lacks is null."""
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name) for row in rows] for name in names}


def rows_of(table: Table) -> list[dict[str, Any]]:
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]


def change(value: Any, reference: Any) -> Any:
    """value / reference − 1, and 0 where the reference is 0 (nobody infected, nothing to change)."""
    if np.ndim(reference) == 0 and reference > 0:
        return (value - reference) / reference
    return np.where(reference > 0, (value - reference) / np.where(reference > 0, reference, 1), 0.0)[()]
