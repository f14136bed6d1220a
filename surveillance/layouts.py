"""Find a table's header, and what its columns hold."""

import csv
import re
from itertools import islice
from typing import NamedTuple

from models.framework.inputs import suggest
from surveillance.dates import is_date
from surveillance.errors import UnreadableError
from surveillance.options import MEASURES, Measure, ReadOptions, words

MAX_TITLE_LINES = 50
SEPARATORS = ",;\t|"

# Headers with case, accents and punctuation removed, the most telling first.
DATES = ("date", "data", "daterep", "datereported", "reportdate", "datanotificacao", "datadenotificacao", "dia", "day")
PLACES = {
    "country": ("country", "countryregion", "countryname", "location", "entity", "countriesandterritories", "pais"),
    "country_code": ("isocode", "iso3", "countrycode", "countryterritorycode"),
    "area": ("regiao", "region", "local", "localidade"),
    "state": ("state", "estado", "uf", "siglauf", "provincestate", "province"),
    "state_code": ("coduf",),
    "city": ("city", "municipio", "cidade", "municipality", "admin2", "county"),
    "city_code": ("codmun", "cityibgecode", "ibgeid", "codigoibge", "codibge", "ibge"),
}
_NOUNS = {
    "cases": "confirmedcases|casosconfirmados|cases|casos|confirmed|confirmados",
    "deaths": "confirmeddeaths|obitosconfirmados|deaths|obitos|mortes|mortos",
}
_KINDS = {
    "cumulative": "total|totais|totalde|cumulative|cum|accumulated|acumulad[oa]s?|lastavailable",
    "unstated": "numberof|numerode|node|n",
    "daily": "new|daily|dailynew|nov[oa]s|diari[oa]s|pordia|perday",
}


class Count(NamedTuple):
    column: int
    kind: str  # one of _KINDS


class Layout(NamedTuple):
    separator: str
    header_lines: int
    header: list[str]
    date: int | None  # None: a column a day
    days: dict[int, str]
    counts: dict[Measure, Count]
    places: dict[str, int]


def find_layout(sample: str, options: ReadOptions) -> Layout | None:
    """The first row, split in any usual way, that names dates and counts. What is above it is a title."""
    lines = sample.split("\n")[: MAX_TITLE_LINES + 10]
    for number in range(min(len(lines), MAX_TITLE_LINES)):
        for separator in SEPARATORS:
            header, length = _split(lines[number:], separator)
            if layout := _recognise(header, options):
                return layout._replace(separator=separator, header_lines=number + length)
    return None


def _split(lines: list[str], separator: str) -> tuple[list[str], int]:
    reader = csv.reader((f"{line.rstrip(chr(13))}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    try:
        return [cell.strip() for cell in next(reader, [])], reader.line_num
    except csv.Error:
        return [], 1


def _key(name: str) -> str:
    """A unit in brackets, as in `date (dd/mm)`, does not count."""
    return "".join(words(re.sub(r"\((?![^)]*(?:cumul|dai|di.ri|nov|new|%|100|per |por ))[^)]*\)", "", name.lower())))


def _recognise(header: list[str], options: ReadOptions) -> Layout | None:
    keys = [_key(name) for name in header]
    places = {role: column for role, names in PLACES.items() if (column := _first(keys, names)) is not None}
    if options.region_column:
        if (column := _named(header, options.region_column)) is None:
            return None
        places = places if column in places.values() else {"area": column}
    date = _named(header, options.date_column) if options.date_column else _first(keys, DATES)
    if date is not None:
        counts = _counts(header, keys, options)
        return Layout("", 0, header, date, {}, counts, places) if counts else None
    days = {column: name for column, name in enumerate(header) if is_date(name)}
    if len(days) > 1 and places and not options.date_column:
        return Layout("", 0, header, None, days, {}, places)
    return None


def _first(keys: list[str], names: tuple[str, ...]) -> int | None:
    return next((keys.index(name) for name in names if name in keys), None)


def _named(header: list[str], name: str) -> int | None:
    return (
        header.index(name)
        if name in header
        else _first(["".join(words(each)) for each in header], ("".join(words(name)),))
    )


def _counts(header: list[str], keys: list[str], options: ReadOptions) -> dict[Measure, Count]:
    counts = {}
    for measure in [options.only] if options.only else MEASURES:
        found = _measure_columns(keys, measure)
        if name := getattr(options, f"{measure}_column"):
            if (column := _named(header, name)) is None:
                return {}
            counts[measure] = next((count for count in found if count.column == column), Count(column, "unstated"))
        elif found:
            counts[measure] = found[0]
            if keys.count(keys[found[0].column]) > 1:
                raise UnreadableError("file", header[found[0].column], "Two columns have this header. Rename one.")
        elif options.only and (column := _first(keys, ("value", "valor", "count", "total"))) is not None:
            counts[measure] = Count(column, "unstated")
    return counts


def _measure_columns(keys: list[str], measure: str) -> list[Count]:
    noun = f"(?:{_NOUNS[measure]})"
    patterns = {kind: f"(?:{marks}){noun}|{noun}(?:{marks})" for kind, marks in _KINDS.items()}
    patterns["unstated"] += f"|{noun}"
    return [
        Count(at, kind)
        for kind, pattern in patterns.items()
        for at, key in enumerate(keys)
        if re.fullmatch(pattern, key)
    ]


def explain_failure(sample: str, options: ReadOptions) -> Exception:
    """Why no header was found, judged by the row that is likeliest to be one."""
    lines = list(islice(filter(str.strip, sample.split("\n")), 10))
    if not lines:
        return UnreadableError("file", None, "The file is empty.")
    header = max((_split([line], separator)[0] for line in lines for separator in SEPARATORS), key=len)
    names = [name[:40] for name in header[:30] if name]
    for field in ("date_column", "cases_column", "deaths_column", "region_column"):
        if (name := getattr(options, field)) and _named(header, name) is None:
            return UnreadableError(field, name, f"No such column. {suggest(name, names)}")
    has_dates = options.date_column or _first([_key(name) for name in header], DATES) is not None
    field = f"{options.only or 'cases'}_column" if has_dates else "date_column"
    return UnreadableError(
        field, None, f"No header names the {field.removesuffix('_column')}. Give one of: {', '.join(names)}."
    )
