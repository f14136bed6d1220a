"""Gather a job's request from a file and from --set."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from epiecon.client.files import Doubtful, read_request
from epiecon.client.http import Document
from epiecon.client.schemas import Schemas
from epiecon.display import note
from epiecon.errors import BAD_INPUT, CommandError
from epiecon.typed.fields import Field, in_sweep
from epiecon.typed.locales import known_language, notation_of, usual_language
from epiecon.typed.numbers import spell
from epiecon.typed.values import Reader, plain
from models.contract.paths import value_at, with_value

Assignment = tuple[list[str], str]
Finder = Callable[[Sequence[str]], Field]


def gather_request(
    process: str,
    schemas: Schemas,
    file: Path | None = None,
    sets: list[str] | None = None,
    language: str | None = None,
    base: Document | None = None,
) -> Document:
    """`inputs`, with the `name`, `language` and `subscriber` that the file or the flag gives."""
    assignments, notation = list(map(_assignment, sets or ())), notation_of(language or usual_language())
    request = read_request(process, file) if file else {"inputs": base or {}}
    field_at = _finder(process, schemas, request["inputs"], assignments)
    reader = Reader(field_at, notation)
    try:
        for path, text in assignments:
            inputs = _with_room(request["inputs"], path, field_at)
            request["inputs"] = with_value(inputs, path, reader.read(path, text))
        _warn_of_doubts(request["inputs"], field_at)
    except RecursionError:
        raise CommandError("The inputs are nested too deeply.", BAD_INPUT) from None
    return request | ({"language": known_language(language)} if language else {})


def with_usual_language(request: Document) -> Document:
    """For a new job or schedule that names none."""
    usual = usual_language()
    return ({"language": known_language(usual)} if usual else {}) | request


def _assignment(assignment: str) -> Assignment:
    name, equals, text = assignment.partition("=")
    if not (name := name.strip()) or not equals:
        raise CommandError(f"--set takes NAME=VALUE, not {assignment!r}.", BAD_INPUT)
    return name.split(".", 1 if name.startswith("vary.") else 16), text  # a key of `vary` is itself a dotted path


def _finder(process: str, schemas: Schemas, inputs: Document, assignments: list[Assignment]) -> Finder:
    """A sweep's process may be set after the inputs that belong to it."""
    if process != "sweep":
        return lambda path: schemas(process).at(path)
    named = [inputs.get("process"), *(plain(text.strip()) for path, text in assignments if path == ["process"])][-1]

    def field_at(path: Sequence[str]) -> Field:
        sweep = schemas(process)
        return in_sweep(sweep, schemas(str(named or sweep.member("process").schema.get("default"))), path)

    return field_at


def _with_room(inputs: Document, path: list[str], field_at: Finder) -> Document:
    """A number in a path counts from 0, in the list that was given or else the default. One more adds an item."""
    for depth, key in enumerate(path):
        if key.isdecimal() and (field := field_at(path[:depth])).takes_list:
            name = ".".join(path[:depth])
            lists: list[Any] = [value_at(inputs, name), field.schema.get("default"), []]
            items = next(each for each in lists if isinstance(each, list))
            if key not in map(str, range(len(items) + 1)):
                raise CommandError(f"There is no {name}.{key}. The next item is {name}.{len(items)}.", BAD_INPUT)
            inputs = with_value(inputs, path[:depth], items + [None] * (int(key) == len(items)))
    return inputs


def _warn_of_doubts(inputs: Document, field_at: Finder) -> None:
    """A file's syntax gives its numbers one meaning, but its author may not know that."""
    if doubts := [(path, number) for path, number in _doubtful(inputs, []) if field_at(path).counts]:
        path, number = doubts[0]
        note(
            f"Warning: {'.'.join(path)} is {number:.3f} in the file, where a point marks decimals, so it is read as "
            f"{spell(float(number))}. If you mean {round(1000 * number)}, write it with no point."
            + f" So it is with {len(doubts) - 1} more."
            * (len(doubts) > 1)
        )


def _doubtful(value: Any, path: list[str]) -> Iterator[tuple[list[str], float]]:
    if isinstance(value, Doubtful):
        yield path, value
    elif isinstance(value, dict | list):
        for key, member in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _doubtful(member, [*path, str(key)])
