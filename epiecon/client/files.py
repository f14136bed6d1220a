"""Read a file of inputs, in JSON or TOML, as editors save it."""

import codecs
import json
import re
import sys
import tomllib
from functools import partial
from pathlib import Path
from typing import Any

from epiecon.errors import BAD_INPUT, CommandError
from epiecon.typed.numbers import DOUBTFUL

SWEEP_INPUTS = {"process", "inputs", "vary", "mode"}
BESIDE_INPUTS = ("name", "language", "subscriber")


class Doubtful(float):
    """A number that the file spells like 500.000, where the point may have been meant to mark thousands."""


def _number(text: str) -> float:
    return Doubtful(text) if DOUBTFUL.fullmatch(text) else float(text)


def read_request(process: str, file: Path) -> dict[str, Any]:
    """The file holds the inputs, or a whole request with `inputs` in it. But a sweep has an input of that name too."""
    document = _read(file)
    inner, beside = document.get("inputs"), {name: document[name] for name in BESIDE_INPUTS if name in document}
    whole = isinstance(inner, dict) and document.keys() <= {"inputs", "outputs", "response", *BESIDE_INPUTS}
    if not whole or (process == "sweep" and not beside and not document["inputs"].keys() & SWEEP_INPUTS):
        return {"inputs": document}
    return {"inputs": inner} | beside


def _read(file: Path) -> dict[str, Any]:
    try:
        text = _decode(sys.stdin.buffer.read() if str(file) == "-" else file.read_bytes())
    except OSError as error:
        raise CommandError(f"Cannot read {file}: {error.strerror}.", BAD_INPUT) from None
    if not text.strip():
        raise CommandError(f"{file} is empty. For the defaults, leave out --inputs.", BAD_INPUT)
    is_json = text.lstrip().startswith("{") or file.suffix.lower() == ".json"
    parse = partial(json.loads, object_pairs_hook=_refuse_repeats) if is_json else tomllib.loads
    try:
        document = parse(text, parse_float=_number)
    except (ValueError, RecursionError) as error:
        message = f"{file} is not valid {'JSON' if is_json else 'TOML'}: {error}.{_line_at_fault(text, error)}"
        raise CommandError(message, BAD_INPUT) from None
    if not isinstance(document, dict):
        raise CommandError(f"{file} must hold one object, with the inputs by name.", BAD_INPUT)
    return document


def _line_at_fault(text: str, error: Exception) -> str:
    """With escapes, so that an invisible character shows."""
    found = re.search(r"line (\d+),? column", str(error))
    return f" That line is {text.split(chr(10))[int(found[1]) - 1][:100]!r}." if found else ""


def _decode(content: bytes) -> str:
    try:
        text = content.decode(json.detect_encoding(content))  # by its BOM or its zero bytes
    except UnicodeDecodeError:
        text = content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _refuse_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in pairs:
        if name in found:
            raise ValueError(f"{name!r} is given twice")
        found[name] = value
    return found
