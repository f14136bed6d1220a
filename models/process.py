"""A process: one kind of job. Routes, OpenAPI, forms and the command all derive from its entry."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import Any

from models.inputs import Inputs
from models.results import Findings, Provenance, Result, Summary
from models.version import MODEL_VERSION, VERSION

# Takes the fraction done and a note. It raises when the job must stop, so call it several times a second.
Progress = Callable[[float, str], None]


def no_progress(fraction: float, note: str) -> None:
    """For callers that neither watch nor cancel."""


@dataclass(frozen=True)
class Example:
    title: str
    inputs: dict[str, Any]


@dataclass(frozen=True)
class Process:
    id: str
    title: str
    description: str
    inputs: type[Inputs]
    summary: type[Summary]
    solver: str
    """The module with `run(inputs, progress)`. It is named, not imported, to keep numba out of the API."""
    examples: Mapping[str, Example]
    warm_up: dict[str, Any]
    """A tiny case that loads every kernel the process needs."""
    engine: str = "numba"

    def load(self) -> ModuleType:
        return import_module(self.solver)

    def parse(self, given: Mapping[str, Any]) -> Inputs:
        return self.inputs.model_validate(given)

    def run(self, inputs: Inputs, progress: Progress = no_progress) -> Result[Any]:
        began = time.perf_counter()
        return self.sign(self.load().run(inputs, progress), inputs, time.perf_counter() - began)

    def sign(self, findings: Findings[Any], inputs: Inputs, seconds: float) -> Result[Any]:
        provenance = Provenance(
            process=self.id,
            inputs=inputs.model_dump(mode="json"),
            version=VERSION,
            model_version=MODEL_VERSION,
            engine=getattr(inputs, "engine", self.engine),
            compute_seconds=round(seconds, 6),
        )
        return self.result.model_construct(**dict(findings), provenance=provenance)

    @property
    def result(self) -> type[Result[Any]]:
        return Result[self.summary]  # type: ignore[name-defined]
