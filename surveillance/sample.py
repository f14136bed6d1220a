"""A table's header and first rows, from which the meaning of its columns is told."""

import csv
import re
from collections.abc import Callable, Iterator
from functools import cached_property

from surveillance.headers import key_of
from surveillance.numbers import MISSING

MAX_TITLE_LINES = 50
SEPARATORS = ",;\t|"
ROWS = 300
_NUMBER = re.compile(r"[-+−]?[\d.,'\s]*\d(?:[eE][-+]?\d+)?")


class Sample:
    """One guess at where the header is, and at what separates its cells."""

    def __init__(self, lines: list[str], skipped: int, separator: str) -> None:
        self._reader = csv.reader(
            (f"{line.rstrip(chr(13))}\n" for line in lines[skipped:]), delimiter=separator, skipinitialspace=True
        )
        self.header, self.separator = self._next_row() or [], separator
        self.header_lines = skipped + self._reader.line_num
        self.keys = [key_of(name) for name in self.header]

    def _next_row(self) -> list[str] | None:
        try:
            return [cell.strip() for cell in next(self._reader)]
        except (csv.Error, StopIteration):
            return None

    @cached_property
    def _rows(self) -> list[list[str]]:
        return [row for row in iter(self._next_row, None) if row != self.header]

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self._rows if column < len(row) and row[column].lower() not in MISSING]

    def mostly(self, column: int, check: Callable[[str], object]) -> bool:
        cells = self.cells(column)[:20]
        return 2 * sum(bool(check(cell)) for cell in cells) > len(cells)

    def is_numeric(self, column: int) -> bool:
        return self.mostly(column, _NUMBER.fullmatch)


def guesses(text: str) -> Iterator[Sample]:
    """What is above the header is a title."""
    lines = text.split("\n", MAX_TITLE_LINES + ROWS)[: MAX_TITLE_LINES + ROWS]
    return (
        Sample(lines, skipped, separator)
        for skipped in range(min(len(lines), MAX_TITLE_LINES))
        for separator in SEPARATORS
    )
