"""Rows that repeat a place and a date: copies, corrections, or rows of unlike things."""

from collections.abc import Callable, Collection
from datetime import date

import numpy as np
import polars as pl

from language.messages import Notice, warn
from surveillance.errors import UnreadableError
from surveillance.options import MEASURES
from surveillance.unlike import Difference

KEYS = ["part", "date"]
MAX_DATES = 20  # that are looked at again, to see how their rows differ


def settle_duplicates(
    rows: pl.DataFrame, rule: str | None, compare: Callable[[Collection[date]], list[Difference]], notes: list[Notice]
) -> pl.DataFrame:
    """The rows come back sorted by part and date. `compare` finds the columns in which some dates' rows differ."""
    rows = _sorted(rows)
    repeats = _same_key(1)
    if not (count := rows.select(repeats.sum()).item()):
        return rows
    differs = pl.any_horizontal(pl.col(name).ne_missing(pl.col(name).shift()) for name in MEASURES)
    dates = rows.filter(repeats, differs | (rule == "sum"))["date"].unique().sort()
    differences = compare(dates.gather_every(-(-len(dates) // MAX_DATES)).to_list()) if len(dates) else []
    if rule == "sum":
        _check_sum(differences)
        sums = [pl.when(pl.col(name).count() > 0).then(pl.col(name).sum()) for name in MEASURES]
        return rows.group_by(KEYS, maintain_order=True).agg(sums)
    if rule is None and differences:
        raise _ask_for_filter(differences, f"There are several rows for {dates[0]}")
    if rule is None and len(dates):
        message = f"There are different rows for {dates[0]}. Give duplicates (first, last or sum), or region_column."
        raise UnreadableError("duplicates", dates[0], message, ["first", "last", "sum"])
    notes.append(warn("data_repeated_rows", "Rows that repeated a date were left out: {rows}.", rows=count))
    notes += [
        warn(
            "data_unlike_rows",
            "Those rows were no copies: they differ in {column} ({values}). To be sure of which are kept, give where.",
            column=each.column,
            values=each.values[:6],
        )
        for each in differences[:1]
    ]
    return rows.filter(~_same_key(-1 if rule == "last" else 1))


def _check_sum(differences: list[Difference]) -> None:
    if unlike := [each for each in differences if each.why_not_sum]:
        raise _ask_for_filter(unlike, f"The rows cannot be added up, as {unlike[0].why_not_sum}")


def _ask_for_filter(differences: list[Difference], problem: str) -> UnreadableError:
    first, choices = differences[0], [f"{each.column}:{value}" for each in differences for value in each.values]
    others = f" They also differ in {', '.join(each.column for each in differences[1:4])}." if differences[1:] else ""
    message = f"{problem}: they differ in {first.column}, which holds {'; '.join(first.values[:12])}.{others}"
    return UnreadableError("where", None, f"{message} Keep one kind with a filter, as in where={choices[0]}", choices)


def _sorted(rows: pl.DataFrame) -> pl.DataFrame:
    """Stable, and a column at a time: `DataFrame.sort` takes several times the table's memory."""
    order = pl.Series(np.lexsort([rows[name].to_physical() for name in reversed(KEYS)]).astype(np.uint32))
    return pl.DataFrame([column.gather(order) for column in rows])


def _same_key(rows_back: int) -> pl.Expr:
    return pl.all_horizontal(pl.col(name).eq_missing(pl.col(name).shift(rows_back)) for name in KEYS)
