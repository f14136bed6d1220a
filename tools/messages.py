"""Collect the source's sentences: the template of a translation, and the page that lists the warnings' codes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import write_po

from language.messages import UNCODED

ROOT = Path(__file__).parents[1]
SOURCES = sorted(path for package in ("language", "models", "surveillance") for path in (ROOT / package).rglob("*.py"))
KEYWORDS = {"say": (1,), "say_counted": (1, 2), "warn": (2,)}

INTRODUCTION = f"""\
# Warning codes

A result, a dataset and a preset region each have a list `warnings`, for people, and a list `warning_codes` of the same
length, for programs. The wording of a warning may improve in a later release, but its code stays, so act on the
code. Expect new codes too.

A result keeps the codes of the dataset that it read, and a sweep gives one warning for each code that its runs gave.
A result stored by release 0.1.0 has no `warning_codes`, and the warnings of a dataset that it stored have the code
`{UNCODED}`.

`make generate` writes this table from the source. A name in braces stands for a value.

| Code | Warning |
|---|---|
"""


def _extract(keywords: dict[str, Any]) -> Iterator[tuple[Path, Any]]:
    for path in SOURCES:
        for _, message, *_ in extract_from_file("python", path, keywords):
            yield path.relative_to(ROOT), message


def render_template() -> str:
    catalogue, file = Catalog(), BytesIO()
    for path, message in _extract(KEYWORDS):
        catalogue.add(message, locations=[(path.as_posix(), 0)])
    write_po(file, catalogue, width=120, omit_header=True, include_lineno=False)
    return file.getvalue().decode()


def render_codes() -> str:
    """Codes in alphabetical order, each with its sentences."""
    sentences = defaultdict[str, list[str]](list)
    for _, (code, template) in _extract({"warn": (1, 2)}):
        sentences[code].append(re.sub(r":\w+}", "}", template))
    return INTRODUCTION + "".join(f"| `{code}` | {'<br>'.join(sentences[code])} |\n" for code in sorted(sentences))
