"""Lists of numbers, where a comma may part two numbers or be inside one."""

import re

from epiecon.typed.fields import Field
from epiecon.typed.habits import Habits
from epiecon.typed.numbers import Numbers, read_numbers

_CLEAR_BREAKS = (r"\s*;\s*", r"\s*,\s+|\s+,", r"\s*[\t\r\n]\s*")
_CONTINUATION = re.compile(r"0\d")  # as in 0,05 and 1 000: no number begins so


def unbracketed(text: str) -> str:
    return (text[1:-1] if text.startswith("[") and text.endswith("]") else text).strip().rstrip(",;").strip()


def read_list(text: str, field: Field, habits: Habits) -> list[Numbers]:
    body, bracketed = unbracketed(text), text.startswith("[")
    items = _items(body)
    together = [each for split in items for each in read_numbers(split, field.item, habits)]
    spaced = len(items[0]) > 1
    if ";" in body or (spaced and not bracketed):
        return _fitting(together, field)
    apart = _apart(body, field, habits)
    if apart and bracketed and not spaced and not habits.decimal_comma:
        return apart  # plain JSON
    found = _fitting(together + apart + _paired(body, field, habits), field)
    if habits.decimal_comma and (spaced or not (bracketed or field.item.counts)):
        return [each for each in found if each in together] or found
    return found


def _items(body: str) -> list[list[str]]:
    """The ways to split it that leave a comma between digits alone. A space may be between thousands."""
    for pattern in _CLEAR_BREAKS:
        if len(items := re.split(pattern, body)) > 1:
            return [items]
    words = body.split()
    return [[body]] if any(map(_CONTINUATION.match, words[1:])) else [words, [body]]


def _apart(body: str, field: Field, habits: Habits) -> list[Numbers]:
    """Every comma parts two numbers."""
    pieces = [piece.strip() for piece in body.split(",")]
    return [] if any(map(_CONTINUATION.match, pieces[1:])) else read_numbers(pieces, field.item, habits)


def _paired(body: str, field: Field, habits: Habits) -> list[Numbers]:
    """Every other comma does, as in 0,1,0,2."""
    pairs = re.findall(r"-?\d+,\d+", body)
    wholes = {pair.partition(",")[0] for pair in pairs}
    likely = (habits.decimal_comma or len(wholes) < len(pairs)) and not field.item.counts
    return read_numbers(pairs, field.item, Habits(",")) if likely and ",".join(pairs) == body else []


def _fitting(readings: list[Numbers], field: Field) -> list[Numbers]:
    """Or all of them, if none fits."""
    distinct = [each for at, each in enumerate(readings) if each not in readings[:at]]
    return [each for each in distinct if field.allows(each)] or distinct
