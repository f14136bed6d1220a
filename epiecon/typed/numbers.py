"""Numbers with a decimal point or comma, with marks between the thousands, or as percentages."""

import re
from collections.abc import Sequence
from decimal import Decimal

from epiecon.typed.fields import Field
from epiecon.typed.habits import Habits

Numbers = list[float | None]

DOUBTFUL = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")  # valid JSON, yet a thousand times more to half of the world

_NUMBER = r"""(?P<sign>[+-]?)
    (?P<whole>[1-9]\d{{0,2}}(?P<gap>[{other}\ '’])\d{{3}}(?:(?P=gap)\d{{3}}){{0,9}}(?!.*[eE]) | \d{{0,30}})
    (?:[{mark}](?P<decimals>\d+))? (?P<exponent>[eE][+-]?\d{{1,3}})? \ ?(?P<percent>%)?"""
_BY_MARK = {mark: re.compile(_NUMBER.format(mark=mark, other=other), re.VERBOSE) for mark, other in (".,", ",.")}


def _parse(text: str, mark: str, field: Field) -> float | None:
    if text == "null":
        return None
    found = _BY_MARK[mark].fullmatch(" ".join(text.replace("−", "-").split()))
    if not found or not (found["whole"] or found["decimals"]) or (found["percent"] and not field.takes_percentage):
        raise ValueError(text)
    whole = re.sub(r"\D", "", found["whole"])
    exact = Decimal(f"{found['sign']}{whole}.{found['decimals'] or 0}{found['exponent'] or ''}")
    if found["percent"] or found["decimals"] or found["exponent"]:
        return float(exact.scaleb(-2) if found["percent"] else exact)
    return int(exact)


def _parse_all(texts: Sequence[str], mark: str, field: Field) -> Numbers | None:
    try:
        return [_parse(text, mark, field) for text in texts]
    except ValueError:
        return None


def read_numbers(texts: Sequence[str], field: Field, habits: Habits) -> list[Numbers]:
    """They all have the same decimal mark, so one that is clear settles the others."""
    own = _parse_all(texts, habits.decimal_mark, field)
    foreign = _parse_all(texts, "." if habits.decimal_comma else ",", field)
    if own is None or foreign is None or own == foreign:
        return [each for each in (own, foreign) if each is not None][:1]
    return _settle(own, foreign, field, habits)


def _settle(own: Numbers, foreign: Numbers, field: Field, habits: Habits) -> list[Numbers]:
    """`1.354` is read when the bounds leave one reading, or when the language and the kind of input agree."""
    pairs = [(abs(ours), abs(theirs)) for ours, theirs in zip(own, foreign, strict=True) if ours and theirs]
    own_fits, foreign_fits = (all(map(field.allows, each)) for each in (own, foreign))
    # Whoever writes 5,000 days has gone past the bound, and does not mean 5. But 2.000 is how programs write a rate.
    overshot = all(ours >= theirs and theirs % 1 == 0 for ours, theirs in pairs)
    if foreign_fits and not own_fits and not (overshot and (field.counts or not habits.decimal_comma)):
        return [foreign]
    agreed = all(ours >= theirs if field.counts else ours <= theirs for ours, theirs in pairs)
    return [own] if agreed or (own_fits and not foreign_fits) else [own, foreign]


def spell(number: float) -> str:
    """So that it reads the same in every language: 500 and 1.3540."""
    text = repr(number).removesuffix(".0")
    return text + "0" if DOUBTFUL.fullmatch(text) else text
