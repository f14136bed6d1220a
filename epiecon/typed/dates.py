"""Dates in figures, in any order, or with the month's name."""

import re
from contextlib import suppress
from datetime import date

from epiecon.typed.habits import Habits

_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)")


def read_date(text: str, habits: Habits) -> list[date]:
    found = set()
    for year, month, day in _orders(text, habits):
        with suppress(ValueError):
            found.add(date(year, month, day))
    return sorted(found)


def _orders(text: str, habits: Habits) -> list[tuple[int, ...]]:
    if found := _YEAR_FIRST.fullmatch(text):
        return [tuple(int(part) for part in found.groups() if part)]
    if not (found := _YEAR_LAST.fullmatch(text)):
        return _with_name(text)
    first, second, year = map(int, found.groups())
    if len(found[3]) == 2:  # which may be the day, of a date that begins with its year
        orders = {True: (2000 + year, second, first), False: (2000 + year, first, second)}
        return (
            [*orders.values(), (2000 + first, second, year)] if habits.day_first is None else [orders[habits.day_first]]
        )
    if habits.day_first is None or max(first, second) > 12:
        return [(year, second, first), (year, first, second)]
    return [(year, second, first) if habits.day_first else (year, first, second)]


def _with_name(text: str) -> list[tuple[int, ...]]:
    """15 March 2020, Mar 15, 2020 or 15 de março de 2020."""
    from babel.dates import get_month_names

    from language.catalogues import CODES

    figures, beginnings = (
        sorted(re.findall(r"\d+", text), key=len),
        {word[:3] for word in re.findall(r"[^\W\d]+", text.lower())},
    )
    if len(figures) != 2 or len(figures[0]) > 2 or len(figures[1]) != 4:
        return []
    names = [pair for code in CODES for pair in get_month_names("wide", locale=code).items()]
    months = {month for month, name in names if name[:3].lower() in beginnings}
    return [(int(figures[1]), month, int(figures[0])) for month in months]
