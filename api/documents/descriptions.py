"""Describe a process's inputs and outputs in the schema dialect of OGC API - Processes 1.0 (OpenAPI 3.0)."""

from functools import cache
from typing import Any

from models.catalogue import PROCESSES

Schema = dict[str, Any]


@cache
def describe(process_id: str) -> dict[str, dict[str, Schema]]:
    process = PROCESSES[process_id]
    inputs = process.inputs.model_json_schema()
    outputs = process.result.model_json_schema(mode="serialization")
    return {
        "inputs": {name: entry | {"minOccurs": 0, "maxOccurs": 1} for name, entry in _entries(inputs).items()},
        "outputs": _entries(outputs),
        "examples": {name: vars(example) for name, example in process.examples.items()},
    }


def _entries(model: Schema) -> dict[str, Schema]:
    entries = {}
    for name, field in model["properties"].items():
        schema = _translate(field, model.get("$defs", {}))
        entries[name] = {"title": name, "description": schema.get("description", name), "schema": schema}
    return entries


def _translate(schema: Any, definitions: Schema) -> Any:
    """Inline the references and spell the keywords as that dialect does. It has no room for a unit."""
    if not isinstance(schema, dict):
        return schema
    schema = _flatten(schema, definitions)
    for bound in ("Minimum", "Maximum"):
        if f"exclusive{bound}" in schema:
            schema |= {bound.lower(): schema[f"exclusive{bound}"], f"exclusive{bound}": True}
    if "const" in schema:
        schema["enum"] = [schema.pop("const")]
    if isinstance(schema.get("type"), list):
        del schema["type"]
    if unit := schema.pop("x-unit-label", None):
        schema["description"] = f"{schema.get('description', '')} Unit: {unit}.".lstrip()
    for key in {"items", "additionalProperties"} & schema.keys():
        schema[key] = _translate(schema[key], definitions)
    if "anyOf" in schema:
        schema["anyOf"] = [_translate(member, definitions) for member in schema["anyOf"]]
    if "properties" in schema:
        schema["properties"] = {name: _translate(field, definitions) for name, field in schema["properties"].items()}
    dropped = {"title", "propertyNames", "examples"} | ({"required"} if not schema.get("required") else set())
    return {key: value for key, value in schema.items() if key not in dropped}


def _flatten(schema: Schema, definitions: Schema) -> Schema:
    rest = {key: value for key, value in schema.items() if key not in ("$ref", "anyOf")}
    if "$ref" in schema:
        return _flatten(definitions[schema["$ref"].rpartition("/")[2]] | rest, definitions)
    if "anyOf" not in schema:
        return rest
    members = [member for member in schema["anyOf"] if member.get("type") != "null"]
    if len(members) < len(schema["anyOf"]):
        rest["nullable"] = True
    return _flatten(members[0] | rest, definitions) if len(members) == 1 else rest | {"anyOf": members}
