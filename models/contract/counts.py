"""A dataset's counts: one long table of place, signal, date, the day it was reported, and value.

It is stored packed, as a zip file with a member for each signal and block of places, so that reading one place costs
the same however many others there are. Days are numbers, counted from 1970-01-01.
"""

import io
import json
import zipfile
from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta
from functools import cached_property
from typing import Any, Literal, NamedTuple, Protocol, Self, get_args

import numpy as np

from models.numerics.arrays import Floats, Integers

Signal = Literal["cases", "deaths", "admissions", "hospital_patients", "icu_patients"]
Interval = Literal["daily", "weekly", "monthly", "irregular"]
SIGNALS: tuple[Signal, ...] = get_args(Signal)
LEVELS: tuple[Signal, ...] = ("hospital_patients", "icu_patients")
WHOLE = 0  # the place that all the others are regions of
BLOCK = 64  # places
_EPOCH = date(1970, 1, 1)


def day_of(when: date) -> int:
    return (when - _EPOCH).days


def date_of(day: int) -> date:
    return _EPOCH + timedelta(int(day))


class Location(NamedTuple):
    """A place in a dataset. One that has regions has its own rows too, so nothing that reads the table adds up."""

    name: str  # unique in its dataset; empty only for the whole, where the file does not name it
    other_names: Sequence[str] = ()  # its codes and spellings, by which it can be asked for
    parent: int | None = None  # the number of the place that it is a region of; None only for the whole


class Nature(NamedTuple):
    """What one signal's values are."""

    kind: Literal["new", "cumulative", "level"]
    interval: Interval  # a week or a month is dated by its last day
    first: int
    last: int
    history: Literal["reports", "versions"] | None = None  # whether the file says when each value was known, and how
    dated_by: Literal["onset", "report"] | None = None  # where the file's words say so


class Series(NamedTuple):
    """One place's values of one signal. One that is NaN is unknown, and so is that of a day that is left out."""

    days: Integers
    values: Floats


class Rows(NamedTuple):
    """One signal's rows, in order of place, day and report. A row holds the whole value of its day as it was known when
    it was reported, and so replaces the one before. Where there is no history, `reported` is the day itself."""

    places: Integers
    days: Integers
    reported: Integers
    values: Floats

    def where(self, kept: Any) -> Self:
        return type(self)(*(column[kept] for column in self))

    def latest(self) -> Self:
        """The last report of each place and day."""
        replaced = (np.diff(self.places, append=-1) == 0) & (np.diff(self.days, append=0) == 0)
        return self.where(~replaced)


class Readable(Protocol):
    """What the forecast reads of `Counts`."""

    @property
    def signals(self) -> Mapping[Signal, Nature]: ...

    @property
    def places(self) -> Sequence[Location]: ...

    def rows(self, signal: Signal, places: Sequence[int] = ..., as_of: date | None = ...) -> Rows: ...


class Counts:
    def __init__(self, packed: bytes) -> None:
        self.packed, self._zip = packed, zipfile.ZipFile(io.BytesIO(packed))
        natures = json.loads(self._zip.read("signals"))
        self.signals: dict[Signal, Nature] = {signal: Nature(*nature) for signal, nature in natures.items()}

    @classmethod
    def pack(
        cls, places: Sequence[Location], signals: Mapping[Signal, Nature], rows: Callable[[Signal, range], Rows]
    ) -> Self:
        """`rows` gives a signal's rows of some places. The same counts always give the same bytes."""
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:

            def write(name: str, content: bytes) -> None:
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, compresslevel=1)

            write("places", json.dumps(places).encode())
            write("signals", json.dumps({signal: signals[signal] for signal in SIGNALS if signal in signals}).encode())
            for signal in filter(signals.__contains__, SIGNALS):
                for first in range(0, len(places), BLOCK):
                    block = rows(signal, range(first, min(first + BLOCK, len(places))))
                    write(f"{signal}/{first // BLOCK}", _encode(block))
        return cls(file.getvalue())

    @cached_property
    def places(self) -> list[Location]:
        return [Location(*each) for each in json.loads(self._zip.read("places"))]

    def rows(self, signal: Signal, places: Sequence[int] = (WHOLE,), as_of: date | None = None) -> Rows:
        """With `as_of`, only what had been reported by that day."""
        blocks = (_decode(self._zip.read(f"{signal}/{at}")) for at in sorted({place // BLOCK for place in places}))
        last = day_of(as_of or date.max)
        kept = [rows.where(np.isin(rows.places, places) & (rows.reported <= last)) for rows in blocks]
        return Rows(*map(np.concatenate, zip(*kept, strict=True)))

    def series(self, signal: Signal, place: int = WHOLE, as_of: date | None = None) -> Series:
        """As it was known on `as_of`. In a file of reports, a day that has had none has had 0 so far."""
        nature, rows = self.signals[signal], self.rows(signal, [place], as_of).latest()
        step = {"daily": 1, "weekly": 7}.get(nature.interval)
        if nature.history != "reports" or nature.kind != "new" or step is None:
            return Series(rows.days, rows.values)
        days = np.union1d(rows.days, np.arange(nature.first, min(nature.last, day_of(as_of or date.max)) + 1, step))
        values = np.zeros(len(days))
        values[np.searchsorted(days, rows.days)] = rows.values
        return Series(days, values)

    def running_totals(self, place: int = WHOLE, as_of: date | None = None) -> dict[str, list[Any]]:
        """A dataset's `series`: ISO dates, with running totals of events and the levels as they are."""
        found = {signal: self.series(signal, place, as_of) for signal in self.signals}
        days = np.unique(np.concatenate([each.days for each in found.values()]))
        table: dict[str, list[Any]] = {"date": days.astype("datetime64[D]").astype(str).tolist()}
        table |= {"cases": [None] * len(days), "deaths": [None] * len(days)}
        for signal, (own, values) in found.items():
            column = np.full(len(days), np.nan)
            totals = np.nancumsum(values) + 0 * values if self.signals[signal].kind == "new" else values
            column[np.searchsorted(days, own)] = totals
            table[signal] = [None if each != each else int(each) if each % 1 == 0 else each for each in column.tolist()]
        return table


def _encode(rows: Rows) -> bytes:
    """Small differences, with the bytes of one rank side by side, which compress well. Whole values take 4 bytes."""
    whole = bool(((rows.values % 1 == 0) & (np.abs(rows.values) < 2**30)).all())
    steps = [np.diff(rows.places, prepend=0), np.diff(rows.days, prepend=0), rows.reported - rows.days]
    words = np.array([*steps, rows.values] if whole else steps, "<i4")
    ranked = words.view("u1").reshape(len(words), -1, 4).transpose(0, 2, 1)
    return bytes([whole]) + ranked.tobytes() + (b"" if whole else rows.values.astype("<f8").tobytes())


def _decode(content: bytes) -> Rows:
    columns, width = (4, 16) if content[0] else (3, 20)
    count = (len(content) - 1) // width
    ranked = np.frombuffer(content, "u1", columns * 4 * count, 1).reshape(columns, 4, count)
    words = np.ascontiguousarray(ranked.transpose(0, 2, 1)).view("<i4")[..., 0].astype(np.int64)
    values = words[3] if content[0] else np.frombuffer(content, "<f8", count, 1 + 12 * count)
    days = words[1].cumsum()
    return Rows(words[0].cumsum(), days, days + words[2], values.astype(float))
