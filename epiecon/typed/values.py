"""Turn the text of one --set into the value that its input takes."""

import json
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

from epiecon.display import note
from epiecon.errors import BAD_INPUT, CommandError
from epiecon.typed.dates import read_date
from epiecon.typed.doubts import choose, meaning, short
from epiecon.typed.fields import Field
from epiecon.typed.habits import Habits
from epiecon.typed.lists import read_list, unbracketed
from epiecon.typed.numbers import DOUBTFUL, read_numbers

_TRUTHS = {"true": True, "yes": True, "sim": True, "false": False, "no": False, "não": False, "nao": False}
# In JSON: a string, or else a flat list or a number, which people may have written in their own way.
_TOKEN = re.compile(r'"(?:\\.|[^"\\])*"|(\[[^][{}"]*\]|-?\d[\d.eE+-]*%?)')
_RAW = "\0"


def _json_or_text(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text


def plain(text: str) -> Any:
    """JSON, or a number as Python reads it, or else text."""
    value = _json_or_text(text)
    with suppress(ValueError):
        return float(text) if value == text else value
    return text


@dataclass(frozen=True)
class Reader:
    field_at: Callable[[Sequence[str]], Field]
    habits: Habits

    def read(self, path: list[str], text: str) -> Any:
        """What cannot be read goes as it is, for the service to explain."""
        field = self.field_at(path)
        if isinstance(nested := _nested(text), dict | list) and (field.takes_object or not field.takes_text):
            return self._read_leaves(path, nested)
        if isinstance(quoted := plain(text), str) and quoted != text:
            return self._read_leaves(path, quoted)
        if field.takes_text:
            return None if text == "null" and field.takes_null else text
        if text == "null":
            return None
        if readings := self._readings(text, field):
            return self._one_of(readings, path, text, field)
        if unbracketed(text) and (field.item.takes_text or field.item.takes_date or field.item.takes_truth):
            return self._read_items(path, text)
        if text.endswith("%") and field.takes_number and not field.takes_percentage:
            unit = f" of {field.unit}" if field.unit else ""
            raise CommandError(f"{'.'.join(path)} takes a number{unit}, not a percentage.", BAD_INPUT)
        return self._one_of([plain(text)], path, text, field) if field.takes_number else plain(text)

    def _readings(self, text: str, field: Field) -> Sequence[Any]:
        if field.takes_truth:
            return [_TRUTHS[text.lower()]] if text.lower() in _TRUTHS else []
        if field.takes_number and (numbers := read_numbers([text], field, self.habits)):
            return [number for (number,) in numbers]
        if field.takes_date:
            return read_date(text, self.habits)
        return read_list(text, field, self.habits) if field.item.takes_number and unbracketed(text) else []

    def _one_of(self, readings: Sequence[Any], path: list[str], text: str, field: Field) -> Any:
        name = ".".join(path)
        value = readings[0] if len(readings) == 1 else choose(name, text, list(readings), field)
        sent = value.isoformat() if isinstance(value, date) else value
        surprising = DOUBTFUL.fullmatch(text) and (field.counts or self.habits.decimal_comma)
        if surprising or sent not in (text, _json_or_text(text)):
            note(f"Read {name}={short(text)} as {meaning(value, field)}.")
        return sent

    def _read_items(self, path: list[str], text: str) -> Any:
        """Of a list of names, dates or truths."""
        items = unbracketed(text).split(";" if ";" in text else ",")
        values = [self.read([*path, str(at)], item.strip()) for at, item in enumerate(items)]
        return self._one_of([values], path, text, self.field_at(path))

    def _read_leaves(self, path: list[str], nested: Any) -> Any:
        if isinstance(nested, list):
            return [self._read_leaves([*path, str(at)], each) for at, each in enumerate(nested)]
        if isinstance(nested, dict) and nested.keys() == {_RAW}:
            return self.read(path, nested[_RAW])
        if isinstance(nested, dict):
            return {key: self._read_leaves([*path, key], each) for key, each in nested.items()}
        field = self.field_at(path)
        dates = read_date(nested, self.habits) if isinstance(nested, str) and field.takes_date else []
        return self._one_of(dates, path, nested, field) if dates else nested


def _nested(text: str) -> Any:
    """A JSON object, or a list that is not flat, with its numbers and flat lists still as they were typed."""
    if not text.startswith(("{", "[")) or _TOKEN.fullmatch(text):
        return None
    return plain(_TOKEN.sub(lambda found: json.dumps({_RAW: found[1]}) if found[1] else found[0], text))
