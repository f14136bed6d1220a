"""The page that lists the warnings' codes."""

import re
from collections import defaultdict

from language.messages import UNCODED
from tools.messages import SOURCES, extract

INTRODUCTION = f"""\
# Warning codes

A result, a dataset and a preset region each have a list `warnings`, for people, and a list `warning_codes` of the same
length, for programs. The wording of a warning may improve in a later release, but its code stays, so act on the
code. Expect new codes too.

A third list, `warning_levels`, says [how much each matters](results.md#read-the-json).

A result keeps the codes of the dataset that it read, and a sweep gives one warning for each code that its runs gave.
A result from [storage format](operations.md#upgrade-it) 1 has no `warning_codes`, and a dataset's warnings from then
have the code `{UNCODED}`.

`make generate` writes this table from the source. A name in braces stands for a value.

| Code | Level | Warning |
|---|---|---|
"""


def render_codes() -> str:
    """Codes in alphabetical order, each with its levels and its sentences."""
    levels, sentences = defaultdict[str, dict[str, None]](dict), defaultdict[str, list[str]](list)
    for function, level in {"alarm": "danger", "warn": "caution", "note": "note"}.items():
        for _, (code, template) in extract("python", SOURCES, {function: (1, 2)}):
            levels[code][level] = None
            sentences[code].append(re.sub(r":\w+}", "}", template))
    rows = (f"| `{code}` | {' or '.join(levels[code])} | {'<br>'.join(sentences[code])} |\n" for code in sorted(levels))
    return INTRODUCTION + "".join(rows)
