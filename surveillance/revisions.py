"""Turn a reading into a dataset's next version, with its gaps and falls in plain sight."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np

from language.messages import Message, Notice, say, warn
from models.contract.counts import BLOCK, LEVELS, WHOLE, Counts, Location, Rows, Signal, date_of
from models.data.places import key_of, place_name
from surveillance.account import Reading
from surveillance.recipe import MEASURES, NOUNS

MAX_LISTED = 10
GROUP = 16 * BLOCK  # places
LONGEST_STEP = {"weekly": 7, "monthly": 31}  # days

Series = dict[str, list[Any]]


class Revision(NamedTuple):
    region: str | None
    counts: Counts
    notes: list[Notice]
    reading: dict[str, dict[str, Any]]  # each signal's account

    @property
    def series(self) -> Series:
        return self.counts.running_totals()

    @property
    def span(self) -> tuple[date, date]:
        dates = self.series["date"]
        return date.fromisoformat(dates[0]), date.fromisoformat(dates[-1])

    @property
    def warnings(self) -> list[str]:
        return [str(each.message) for each in self.notes]

    @property
    def warning_codes(self) -> list[str]:
        return [each.code for each in self.notes]


def revise(previous: Revision | None, reading: Reading, only: Signal | None) -> Revision:
    """With `only`, the previous version's other signals are kept, if it is of the same place."""
    counts, notes = reading.counts, list(reading.notes)
    accounts: dict[str, Any] = {name: each.model_dump(mode="json") for name, each in reading.accounts.items()}
    if previous:
        others = [name for name in previous.counts.signals if only and name not in counts.signals]
        if _is_elsewhere(previous, reading.region, counts):
            notes.append(_warn_of_new_region(previous.region, reading.region, others))
        else:
            notes += _losses(previous.counts, counts) + _read_otherwise(previous, counts, accounts)
            counts = merge_signals(previous.counts, others, counts) if others else counts
            accounts |= {name: each for name, each in previous.reading.items() if name in others}
    return Revision(reading.region, counts, notes + _absences(counts) + describe(counts, WHOLE), accounts)


def are_alike(one: Revision, other: Revision) -> bool:
    """One place's counts are the same whether they came as totals or as new counts."""
    if one.region != other.region:
        return False
    if one.counts.packed == other.counts.packed:
        return True
    both = one.counts, other.counts
    if any(len(each.places) > 1 or any(nature.history for nature in each.signals.values()) for each in both):
        return False
    onsets = [{name for name, nature in each.signals.items() if nature.dated_by == "onset"} for each in both]
    return onsets[0] == onsets[1] and one.series == other.series


def warn_of_as_of(as_of: date, revision: Revision, before: date | None) -> list[Notice]:
    """A week or a month that has only begun is dated by its last day, so the counts may end a little after `as_of`."""
    found, last = [], revision.span[1]
    if (last - as_of).days >= _step(revision.counts):
        found.append(
            warn(
                "data_after_as_of",
                "The file is said to be from {as_of}, but its counts run to {last}. Check as_of.",
                as_of=as_of,
                last=last,
            )
        )
    if before and as_of < before:
        found.append(
            warn(
                "data_as_of_earlier",
                "The file is from {as_of} and the version before is from {before}, yet jobs will now use this one.",
                as_of=as_of,
                before=before,
            )
        )
    return found


def describe(counts: Counts, place: int) -> list[Notice]:
    """The gaps and falls of one place's series."""
    series = counts.running_totals(place)
    flaws = [flaw for name in counts.signals for flaw in _flaws(series, name)]
    return _gaps(series, _step(counts)) + flaws + _too_many_deaths(series)


def _is_elsewhere(previous: Revision, region: str | None, counts: Counts) -> bool:
    """A file of one place that does not name it may be of any."""
    if previous.region and region:
        return key_of(previous.region) != key_of(region)
    unnamed = counts if previous.region else previous.counts
    return bool(previous.region or region) and len(unnamed.places) > 1


def _warn_of_new_region(old: str | None, new: str | None, dropped: list[Signal]) -> Notice:
    values = {key: place_name(name) if name else say("the whole file") for key, name in (("old", old), ("new", new))}
    if dropped:
        return warn(
            "data_region_changed",
            "The version before was of {old}, not {new}, so its {measure} were not kept.",
            measure=[NOUNS[name] for name in dropped],
            **values,
        )
    return warn("data_region_changed", "The version before was of {old}, not {new}.", **values)


def _read_otherwise(old: Revision, new: Counts, accounts: dict[str, Any]) -> list[Notice]:
    """A forgotten parameter can leave a file readable, but as the counts of something else."""
    changed = []
    for name in (name for name in new.signals if name in old.reading and name in old.counts.signals):
        if any(old.reading[name].get(key) != accounts[name][key] for key in ("column", "filters", "place")):
            before, after = (
                dict(zip(each["date"], each[name], strict=True)) for each in (old.series, new.running_totals())
            )
            day = max((day for day in before.keys() & after.keys() if before[day] and after[day]), default=None)
            changed += [NOUNS[name]] * bool(day and not 0.8 < after[day] / before[day] < 1.25)
    notice = warn(
        "data_read_otherwise",
        "The {measures} were read from other columns or rows than in the version before, and differ much from it. "
        "Check that no parameter was left out.",
        measures=changed,
    )
    return [notice] * bool(changed)


def _losses(old: Counts, new: Counts) -> list[Notice]:
    found, names = [], {place.name for place in new.places}
    shared = [name for name in new.signals if name in old.signals]
    before, now = (max((each.signals[name].last for name in shared), default=0) for each in (old, new))
    if now < before:
        found.append(
            warn(
                "data_ends_earlier",
                "The counts end on {now}, and those of the version before ran to {before}. Is this an older file?",
                now=date_of(now),
                before=date_of(before),
            )
        )
    if lost := [place.name for place in old.places[1:] if place.name not in names]:
        found.append(
            warn(
                "data_places_lost",
                "The version before had places that this file lacks: {places:semicolons}.",
                places=_some(lost),
            )
        )
    return found


def merge_signals(old: Counts, kept: list[Signal], new: Counts) -> Counts:
    """The new signals, with some of the old. Places are matched by name, and keep their numbers."""
    places: list[Location] = [new.places[WHOLE], *old.places[1:]]
    known = {place.name: at for at, place in enumerate(places) if at != WHOLE}
    added = [place for place in new.places[1:] if place.name not in known]
    known |= {place.name: at for at, place in enumerate(added, len(places))}
    renumbered = np.array([WHOLE, *(known[place.name] for place in new.places[1:])])
    places += [place._replace(parent=int(renumbered[place.parent or WHOLE])) for place in added]

    @lru_cache(1)
    def gather(signal: Signal, group: int) -> Rows:
        """Many places at a time, since in another order each of their blocks draws on all of the source's."""
        source, numbers = (old, np.arange(len(old.places))) if signal in kept else (new, renumbered)
        wanted = np.flatnonzero(numbers // GROUP == group).tolist() or [WHOLE]
        blocks = [source.rows(signal, list(some)) for _, some in groupby(wanted, lambda place: place // BLOCK)]
        found = Rows(*map(np.concatenate, zip(*blocks, strict=True)))
        return found._replace(places=numbers[found.places])

    def rows(signal: Signal, wanted: range) -> Rows:
        found = gather(signal, wanted.start // GROUP)
        found = found.where((found.places >= wanted.start) & (found.places < wanted.stop))
        return found.where(np.argsort(found.places, kind="stable"))

    return Counts.pack(places, {name: old.signals[name] for name in kept} | new.signals, rows)


def _step(counts: Counts) -> int:
    return min(LONGEST_STEP.get(nature.interval, 1) for nature in counts.signals.values())


def _by_date(series: Series, name: str) -> dict[date, float]:
    pairs = zip(series["date"], series[name], strict=True)
    return {date.fromisoformat(day): value for day, value in pairs if value is not None}


def _gaps(series: Series, days: int) -> list[Notice]:
    """Against the series' own interval: the days between two weekly reports are no gap."""
    dates = [date.fromisoformat(each) for each in series["date"]]
    step, day = timedelta(days), timedelta(1)
    spans = [(a + day, b - day) for a, b in pairwise(dates) if b - a > step]
    listed = [first if first == last else say("{first} to {last}", first=first, last=last) for first, last in spans]
    return (
        [warn("data_gaps", "There are gaps, with no counts for {dates:semicolons}.", dates=_some(listed))]
        if spans
        else []
    )


def _absences(counts: Counts) -> list[Notice]:
    """A file of hospitals' counts is not expected to have cases and deaths."""
    series = counts.running_totals()
    return [
        warn(
            "data_no_measure",
            "There are no {measure}. Add them with measure={name}, or name their column with {name}_column.",
            measure=NOUNS[name],
            name=name,
        )
        for name in MEASURES
        if counts.signals.keys() <= set(MEASURES) and not _by_date(series, name)
    ]


def _flaws(series: Series, name: Signal) -> list[Notice]:
    known, measure, found = _by_date(series, name), NOUNS[name], []
    if not known:
        return []
    if empty := [day for day in map(date.fromisoformat, series["date"]) if day not in known]:
        found.append(
            warn(
                "data_missing", "The {measure} are missing on {dates:semicolons}.", measure=measure, dates=_some(empty)
            )
        )
    steps = pairwise(() if name in LEVELS else known.items())
    if falls := [say("from {high} to {low} on {day}", high=a, low=b, day=day) for (_, a), (day, b) in steps if b < a]:
        found.append(
            warn("data_falls", "The total of {measure} falls {falls:semicolons}.", measure=measure, falls=_some(falls))
        )
    return found


def _too_many_deaths(series: Series) -> list[Notice]:
    cases, deaths = (_by_date(series, name) for name in MEASURES)
    both = [day for day in deaths if deaths[day] and day in cases]
    if more := [day for day in both if deaths[day] > cases[day]]:
        return [
            warn(
                "data_deaths_exceed_cases",
                "There are more deaths than cases on {dates:semicolons}. Are the two swapped?",
                dates=_some(more),
            )
        ]
    if both and all(deaths[day] == cases[day] for day in both):
        return [
            warn(
                "data_deaths_equal_cases",
                "The deaths equal the cases on every date. Was one file or column read as both?",
            )
        ]
    return []


def _some(items: Sequence[date | Message | str]) -> list[date | Message | str]:
    more = [say("and {n} more", n=len(items) - MAX_LISTED)] if len(items) > MAX_LISTED else []
    return [*items[:MAX_LISTED], *more]
