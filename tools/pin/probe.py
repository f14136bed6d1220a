"""Print an installed epiecon's commands and settings, as JSON Schemas. It runs in that release's environment."""

import json
import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from pydantic_settings import BaseSettings
from typer.main import get_command

Schema = dict[str, Any]
TYPES = {"int": "integer", "float": "number", "bool": "boolean"}
NOT_SHIPPED = {"tests", "harness", "tools", "benchmarks"}


def _value(parameter: Any) -> Schema:
    kind = parameter.type
    schema: Schema = {"type": next((TYPES[start] for start in TYPES if kind.name.startswith(start)), "string")}
    for end, closed, opened in (("min", "minimum", "exclusiveMinimum"), ("max", "maximum", "exclusiveMaximum")):
        if getattr(kind, end, None) is not None:
            schema[opened if getattr(kind, f"{end}_open") else closed] = getattr(kind, end)
    if choices := getattr(kind, "choices", None):
        schema["enum"] = list(choices)
    if parameter.multiple or parameter.nargs != 1:
        schema = {"anyOf": [schema, {"type": "array", "items": schema}]}
    return schema if parameter.required else schema | {"default": parameter.default}


def commands(command: Any, name: str) -> Iterator[tuple[str, Schema]]:
    """A property for each flag, each variable that stands for one, and each argument by its place."""
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    properties, required = {}, []
    for each in command.params:
        names = [f"argument {arguments.index(each) + 1}"] if each in arguments else each.opts + each.secondary_opts
        variables = [each.envvar] if isinstance(each.envvar, str) else list(each.envvar or [])
        properties |= dict.fromkeys(names + variables, _value(each))
        required += names[:1] if each.required else []
    yield name, {"type": "object", "properties": properties, "required": required}
    for word, child in getattr(command, "commands", {}).items():
        yield from commands(child, f"{name} {word}")


def _sources() -> Iterator[tuple[str, str]]:
    root = Path(str(import_module("epiecon").__file__)).parents[1]
    for package in sorted(root.glob("*/__init__.py")):
        if package.parent.name not in NOT_SHIPPED:
            for path in sorted(package.parent.rglob("*.py")):
                yield ".".join(path.relative_to(root).with_suffix("").parts), path.read_text(encoding="utf-8")


def settings() -> Schema:
    """The fields of every settings class, and the variables that the code reads by name."""
    found: Schema = {"type": "object", "properties": {}, "required": [], "$defs": {}}
    for module, text in _sources():
        found["properties"] |= {name: {} for name in re.findall(r'"(EPIECON_[A-Z_]+)"', text)}
        if "pydantic_settings" in text:
            import_module(module)
    for model in BaseSettings.__subclasses__():
        schema, prefix = model.model_json_schema(), model.model_config["env_prefix"]
        found["properties"] |= {(prefix + name).upper(): field for name, field in schema["properties"].items()}
        found["required"] += [(prefix + name).upper() for name in schema.get("required", [])]
        found["$defs"] |= schema.get("$defs", {})
    return found


if __name__ == "__main__":
    app = get_command(import_module("epiecon.cli").app)
    print(json.dumps({"commands": dict(commands(app, "epiecon")), "settings": settings()}, default=str))
