"""Counts, in any usual spelling. Counts are whole, so `40.743` and `40,743` are thousands."""

import re
from collections.abc import Collection

from language.messages import say
from surveillance.errors import UnreadableError

MISSING = {"", "-", "--", "–", "—", "..", "...", "na", "n/a", "#n/a", "#n/d", "n/d", "nd", "nan", "null", "none"}
MAX_COUNT = 1e11


def _grouped(mark: str) -> str:
    return rf"[1-9]\d{{0,2}}(?:{re.escape(mark)}\d{{2,3}})*{re.escape(mark)}\d{{3}}"


def _tidy(text: str) -> str:
    return re.sub(r"(?<=\d)[\s'’_](?=\d{3})", "", text.strip().lstrip("'").replace("−", "-"))


def _read(text: str, decimal: str) -> float | None:
    thousands = "," if decimal == "." else "."
    if re.fullmatch(rf"[-+]?(?:\d+|{_grouped(thousands)})(?:{re.escape(decimal)}\d*)?(?:[eE][-+]?\d{{1,2}})?", text):
        return float(text.replace(thousands, "").replace(decimal, "."))
    return None


def read_numbers(texts: Collection[str], decimal: str | None) -> dict[str, float | None]:
    """The whole file has one decimal mark. Where both would read every cell, whole counts decide."""
    tidy = {text: _tidy(text) for text in texts if text.strip().lower() not in MISSING}
    readings = {mark: {text: _read(tidy[text], mark) for text in tidy} for mark in decimal or ".,"}
    whole = [found for found in readings.values() if None not in found.values()]
    if not whole:
        closest = min(readings.values(), key=lambda found: list(found.values()).count(None))
        text = next(text for text, value in closest.items() if value is None)
        raise UnreadableError(
            "file", text, say("{text} is not a number in the same form as the others.", text=repr(text[:50]))
        )
    chosen = whole[0] if decimal else _choose(whole, tidy)
    for text, value in chosen.items():
        if abs(value or 0) > MAX_COUNT:
            raise UnreadableError("file", text, say("{text} is too large for a count of people.", text=repr(text[:50])))
    return dict.fromkeys(texts) | chosen


def _choose(readings: list[dict[str, float | None]], tidy: dict[str, str]) -> dict[str, float | None]:
    integral = [found for found in readings if all((value or 0.0).is_integer() for value in found.values())]
    if integral and integral[0] == integral[-1]:
        return integral[0]
    doubtful = next((text for text in tidy.values() if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text)), None)
    if doubtful is None:
        return readings[0]
    thousands = -1 if "." in doubtful else 0
    if len(integral) == 2 and any(text.isdigit() and text != "0" for text in tidy.values()):
        return readings[thousands]  # 1.000 beside 950: a writer of three decimals would have put 950.000
    raise UnreadableError(
        "decimal", doubtful, say("{text} may be thousands or a fraction. Give decimal: . or ,", text=repr(doubtful))
    )
