"""Inputs of a sweep, and the runs that they ask for."""

import json
import math
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self

from pydantic import Field, JsonValue, PrivateAttr, ValidationError, ValidationInfo, create_model, model_validator

from models.framework.datasets import Lookup, lookup_in
from models.framework.inputs import Inputs, refuse, suggest
from models.framework.paths import with_value
from models.framework.process import Process
from models.framework.results import Scalar

MAX_RUNS = 2000
MAX_BYTES = 50_000_000  # of all the runs' inputs together

# β, σ, φ, ε, s, δ and α, as in the paper's sensitivity study. The values are ours, spread around its defaults.
SENSITIVITY: dict[str, list[JsonValue]] = {
    "transmission_rate": [1.0, 1.5, 2.0, 2.5, 3.0],
    "recovery_rate": [0.3, 0.35, 0.4, 0.5, 0.6],
    "death_rate": [0.001, 0.005, 0.01, 0.02],
    "waning_rate": [0.0, 0.002, 0.005, 0.01],
    "saving_rate": [0.1, 0.2, 0.3],
    "depreciation_rate": [0.05, 0.1, 0.2],
    "capital_share": [0.25, 0.3, 0.35, 0.4, 0.45],
}


def cell_of(value: Any) -> Scalar:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value


class Run(NamedTuple):
    changes: dict[str, JsonValue]
    base: dict[str, Any]

    @property
    def given(self) -> dict[str, Any]:
        given = self.base
        for path, value in self.changes.items():
            given = with_value(given, path.split(".", 4), value)
        return given

    @property
    def name(self) -> str:
        return ", ".join(f"{name}={cell_of(value)}" for name, value in self.changes.items())[:200]


class SweepInputs(Inputs):
    TARGETS: ClassVar[Mapping[str, Process]]  # set by `inputs_over`

    process: str = "pulse-search"
    inputs: dict[str, Any] = Field(default={})
    """Its inputs, the same in every run."""
    vary: Annotated[dict[str, Annotated[list[Any], Field(min_length=1)]], Field(min_length=1, max_length=30)] | None = (
        None
    )
    """The values to try, by input; a dot reaches inside one, as in `starts.max`. For `pulse-search`, the default is
    the paper's sensitivity study."""
    mode: Literal["one_at_a_time", "grid"] = "one_at_a_time"
    """Change one input in each run, or try every combination."""

    _runs: list[Run] = PrivateAttr()
    _datasets: Lookup = PrivateAttr()

    @model_validator(mode="after")
    def _check(self, info: ValidationInfo) -> Self:
        if self.process == "sweep":
            refuse("process", self.process, "A sweep cannot hold sweeps. Use mode grid to vary several inputs.")
        if self.process not in self.TARGETS:
            refuse("process", self.process, f"Unknown process. {suggest(self.process, self.TARGETS)}")
        if self.vary is None and self.process != "pulse-search":
            refuse("vary", None, 'Name the inputs to vary, as in {"horizon_days": [90, 180]}.')
        self.vary = self.vary or SENSITIVITY
        self._check_size(self.vary)
        self._runs = [Run(changes, self.inputs) for changes in self._changes(self.vary)]
        self._datasets = lookup_in(info)
        return self

    def _check_size(self, vary: dict[str, list[Any]]) -> None:
        count = (math.prod if self.mode == "grid" else sum)([len(values) for values in vary.values()])
        if count > MAX_RUNS:
            refuse("vary", f"{count:,} runs", f"A sweep may have {MAX_RUNS:,} runs at most.")
        largest = [max(len(json.dumps(value)) for value in values) for values in vary.values()]
        if count * (len(json.dumps(self.inputs)) + sum(largest)) > MAX_BYTES:
            refuse("vary", f"{count:,} runs", f"The runs' inputs may add up to {MAX_BYTES:,} bytes at most.")

    def _changes(self, vary: dict[str, list[Any]]) -> Iterator[dict[str, Any]]:
        if self.mode == "grid":
            return (dict(zip(vary, values, strict=True)) for values in product(*vary.values()))
        return ({name: value} for name, values in vary.items() for value in values)

    def resolve(self, run: Run) -> dict[str, Any]:
        """A run's inputs with their defaults, or as given if they are not valid."""
        try:
            return self.target.parse(run.given, self._datasets).model_dump(mode="json")
        except ValidationError:
            return run.given

    @property
    def target(self) -> Process:
        return self.TARGETS[self.process]

    @property
    def runs(self) -> list[Run]:
        return self._runs


def inputs_over(targets: Mapping[str, Process]) -> type[SweepInputs]:
    process = Field("pulse-search", description="The process to run.", json_schema_extra={"enum": [*targets]})
    inputs = create_model(SweepInputs.__name__, __base__=SweepInputs, process=(str, process))
    inputs.TARGETS = targets
    return inputs
