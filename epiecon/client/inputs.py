"""Gather a job's inputs from a file and from --set."""

import codecs
import json
import re
import sys
import tomllib
from pathlib import Path
from typing import Any

from epiecon.errors import BAD_INPUT, CommandError
from models.framework.paths import with_value

SWEEP_INPUTS = {"process", "inputs", "vary", "mode"}


def gather_inputs(
    process: str, file: Path | None, sets: list[str] | None, base: dict[str, Any] | None = None
) -> dict[str, Any]:
    inputs = _unwrap(process, _read(file)) if file else base or {}
    for assignment in sets or ():
        name, equals, text = (part.strip() for part in assignment.partition("="))
        if not name or not equals:
            raise CommandError(f"--set takes NAME=VALUE, not {assignment!r}.", BAD_INPUT)
        # A key of `vary` is itself a dotted path.
        inputs = with_value(inputs, name.split(".", 1 if name.startswith("vary.") else 16), _value(text))
    return inputs


def _value(text: str) -> Any:
    """JSON, or a number as people write it, or else text."""
    for read in (json.loads, float):
        try:
            return read(text)
        except (ValueError, RecursionError):
            continue
    return text


def _read(file: Path) -> dict[str, Any]:
    try:
        text = _decode(sys.stdin.buffer.read() if str(file) == "-" else file.read_bytes())
    except OSError as error:
        raise CommandError(f"Cannot read {file}: {error.strerror}.", BAD_INPUT) from None
    if not text.strip():
        raise CommandError(f"{file} is empty. For the defaults, leave out --inputs.", BAD_INPUT)
    is_json = text.lstrip().startswith("{") or file.suffix.lower() == ".json"
    try:
        document = json.loads(text, object_pairs_hook=_refuse_repeats) if is_json else tomllib.loads(text)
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


def _unwrap(process: str, document: dict[str, Any]) -> dict[str, Any]:
    """The file may be a whole request, `{"inputs": …}`. But a sweep has an input of that name too."""
    inner = document.get("inputs")
    if not isinstance(inner, dict) or not document.keys() <= {"inputs", "outputs", "response"}:
        return document
    return document if process == "sweep" and not inner.keys() & SWEEP_INPUTS else inner
