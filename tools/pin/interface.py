"""All that a program can rely on: routes, commands, settings and warning codes, without their prose."""

import json
import os
import re
import subprocess
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

Schema = dict[str, Any]
PROSE = {"title", "description", "examples", "$defs"}
BY_CORES = ("EPIECON_CONCURRENCY", "EPIECON_THREADS")  # their defaults are the machine's


def interface_of(spec: Schema, source: Path, python: Path) -> Schema:
    probe = [python, "-P", Path(__file__).with_name("probe.py")]
    found = json.loads(subprocess.check_output(probe, env=os.environ | {"PYTHONPATH": str(source)}))
    settings = inline(found["settings"], found["settings"])
    for name in BY_CORES:
        settings["properties"].get(name, {}).pop("default", None)
    codes = warning_codes((source / "docs/warnings.md").read_text("utf-8")) if _has_codes(spec) else []
    return {"routes": routes(spec), "commands": found["commands"], "settings": settings, "warnings": codes}


def _has_codes(spec: Schema) -> bool:
    return any("warning_codes" in schema.get("properties", {}) for schema in spec["components"]["schemas"].values())


def warning_codes(page: str) -> list[str]:
    """The first column of the page's tables, less their headings."""
    cells = re.findall(r"^\|([^|\n]*)\|.*$(?!\n\|[ :]*-)", page, re.MULTILINE)
    return sorted({code for cell in cells for code in re.findall(r"\w[\w.-]*", cell)})


def routes(spec: Schema) -> Schema:
    return {
        f"{method.upper()} {path}": _route(operation, spec)
        for path, operations in spec["paths"].items()
        for method, operation in operations.items()
    }


def _route(operation: Schema, spec: Schema) -> Schema:
    """What it takes and what it gives, each as the schema of one object."""
    parameters = {f"{each['in']} {each['name']}": each for each in operation.get("parameters", [])}
    body = operation.get("requestBody", {})
    takes = {name: each["schema"] for name, each in parameters.items()} | _by_media("body", body)
    required = [name for name, each in parameters.items() if each.get("required")]
    if body.get("required"):
        takes["body"], required = {}, [*required, "body"]
    gives: Schema = {}
    for status, response in operation["responses"].items():
        gives |= _by_media(status, response) or {status: {}}
    return {
        "takes": inline({"type": "object", "properties": takes, "required": required}, spec),
        "gives": inline({"type": "object", "properties": gives}, spec),
    }


def _by_media(label: str, message: Schema) -> Schema:
    return {f"{label} {media}": each.get("schema", {}) for media, each in message.get("content", {}).items()}


def inline(schema: Any, document: Schema, within: tuple[str, ...] = ()) -> Any:
    """With its references followed, so that renaming a class changes nothing."""
    if isinstance(schema, list):
        return [inline(each, document, within) for each in schema]
    if not isinstance(schema, dict):
        return schema
    if reference := schema.get("$ref"):
        target = {} if reference in within else reduce(getitem, reference.split("/")[1:], document)
        return inline(target | {key: schema[key] for key in schema if key != "$ref"}, document, (*within, reference))
    kept = {key: value for key, value in schema.items() if key not in PROSE}
    for key in kept.keys() & {"anyOf", "oneOf", "items", "prefixItems", "additionalProperties", "propertyNames"}:
        kept[key] = inline(kept[key], document, within)
    if "properties" in kept:
        kept["properties"] = {name: inline(each, document, within) for name, each in kept["properties"].items()}
    return kept
