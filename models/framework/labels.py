"""What a schema says to people: each field's label, help, unit and choices, in their language.

A field's docstring is its label, a colon, and its help, as in "Beds: How many there are for this epidemic."
"""

import re
from collections.abc import Callable, Mapping
from typing import Any

from pydantic import Field

from language.messages import translate

_LABELLED = re.compile(r"(?P<label>[^:.]{1,60}): (?P<help>.+)")
_TEXTS = ("summary", "description", "x-label", "x-unit-label")
_DATA = ("default", "value", "enum", "const")


def unit(name: str) -> Any:
    """Annotate a field with its unit. Programs read `x-unit`, and people `x-unit-label`."""
    return Field(json_schema_extra={"x-unit": name, "x-unit-label": name})


def choices(labels: Mapping[str, str]) -> Any:
    """Annotate a field with a plain label for each of its values."""
    return Field(json_schema_extra={"x-choices": dict(labels)})


def split_labels(schema: dict[str, Any]) -> None:
    """A model's `json_schema_extra`."""
    for field in schema.get("properties", {}).values():
        if found := _LABELLED.fullmatch(" ".join(field.get("description", "").split())):
            field.update({"x-label": found["label"], "description": found["help"]})


def localised(document: Any, rewrite: Callable[[str], str] = translate) -> Any:
    """A copy of a schema, or of a document that holds some, in the language that is being spoken."""
    if isinstance(document, list):
        return [localised(each, rewrite) for each in document]
    if not isinstance(document, dict):
        return document
    return {key: _localised_member(key, value, rewrite) for key, value in document.items()}


def _localised_member(key: str, value: Any, rewrite: Callable[[str], str]) -> Any:
    if key in _TEXTS and isinstance(value, str):
        return rewrite(value)
    if key == "x-choices":
        return {choice: rewrite(label) for choice, label in value.items()}
    if key in ("properties", "responses"):  # whose members may have any name
        return {name: localised(member, rewrite) for name, member in value.items()}
    return value if key in _DATA else localised(value, rewrite)
