import json
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from models.catalogue import PROCESSES


@cache
def _compute(process_id: str, inputs: str) -> dict[str, Any]:
    process = PROCESSES[process_id]
    return json.loads(process.run(process.parse(json.loads(inputs))).model_dump_json())


def compute(process_id: str, **inputs: Any) -> dict[str, Any]:
    """A result as a client would receive it."""
    return _compute(process_id, json.dumps(inputs))


def scenario(result: dict[str, Any], name: str) -> dict[str, Any]:
    return next(each for each in result["scenarios"] if each["name"] == name)


class Figure(NamedTuple):
    case: str
    name: str
    ours: Callable[[], float | None]
    published: float | None  # by the paper's authors
    computed: float | None  # by an independent solver of the same equations
    tolerance: float

    @property
    def expected(self) -> float | None:
        return self.published if self.computed is None else self.computed


def read(process_id: str, inputs: dict[str, Any], path: str, scale: float = 1) -> Callable[[], float | None]:
    """Reads `key` from the summary, or `scenario.key` from that scenario's."""

    def ours() -> float | None:
        run, _, key = path.rpartition(".")
        result = compute(process_id, **inputs)
        value = (scenario(result, run) if run else result)["summary"][key]
        return None if value is None else value * scale

    return ours
