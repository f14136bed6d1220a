"""What a dataset shows of one signal on one day, for any of its places."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from models.contract.counts import BLOCK, WHOLE, Counts, Readable, Rows, Signal, date_of, day_of
from models.forecast.model.daily import Days, DaysOf
from models.forecast.model.delays import SETTLED
from models.forecast.model.learning import Pool
from models.forecast.model.prospects import Prospects, Reporting, foresee
from models.forecast.model.weeks import AGES, Weeks, choose_teachers, gather, last_whole_week, weekly_releases

FRESH_DAYS = 13  # after its last count, within which a version's own day is taken for today
BATCH = 32  # places that are worked on together, which bounds the memory

Found = tuple[Weeks, Prospects]


class Evidence:
    """`extracted` is the version's day, and `earlier` gives the versions before it, each with its own.

    Counts that are dated before `since` are left out.
    """

    def __init__(
        self,
        counts: Readable,
        signal: Signal,
        as_of: date | None = None,
        shares: Sequence[float] | None = None,
        extracted: date | None = None,
        earlier: Callable[[], Iterable[tuple[date, Counts]]] = tuple,
        since: date | None = None,
    ) -> None:
        self.counts, self.signal, self.nature = counts, signal, counts.signals[signal]
        self._extracted, self._earlier, self._since = extracted, earlier, day_of(since or date.min)
        self.as_of = day_of(as_of) if as_of else self._today()
        self.end = last_whole_week(self.nature, self.as_of)
        is_past = not self.nature.history and self.nature.last - self.end >= 7 * SETTLED
        days_on = 0 if self.nature.interval == "weekly" else self.as_of - self.end
        self.reporting = Reporting(shares, self.nature.dated_by == "onset", is_past, days_on)
        self.teachers = choose_teachers(counts.places)
        self._taught: dict[tuple[int, int], tuple[Pool, Found]] = {}

    def _today(self) -> int:
        """The day of the last report, so that an old file is not taken for one whose reports have stopped."""
        last = self.nature.last
        known = [int(self.counts.rows(self.signal).reported.max(initial=last))] if self.nature.history else []
        known += [day_of(self._extracted)] if self._extracted else []
        fresh = next((day for day in known if last <= day <= last + FRESH_DAYS), last)
        if self.nature.history:
            return fresh
        return min(fresh, last + 6) if self.nature.interval == "weekly" else last

    def foresee(self, places: Sequence[int], horizons: int, record: int = 52, days_of: DaysOf = Days) -> Found:
        """Of these places, in this order. A place's figures are the same whichever others are asked for with it."""
        if (horizons, record) not in self._taught:
            pool = Pool(len(self.teachers))
            self._taught[horizons, record] = pool, self._study(self.teachers, pool, horizons, record, days_of)
        pool, teachers = self._taught[horizons, record]
        asked, pupils = np.array(places, int), sorted(set(places).difference(self.teachers))
        weeks, prospects = (_with_room(each, len(asked)) for each in teachers)
        for batch in [self.teachers, *(pupils[at : at + BATCH] for at in range(0, len(pupils), BATCH))]:
            found = teachers if batch is self.teachers else self._study(batch, pool.taught(), horizons, record, days_of)
            rows, sources = np.nonzero(asked[:, None] == batch)
            for whole, part in zip((*weeks, *prospects), (*found[0], *found[1]), strict=True):
                if isinstance(part, np.ndarray):
                    whole[rows] = part[sources]
                elif isinstance(part, list):
                    for row, source in zip(rows, sources, strict=True):
                        whole[row] = part[source]
        return weeks, prospects

    def _study(self, places: list[int], pool: Pool, horizons: int, record: int, days_of: DaysOf) -> Found:
        names = [self.counts.places[place].name for place in places]
        nature = self.nature._replace(first=max(self.nature.first, self._since))
        rows = self._rows(self.counts, self.signal, places)
        if self._versions and self._extracted:  # an earlier upload counts as a version within the file
            nature, found = nature._replace(history="versions"), [_released(rows, day_of(self._extracted))]
            for day, counts, numbers in self._versions:
                old = self._rows(counts, self.signal, [numbers.get(name, -1) for name in names])
                found.append(_released(old.where(old.days >= day - 7 * (AGES + 3)), day))
            rows = Rows(*map(np.concatenate, zip(*found, strict=True)))
            rows = rows.where(np.lexsort((rows.reported, rows.days, rows.places)))
        weeks, cases = gather(rows, len(places), nature, self.as_of, pool), None
        if self.signal == "deaths" and weeks.daily is not None and (other := self.counts.signals.get("cases")):
            plain = other._replace(first=nature.first, history=None)
            cases = gather(
                self._rows(self.counts, "cases", places).latest(), len(places), plain, self.as_of, pool
            ).daily
        days, leading = (None if each is None else days_of(each) for each in (weeks.daily, cases))
        return weeks, foresee(weeks, days, leading, pool, self.reporting, horizons, record)

    def _rows(self, counts: Readable, signal: Signal, places: list[int]) -> Rows:
        """With the places numbered in the order given, and none for −1. One block at a time is held in memory."""
        numbers = np.zeros(len(counts.places) + 1, int)
        numbers[places] = np.arange(len(places))
        blocks = groupby(sorted(place for place in places if place >= 0), lambda place: place // BLOCK)
        found = [counts.rows(signal, list(block), date_of(self.as_of)) for _, block in blocks]
        if not found:
            return Rows(*np.zeros((3, 0), int), np.zeros(0))  # type: ignore[call-arg]
        rows = Rows(*map(np.concatenate, zip(*found, strict=True)))
        rows = rows._replace(places=numbers[rows.places]).where(rows.days >= self._since)
        return rows.where(np.argsort(rows.places, kind="stable"))

    @cached_property
    def _versions(self) -> list[tuple[int, Counts, dict[str, int]]]:
        """The earlier uploads that can show how counts are revised: one a week at most, with its places' numbers."""
        if self.nature.history or self.reporting.is_past or self._extracted is None:
            return []
        today = day_of(self._extracted)
        alike = {
            day_of(day): counts
            for day, counts in self._earlier()
            if day_of(day) < today and (nature := counts.signals.get(self.signal))
            if nature[:2] == self.nature[:2] and not nature.history
        }
        return [
            (day, alike[day], {place.name: number for number, place in enumerate(alike[day].places)})
            for day in weekly_releases([*alike, today]).values()
            if day < today and alike[day].places[WHOLE].name == self.counts.places[WHOLE].name
        ]


def _released(rows: Rows, day: int) -> Rows:
    return rows._replace(reported=np.full_like(rows.days, day))


def _with_room(like: Any, places: int) -> Any:
    """A `Weeks` or `Prospects` whose arrays and lists have an empty row for each of so many places."""
    return like._make(
        np.empty((places, *each.shape[1:]), each.dtype)
        if isinstance(each, np.ndarray)
        else [None] * places
        if isinstance(each, list)
        else each
        for each in like
    )
