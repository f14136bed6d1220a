"""A Parquet file's table, as blocks of CSV."""

import tempfile
from collections.abc import Callable, Iterator
from typing import IO

import polars as pl

from surveillance.errors import UnreadableError
from surveillance.footers import read_extent

SLICE_CELLS = 1_000_000  # decoded at a time
BLOCK_BYTES = 4_000_000

Check = Callable[[int], None]


def read_blocks(content: Iterator[bytes], check: Check) -> Iterator[bytes]:
    """`check` is told of the bytes that are about to be unpacked, and raises if they are too many."""
    with tempfile.NamedTemporaryFile() as file:  # Polars would hold anything but a path in memory
        file.writelines(content)
        file.flush()
        try:
            yield from _blocks(file, check)
        except (ValueError, pl.exceptions.PolarsError, pl.exceptions.PanicException):
            raise UnreadableError("file", None, "The Parquet file is damaged or cut short. Export it again.") from None


def _blocks(file: IO[bytes], check: Check) -> Iterator[bytes]:
    extent = read_extent(file)
    check(max(extent))
    table = pl.scan_parquet(file.name, glob=False, hive_partitioning=False)
    columns = _plain_columns(table.collect_schema())
    check(extent.rows * len(columns))  # even an empty cell has its comma
    step = max(SLICE_CELLS // len(columns), 1)
    for start in range(0, max(extent.rows, 1), step):
        rows = table.slice(start, step).select(columns).collect()
        for at, part in enumerate(_cut(rows, check)):
            yield _as_csv(part, header=start == at == 0)


def _plain_columns(schema: pl.Schema) -> list[pl.Expr]:
    """By position, as Polars reads some names as patterns."""
    plain = pl.String, pl.Categorical, pl.Enum, pl.Boolean, pl.Date, pl.Datetime, pl.Time, pl.Null
    columns = [pl.nth(at) for at, kind in enumerate(schema.dtypes()) if kind.is_numeric() or kind in plain]
    if not columns:
        raise UnreadableError("file", None, "The Parquet file has no columns of numbers, dates or text.")
    return columns


def _cut(rows: pl.DataFrame, check: Check) -> Iterator[pl.DataFrame]:
    """Rows share a dictionary's strings until they are written out, so they are measured first."""
    sizes = pl.repeat(rows.width, len(rows), dtype=pl.Int64, eager=True)
    for column in rows:
        sizes += _lengths(column.alias("cell"))
    check(int(sizes.sum()))
    start = 0
    for length in (sizes.cum_sum() // BLOCK_BYTES).rle().struct.field("len").to_list() or [0]:
        yield rows.slice(start, length)
        start += length


def _lengths(column: pl.Series) -> pl.Series | int:
    if column.dtype == pl.String:
        return column.str.len_bytes().fill_null(0)
    return column.cat.len_bytes().fill_null(0) if column.dtype in (pl.Categorical, pl.Enum) else 0


def _as_csv(rows: pl.DataFrame, header: bool) -> bytes:
    texts = pl.DataFrame({column.name: _text(column.alias("cell")) for column in rows})
    return texts.write_csv(include_header=header).encode()


def _text(column: pl.Series) -> pl.Series:
    if column.dtype == pl.Datetime:
        return column.dt.date()  # in its own zone
    if column.dtype.is_float() or column.dtype.is_decimal():
        text = column.cast(pl.Float64).fill_nan(None).cast(pl.String).str.strip_suffix(".0")
        return text.str.replace(r"\.\d{3}$", "${0}0")  # 1.234 could be taken for 1,234
    return column
