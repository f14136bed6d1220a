"""Line lists, with one row for each case. Only the counts are kept, and no cell is ever repeated in a message."""

from collections import Counter
from datetime import date

import polars as pl

from language.messages import Notice, say, warn
from surveillance.cells import MAX_DATES, Dates, read_times
from surveillance.dates import is_date
from surveillance.errors import UnreadableError
from surveillance.tables import Tables
from surveillance.weeks import parse_week

_CLOCK = r"[T ]\d{1,2}:\d\d(:\d\d(\.\d+)?)?"
EARLIEST = date(1950, 1, 1)  # systems write 1899-12-30 or 1900-01-01 for no date


def count_rows(tables: Tables, notes: list[Notice]) -> tuple[Counter[date], Dates]:
    texts = _count_texts(tables)
    readable = [text for text in texts if is_date(text)] or [text for text in texts if parse_week(text)]
    header = tables.layouts[0].header
    if texts and 2 * sum(texts[text] for text in readable) <= texts.total() - texts[""]:
        raise UnreadableError(
            "date_column", None, say("Most rows have no date in this column. Name the right one."), header
        )
    try:
        dates = read_times(readable, tables.layouts[0], tables.options, (), notes) if readable else Dates({})
    except UnreadableError as error:
        if error.field == "weeks":
            raise
        message = say(
            "The order of day and month is unclear, or not the same in every row. Give date_order, or mend the dates."
        )
        raise UnreadableError("date_order", None, message, ["dmy", "mdy", "ymd"]) from None
    counts = Counter[date]()
    for text, day in dates.by_text.items():
        counts[day] += texts[text] * (day >= EARLIEST)
    if undated := texts.total() - counts.total():
        notes.append(_warn_of_undated(texts.total(), undated))
    return +counts, dates


def _warn_of_undated(rows: int, undated: int) -> Notice:
    if undated == 1:
        return warn(
            "data_undated_rows", "Of the {rows} rows, 1 had no date that could be read, and was left out.", rows=rows
        )
    return warn(
        "data_undated_rows",
        "Of the {rows} rows, {undated} had no date that could be read, and were left out.",
        rows=rows,
        undated=undated,
    )


def _count_texts(tables: Tables) -> Counter[str]:
    texts = Counter[str]()
    for table in tables:
        for frame in table.frames(range(min(len(table.layout.header), 3))):
            dates = frame.filter(pl.any_horizontal(pl.all().is_not_null()))["date"].fill_null("")
            for text, rows in dates.str.replace(_CLOCK, " 0:00").str.strip_chars().value_counts().iter_rows():
                texts[text] += rows
            if len(texts) > 2 * MAX_DATES:
                raise UnreadableError(
                    "date_column",
                    None,
                    say("This column has too many different values to be dates."),
                    table.layout.header,
                )
    return texts
