"""Turn a reading into a dataset's next version, with its gaps and falls in plain sight."""

from datetime import date, timedelta
from itertools import pairwise
from typing import Any

from db.datasets import Content
from surveillance.options import MEASURES, Measure
from surveillance.places import key_of
from surveillance.reader import Reading

MAX_LISTED = 10

Series = dict[str, list[Any]]


def revise(previous: Content | None, reading: Reading, only: Measure | None) -> Content:
    series, notes = reading.series, list(reading.notes)
    other = "deaths" if only == "cases" else "cases"
    if previous and previous.region and reading.region and key_of(previous.region) != key_of(reading.region):
        dropped = f", so its {other} were not kept" if only else ""
        notes.append(f"The version before was of {previous.region}, not {reading.region}{dropped}.")
    elif previous and only:
        series = _merge({only: series, other: previous.series})
    flaws = [text for name in MEASURES for text in _flaws(series, name)]
    return Content(reading.region, series, notes + _gaps(series) + flaws + _too_many_deaths(series))


def _merge(sources: dict[str, Series]) -> Series:
    known = {name: _by_date(sources[name], name) for name in MEASURES}
    dates = sorted(known["cases"].keys() | known["deaths"].keys())
    return {"date": dates, **{name: [values.get(day) for day in dates] for name, values in known.items()}}


def _by_date(series: Series, name: str) -> dict[str, float]:
    return {day: value for day, value in zip(series["date"], series[name], strict=True) if value is not None}


def _gaps(series: Series) -> list[str]:
    day = timedelta(1)
    spans = [(a + day, b - day) for a, b in pairwise(map(date.fromisoformat, series["date"])) if b - a > day]
    listed = [str(first) if first == last else f"{first} to {last}" for first, last in spans]
    return [f"There are gaps, with no counts for {_some(listed)}."] if spans else []


def _flaws(series: Series, name: str) -> list[str]:
    known = _by_date(series, name)
    if not known:
        return [f"There are no {name}. Add them with measure={name}, or name their column with {name}_column."]
    empty = [day for day in series["date"] if day not in known]
    falls = [f"from {a:,} to {b:,} on {day}" for (_, a), (day, b) in pairwise(known.items()) if b < a]
    found = [f"The {name} are missing on {_some(empty)}."] if empty else []
    return found + ([f"The total of {name} falls {_some(falls)}."] if falls else [])


def _too_many_deaths(series: Series) -> list[str]:
    cases, deaths = (_by_date(series, name) for name in MEASURES)
    both = [day for day in deaths if deaths[day] and day in cases]
    if more := [day for day in both if deaths[day] > cases[day]]:
        return [f"There are more deaths than cases on {_some(more)}. Are the two swapped?"]
    if both and all(deaths[day] == cases[day] for day in both):
        return ["The deaths equal the cases on every date. Was one file or column read as both?"]
    return []


def _some(items: list[str]) -> str:
    return "; ".join(items[:MAX_LISTED]) + (f" and {len(items) - MAX_LISTED:,} more" if len(items) > MAX_LISTED else "")
