"""Read an uploaded file, from its bytes to its series."""

from typing import IO, Any, NamedTuple

from language.messages import Notice, warn
from surveillance import totals
from surveillance.account import Account
from surveillance.containers import Unpacker
from surveillance.documents import as_text
from surveillance.errors import UnreadableError
from surveillance.layouts import Layout, explain_failure, find_layout
from surveillance.options import MEASURES, Measure, ReadOptions
from surveillance.places import Places
from surveillance.scanning import Scanner

SAMPLE_BYTES = 200_000


class Reading(NamedTuple):
    region: str | None
    series: dict[str, list[Any]]
    notes: list[Notice]
    accounts: dict[Measure, Account]


def read_file(file: IO[bytes], options: ReadOptions, limit: int) -> Reading:
    scanner, notes = Scanner(Places(options.region)), list[Notice]()
    kinds = _scan_sources(Unpacker(options, limit), file, options, scanner, notes)
    region, parts = scanner.places.select()
    part_of = {place: number for number, places in enumerate(parts) for place in places}
    if not part_of:
        raise UnreadableError("file", None, "The table has no rows of counts.")
    rows = scanner.take(part_of)
    if scanner.undated:
        notes.append(
            warn("data_undated_rows", "Rows with counts but no date were left out: {rows}.", rows=scanner.undated)
        )
    if len(parts) > 1:
        notes.append(
            warn(
                "data_parts_added",
                "The file has no rows for {region} as a whole, so its {parts} parts were added up.",
                region=str(region),
                parts=len(parts),
            )
        )
    rows = totals.read_cells(rows, options, scanner.other_dates, notes)
    rows = totals.settle_duplicates(rows, options.duplicates, notes)
    rows = totals.add_parts(totals.accumulate(rows, kinds, options.counts, notes), notes)
    if not len(rows):
        raise UnreadableError("file", None, "The table has no rows of counts.")
    counts: dict[str, list[Any]] = {name: [_whole(value) for value in rows[name]] for name in MEASURES}
    return Reading(region, {"date": [day.isoformat() for day in rows["date"]], **counts}, notes, {})


def _scan_sources(
    unpacker: Unpacker, file: IO[bytes], options: ReadOptions, scanner: Scanner, notes: list[Notice]
) -> dict[Measure, str]:
    """An archive's tables are read as one, as the Ministry splits its file. Of a workbook, the first is read."""
    kinds: dict[Measure, str] = {}
    failures = []
    for source in unpacker.open(file):
        first = next(source.blocks)
        sample = as_text(first[:SAMPLE_BYTES].rpartition(b"\n")[0] if len(first) > SAMPLE_BYTES else first)
        if (layout := find_layout(sample, options)) is None:
            failures.append((source, explain_failure(sample, options)))
        elif source.is_sheet and kinds:
            notes.append(
                warn("data_table_unread", "The sheet '{name}' was not read. Give sheet to choose it.", name=source.name)
            )
        else:
            if kinds and (kinds != _kinds(layout, options) or layout.date is None):
                raise UnreadableError(
                    "file", source.name, "The archive's files have different layouts. Send them one by one."
                )
            kinds = _kinds(layout, options)
            scanner.scan(layout, first, source.blocks, options.only)
    if not kinds:
        raise failures[0][1] if failures else UnreadableError("file", None, "The archive holds no table.")
    notes += [
        warn("data_table_unread", "'{name}' has no table of counts, and was left out.", name=source.name)
        for source, _ in failures
        if not source.is_sheet
    ]
    return kinds


def _kinds(layout: Layout, options: ReadOptions) -> dict[Measure, str]:
    if layout.date is not None:
        return {name: count.kind for name, count in layout.counts.items()}
    if options.only is None:
        raise UnreadableError(
            "measure", None, "A file with a column a day holds one measure. Give measure: cases or deaths."
        )
    return {options.only: "unstated"}


def _whole(value: float | None) -> float | None:
    return int(value) if value is not None and value.is_integer() else value
