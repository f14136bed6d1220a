"""From a region's rows of text to one cumulative count a date."""

from statistics import median

import numpy as np
import polars as pl

from language.messages import Notice, warn
from language.phrases import days
from surveillance.dates import read_dates
from surveillance.errors import UnreadableError
from surveillance.numbers import read_numbers
from surveillance.options import MEASURES, NOUNS, Measure, ReadOptions, words

MAX_DATES = 10_000
KEYS = ["part", "date"]
_NOT_DATES = {"total", "totals", "totais", "soma", "sum", "subtotal"}


def read_cells(rows: pl.DataFrame, options: ReadOptions, other_dates: set[str], notes: list[Notice]) -> pl.DataFrame:
    spelled = rows["date"].unique(maintain_order=True).to_list()
    if len(spelled) > MAX_DATES:
        raise UnreadableError("date_column", None, f"The region has over {MAX_DATES:,} different dates.")
    texts = [text for text in spelled if text.strip() and not _NOT_DATES.intersection(words(text))]
    if not texts:
        raise UnreadableError("file", None, "The table has no rows of counts.")
    if len(texts) < len(spelled):
        rows = rows.filter(pl.col("date").is_in(texts))
        notes.append(warn("data_total_rows", "Rows of totals, or with a blank date, were left out."))
    dates = read_dates(texts, options.date_order, other_dates)
    odd = [text for name in MEASURES for text in rows[f"odd_{name}"].drop_nulls().unique(maintain_order=True)]
    a_plain_one = [str(value) for value in rows.select(pl.col(MEASURES).max()).row(0) if value]
    numbers = read_numbers(odd + a_plain_one, options.decimal)
    if any(value and not value.is_integer() for value in numbers.values()):
        notes.append(warn("data_fractions", "Some counts are not whole numbers."))
    read = {
        name: pl.col(f"odd_{name}").replace_strict(numbers, default=None, return_dtype=pl.Float64) for name in MEASURES
    }
    counts = {name: pl.coalesce(name, read[name]) if odd else pl.col(name).cast(pl.Float64) for name in MEASURES}
    return rows.select("part", pl.col("date").replace_strict(dates, return_dtype=pl.Date), **counts)


def settle_duplicates(rows: pl.DataFrame, rule: str | None, notes: list[Notice]) -> pl.DataFrame:
    """The rows come back sorted by part and date."""
    rows = _sorted(rows)
    repeats = _same_key(1)
    if not (count := rows.select(repeats.sum()).item()):
        return rows
    if rule == "sum":
        sums = [pl.when(pl.col(name).count() > 0).then(pl.col(name).sum()) for name in MEASURES]
        return rows.group_by(KEYS, maintain_order=True).agg(sums)
    differs = pl.any_horizontal(pl.col(name).ne_missing(pl.col(name).shift()) for name in MEASURES)
    if rule is None and len(clashes := rows.filter(repeats, differs)):
        date = clashes["date"][0]
        message = f"There are different rows for {date}. Give duplicates (first, last or sum), or region_column."
        raise UnreadableError("duplicates", date, message)
    notes.append(warn("data_repeated_rows", "Rows that repeated a date were left out: {rows}.", rows=count))
    return rows.filter(~_same_key(-1 if rule == "last" else 1))


def _sorted(rows: pl.DataFrame) -> pl.DataFrame:
    """Stable, and a column at a time: `DataFrame.sort` takes several times the table's memory."""
    order = pl.Series(np.lexsort([rows[name].to_physical() for name in reversed(KEYS)]).astype(np.uint32))
    return pl.DataFrame([column.gather(order) for column in rows])


def _same_key(rows_back: int) -> pl.Expr:
    return pl.all_horizontal(pl.col(name).eq_missing(pl.col(name).shift(rows_back)) for name in KEYS)


def accumulate(rows: pl.DataFrame, kinds: dict[Measure, str], stated: str | None, notes: list[Notice]) -> pl.DataFrame:
    unstated = [name for name, kind in kinds.items() if kind == "unstated"]
    guess = stated or _guess_kind(rows, unstated)
    daily = [name for name, kind in kinds.items() if (stated or (guess if kind == "unstated" else kind)) == "daily"]
    if daily and not stated:
        notes.append(
            warn(
                "data_read_as_daily",
                "The {measures} were read as new each day, and added up; see the parameter counts.",
                measures=[NOUNS[name] for name in daily],
            )
        )
    rows = rows.with_columns(pl.col(name).cum_sum().over("part") for name in daily)
    if len(negative := rows.filter(pl.any_horizontal(pl.col(MEASURES) < 0))):
        raise UnreadableError("file", None, f"A total is negative on {negative['date'][0]}.")
    return rows


def _guess_kind(rows: pl.DataFrame, names: list[Measure]) -> str:
    """Totals fall seldom and by little, when they are corrected; daily counts fall often and by much."""
    filled = [pl.col(name).forward_fill() for name in names]
    changes = [rows.select(change=(each.diff() / each.shift().abs()).over("part"))["change"] for each in filled]
    moves = [change for column in changes for change in column.drop_nans().drop_nulls() if change]
    falls = [-change for change in moves if change < 0]
    often = len(falls) >= 0.25 * len(moves)
    if len(falls) <= max(1, 0.1 * len(moves)) or (not often and median(falls) < 0.02):
        return "cumulative"
    if often and len(falls) >= 3:
        return "daily"
    message = f"The counts fall in {len(falls)} of {len(moves)} changes. Give counts: cumulative or daily."
    raise UnreadableError("counts", None, message)


def add_parts(rows: pl.DataFrame, notes: list[Notice]) -> pl.DataFrame:
    """A part counts as 0 before its first report. After it, a date that the part lacks has no total."""
    totals = rows.select("date").unique().sort("date")
    for name in MEASURES:
        reports = rows.drop_nulls(name)
        begun = reports.group_by("part").agg(pl.col("date").min())["date"].sort()
        sums = reports.group_by("date").agg(pl.col(name).sum(), parts=pl.len())
        whole = sums.filter(pl.col("parts") == begun.search_sorted(sums["date"], side="right"))
        if len(whole) < len(sums):
            notes.append(
                warn(
                    "data_parts_missing",
                    "On {days} some parts of the region lack {measure}, so there is no total.",
                    days=days(len(sums) - len(whole)),
                    measure=NOUNS[name],
                )
            )
        totals = totals.join(whole.drop("parts"), on="date", how="left", maintain_order="left")
    return totals.filter(pl.any_horizontal(pl.col(MEASURES).is_not_null()))
