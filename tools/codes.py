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

A result keeps the codes of the dataset that it read, and a sweep gives one warning for each code that its runs gave.
A result stored by release 0.1.0 has no `warning_codes`, and the warnings of a dataset that it stored have the code
`{UNCODED}`.

`make generate` writes this table from the source. A name in braces stands for a value.

| Code | Warning |
|---|---|
"""


def render_codes() -> str:
    """Codes in alphabetical order, each with its sentences."""
    sentences = defaultdict[str, list[str]](list)
    for _, (code, template) in extract("python", SOURCES, {"warn": (1, 2)}):
        sentences[code].append(re.sub(r":\w+}", "}", template))
    return INTRODUCTION + "".join(f"| `{code}` | {'<br>'.join(sentences[code])} |\n" for code in sorted(sentences))
