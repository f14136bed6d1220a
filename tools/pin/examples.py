"""A release's examples, from its OpenAPI document, and the figures that it gives for them."""

from collections.abc import Iterator
from typing import Any

from testbed.harness.service import Client
from tools.pin.figures import figures_of

CHEAPER = {"robust-pulse-search": {"samples": 8}}


def _examples(spec: dict[str, Any]) -> Iterator[tuple[str, str, dict[str, Any]]]:
    for path, operations in spec["paths"].items():
        if path.endswith("/execution"):
            process = path.split("/")[2]
            for name, example in operations["post"]["requestBody"]["content"]["application/json"]["examples"].items():
                yield process, name, example["value"]["inputs"] | CHEAPER.get(process, {})


def record(client: Client, spec: dict[str, Any]) -> dict[str, Any]:
    return {
        f"{process}/{name}": {"process": process, "inputs": inputs, "figures": figures_of(client.run(process, inputs))}
        for process, name, inputs in _examples(spec)
    }
