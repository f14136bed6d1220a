"""Stream a table through Polars block by block, keeping only the rows that the region may need."""

from collections.abc import Iterator
from itertools import chain

import polars as pl

from surveillance.documents import as_text
from surveillance.errors import TooLargeError, UnreadableError
from surveillance.layouts import Layout
from surveillance.options import MEASURES, Measure
from surveillance.places import Places

MAX_ROWS = 3_000_000  # kept for one region
MAX_LINE_BYTES = 8_000_000
OVERFLOW = "overflow"


class Scanner:
    """Gathers compact rows: place (an id), date (text), and cases and deaths.

    A count that is not plain digits stays text, in `odd_cases` or `odd_deaths`: only the whole file can say
    what it means.
    """

    def __init__(self, places: Places) -> None:
        self.places = places
        self.rows: list[pl.DataFrame] = []
        self.other_dates: set[str] = set()
        self.undated = 0
        self._known = pl.Series(dtype=pl.UInt64)
        self._texts = pl.Categorical(pl.Categories.random())

    def scan(self, layout: Layout, first: bytes, blocks: Iterator[bytes], measure: Measure | None) -> None:
        body = first.split(b"\n", layout.header_lines)[layout.header_lines :]
        for lines in _whole_lines(chain(body, blocks)):
            table = self._keep(layout, self._drop_noise(layout, _parse(layout, lines)))
            self.rows.append(_standardise(layout, table, measure, self._texts).rechunk())
            if sum(len(rows) for rows in self.rows) > MAX_ROWS:
                raise TooLargeError(
                    f"The region has over {MAX_ROWS:,} rows. Choose a smaller one, or add up the file first."
                )

    def take(self, part_of: dict[int, int]) -> pl.DataFrame:
        """Hand over the rows of these places, each with the number of its part."""
        rows, self.rows = pl.concat(self.rows), []
        places = pl.Series(list(part_of), dtype=pl.UInt64)
        part = pl.col("place").replace_strict(places, list(part_of.values()), default=None, return_dtype=pl.UInt32)
        return rows.select(pl.exclude("place"), part=part).drop_nulls("part")

    def _drop_noise(self, layout: Layout, table: pl.DataFrame) -> pl.DataFrame:
        """Empty rows, notes, totals with no date, and the header again."""
        columns = [str(at) for at in layout.days or [count.column for count in layout.counts.values()]]
        counted = pl.any_horizontal(pl.col(columns).is_not_null())
        if layout.date is None:
            return table.filter(counted, pl.col(columns[0]).ne_missing(layout.header[int(columns[0])]))
        date = pl.col(str(layout.date))
        self.undated += table.select((counted & date.is_null()).sum()).item()
        table = table.filter(counted, date != layout.header[layout.date])
        if not self.other_dates:
            self.other_dates = set(table[str(layout.date)].unique().head(5000))
        return table

    def _keep(self, layout: Layout, table: pl.DataFrame) -> pl.DataFrame:
        columns = {role: str(at) for role, at in layout.places.items()}
        ids = (
            table.select(list(columns.values())).hash_rows() if columns else pl.zeros(len(table), pl.UInt64, eager=True)
        )
        table = table.with_columns(place=ids)
        new = table.filter(~pl.col("place").is_in(self._known.implode())).unique("place", maintain_order=True)
        if len(new):
            rows = new.select("place", *columns.values()).iter_rows()
            self.places.add({row[0]: dict(zip(columns, row[1:], strict=True)) for row in rows})
            self._known = pl.concat([self._known, new["place"]])
        return table.filter(pl.col("place").is_in(pl.Series(list(self.places.kept), dtype=pl.UInt64).implode()))


def _whole_lines(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Cut at line ends that are outside quotes."""
    rest = b""
    for block in blocks:
        block = rest + block
        end = block.rfind(b"\n") + 1
        if b'"' in block and block.count(b'"', 0, end) % 2:
            end = _before_open_quote(block, end)
        lines, rest = block[:end], block[end:]
        if len(rest) > MAX_LINE_BYTES:
            raise UnreadableError(
                "file", None, "A row never ends: a quotation mark is not closed, or this is not a table."
            )
        if lines:
            yield lines
    if rest.strip():
        yield rest + b"\n"


def _before_open_quote(block: bytes, end: int) -> int:
    inside = True
    while inside and end:
        start = block.rfind(b"\n", 0, end - 1) + 1
        inside ^= bool(block.count(b'"', start, end) % 2)
        end = start
    return end


def _parse(layout: Layout, lines: bytes) -> pl.DataFrame:
    """Only the columns in use, as text, named by position; and one more, to catch rows that are too long."""
    used = {*layout.days, *layout.places.values(), *(count.column for count in layout.counts.values()), layout.date}
    names = [*map(str, range(len(layout.header))), OVERFLOW]
    content = layout.separator.join(names).encode() + b"\n" + lines
    columns = [name for at, name in enumerate(names) if at in used or name == OVERFLOW]

    def read(data: bytes) -> pl.DataFrame:
        return pl.read_csv(
            data,
            separator=layout.separator,
            columns=columns,
            infer_schema=False,
            truncate_ragged_lines=True,
            null_values="",
        )

    try:
        try:
            table = read(content)
        except pl.exceptions.ComputeError:
            table = read(as_text(content).encode())
    except pl.exceptions.PolarsError:
        raise UnreadableError("file", None, "The table cannot be read: a quotation mark is out of place.") from None
    if table[OVERFLOW].null_count() < len(table) and len(
        extra := table.filter(pl.col(OVERFLOW).str.strip_chars() != "")
    ):
        row = layout.separator.join(cell or "" for cell in extra.row(0))
        raise UnreadableError(
            "file", row, f"A row has more cells than the header. Quote values that hold {layout.separator!r}."
        )
    return table


def _standardise(layout: Layout, table: pl.DataFrame, measure: Measure | None, texts: pl.Categorical) -> pl.DataFrame:
    if layout.date is None:
        table = table.unpivot([str(at) for at in layout.days], index="place", variable_name="at", value_name="count")
        date = pl.col("at").replace({str(at): name for at, name in layout.days.items()})
        sources = {measure: "count"}
    else:
        date, sources = pl.col(str(layout.date)), {name: str(count.column) for name, count in layout.counts.items()}
    counts = {name: pl.col(sources[name]) if name in sources else pl.lit(None, pl.String) for name in MEASURES}
    table = table.with_columns(date=date, **counts)
    plain = {name: pl.col(name).cast(pl.UInt32, strict=False) for name in MEASURES}
    odd = {f"odd_{name}": pl.when(plain[name].is_null()).then(name).cast(texts) for name in MEASURES}
    return table.select("place", pl.col("date").cast(texts), **plain, **odd)
