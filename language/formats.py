"""How a sentence writes each kind of value. A template names the format, as in `{gain:percent}`."""

import math
from collections.abc import Callable
from datetime import date
from functools import cache
from typing import Any, NamedTuple

from babel.dates import format_date
from babel.numbers import (
    format_compact_decimal,
    format_decimal,
    get_currency_symbol,
    get_decimal_symbol,
    get_group_symbol,
)

from language.catalogues import Language

MAX_DECIMALS = 6


class Money(NamedTuple):
    amount: float
    currency: str  # an ISO 4217 code


def _decimals(value: float, digits: int) -> int:
    """The decimals that show so many significant digits; below 0 where whole digits must be rounded off."""
    return digits - 1 - math.floor(math.log10(abs(value))) if value else 0


@cache
def _marks(language: Language) -> dict[int, str]:
    return {ord("."): get_decimal_symbol(language.locale), ord(","): get_group_symbol(language.locale)}


def _significant(value: float, digits: int, language: Language) -> str:
    decimals = _decimals(value, digits)
    rounded = round(float(value), decimals) + 0
    if value and not 1e-9 <= abs(value) < 1e15:
        return format_decimal(rounded, "0.##E0", language.locale)
    return f"{rounded:,.{max(decimals, 1)}f}".rstrip("0").rstrip(".").translate(_marks(language))


def count(value: float, language: Language) -> str:
    """30,353"""
    return exact(round(value), language)


def about(value: float, language: Language) -> str:
    """30,400: a count that is known only roughly."""
    return _significant(round(value), 3, language)


def number(value: float, language: Language) -> str:
    """2.45"""
    return _significant(value, 3, language)


def rough(value: float, language: Language) -> str:
    """83 or 1.4"""
    return _significant(value, 2, language)


def exact(value: float, language: Language) -> str:
    """0.0714 or 105,369: a value that the reader gave. It is the format of a number that names none."""
    return _significant(value, max(6, 1 - _decimals(value, 1)), language)


def share(value: float, language: Language) -> str:
    """68% or 12.5%: a share that the reader gave or must apply."""
    return _significant(100 * value, 4, language) + "%"


def percent(value: float, language: Language) -> str:
    """14.3%, with the further decimals that keep a little from reading as 0%, or nearly all as 100%."""
    points = 100 * float(value)
    margin = min(abs(points), abs(100 - abs(points)))
    decimals = max(_decimals(margin, 1), 1) if 10**-MAX_DECIMALS <= margin < 0.05 else 1
    return f"{round(points, decimals) + 0:,.{decimals}f}%".translate(_marks(language))


def change(value: float, language: Language) -> str:
    """+2.0% or -9.4%"""
    return ("+" if value > 0 else "") + percent(value, language)


def money(value: Money, language: Language) -> str:
    """R$37.5 billion, or R$ 37,5 bilhões: the symbol stands where the language puts it."""
    amount, locale = round(float(value.amount), _decimals(value.amount, 3)), language.locale
    if abs(amount) < 1e6:
        digits = format_decimal(abs(amount), "#,##0.##", locale)
    else:
        digits = format_compact_decimal(abs(amount), format_type="long", locale=locale, fraction_digits=2)
    pattern = locale.currency_formats["standard"]
    text: str = pattern.prefix[amount < 0] + digits + pattern.suffix[amount < 0]
    return text.replace("¤", get_currency_symbol(value.currency, locale)).replace("\N{NO-BREAK SPACE}", " ")


def day(value: date, language: Language) -> str:
    return format_date(value, language.date_format, language.locale)


FORMATS: dict[str, Callable[[Any, Language], str]] = {
    each.__name__: each for each in (count, about, number, rough, exact, share, percent, change, money)
}
