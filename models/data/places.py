"""All that is known of places: their names, parents, currencies, people by age, beds, output and contacts.

The facts are in `places.csv` and `contacts.csv`. A region has its country's contacts. Countries'
names are translated in the catalogues, as the labels of `PlaceChoice`.
"""

from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import Annotated, Self

from pydantic import Field

from language.catalogues import CODES, language_of
from language.messages import Message, Text, say, translate
from language.spelling import words
from models.contract.results import Record
from models.data.tables import by_age, read_table
from models.display.schemas import one_of

SETTINGS = ("home", "school", "work", "community")


class Source(Record):
    figure: str
    source: str
    year: int


def _sources(**cited: tuple[int, Message]) -> list[Source]:
    return [Source(figure=figure, source=text.template, year=year) for figure, (year, text) in cited.items()]


BRAZILIAN_SOURCES = _sources(
    ages=(2020, say("Brazilian Ministry of Health, DATASUS estimates (2024 revision)")),
    icu_beds=(2020, say("CNES, as compiled by the pydemic project. Many more were opened later, so give your own.")),
    gdp_per_head=(2018, say("IBGE regional accounts. Brazil's is the states' weighted mean.")),
    contacts=(
        2021,
        say("Prem and others, PLoS Computational Biology 17, e1009098, for Brazil; made reciprocal, then grouped."),
    ),
)
WORLD_SOURCES = _sources(
    ages=(2024, say("United Nations, World Population Prospects 2024, as tabulated in epistorm/epydemix-data.")),
    icu_beds=(
        2020,
        say(
            "Walker and others, as in mrc-ide/squire (MIT licence). They are modelled and can be far off, so give "
            "your own."
        ),
    ),
    gdp_per_head=(2023, say("World Bank (CC BY 4.0), in US dollars.")),
    contacts=(
        2021,
        say("Prem and others, PLoS Computational Biology 17, e1009098 (GPL-3.0); made reciprocal, then grouped."),
    ),
)


class Place(Record):
    id: str
    name: str
    population: float
    ages: list[float]
    """People aged 0-19, 20-39, 40-59, 60-74 and 75+."""
    icu_beds: float
    gdp_per_head: float
    """A year's output, in the currency."""
    currency: str
    sources: list[Source]
    parent: str | None
    """The id of the place that it is a region of."""
    other_names: list[str]
    """Its abbreviations and codes, and its name in its own language."""
    article: str = Field(exclude=True)  # in Portuguese

    @property
    def contacts(self) -> dict[str, list[list[float]]]:
        """For each setting, the contacts a day of a person of each age (row) with each age (column)."""
        return {setting: _contacts()[self.country.id, setting] for setting in SETTINGS}

    @property
    def country(self) -> "Place":
        """Itself, or the place that it is a region of."""
        return PLACES[self.parent] if self.parent else self

    @property
    def label(self) -> Message:
        """Its bare name in the reader's language. Put it where a sentence needs no article."""
        return Message(self.name)

    def localised(self) -> Self:
        sources = [each.model_copy(update={"source": translate(each.source)}) for each in self.sources]
        return self.model_copy(update={"name": str(self.label), "sources": sources})

    @property
    def names(self) -> list[str]:
        """Its codes, and what every language calls it."""
        spoken = [language_of(code) for code in CODES]
        standard = [each.locale.territories.get(self.id.upper(), self.name) for each in spoken]
        return [self.id, *map(self.label.render, spoken), *standard, *self.other_names]

    def is_called(self, name: str) -> bool:
        return key_of(name) in map(key_of, self.names)


def _place(row: dict[str, str]) -> Place:
    ages = by_age(row)
    read = {"ages": ages, "population": sum(ages), "other_names": row["other_names"].split("|")}
    sources = BRAZILIAN_SOURCES if "br" in (row["id"], row["parent"]) else WORLD_SOURCES
    return Place.model_validate(row | read | {"parent": row["parent"] or None, "sources": sources})


@cache
def _contacts() -> dict[tuple[str, str], list[list[float]]]:
    tables: dict[tuple[str, str], list[list[float]]] = {}
    for row in read_table("contacts.csv"):
        tables.setdefault((row["place"], row["setting"]), []).append(by_age(row))
    return tables


PLACES = {row["id"]: _place(row) for row in read_table("places.csv")}
PlaceChoice = Annotated[str, one_of({key: place.name for key, place in PLACES.items()})]
ALSO_AMERICAN = {"AL", "MA", "MS", "MT", "PA", "PR", "SC"}  # abbreviations of states in both countries
BRAZILIAN_AREAS = ("Norte", "Nordeste", "Sudeste", "Sul", "Centro-Oeste")  # by the first digit of a state's code
BRAZILIAN_STATES = {place.other_names[0]: place for place in PLACES.values() if place.parent == "br"}
_ARTICLES = {place.name: place.article for place in PLACES.values()}


@lru_cache(maxsize=20_000)
def key_of(name: str) -> str:
    """Two names are the same if their keys are: `Korea, South` and `SOUTH KOREA` are both `korea south`."""
    return " ".join(sorted(words(name)))


@cache
def _by_key() -> dict[str, Place]:
    """A region's short codes are left out, since many are also a country's: PE is Peru, and not Pernambuco."""
    names = {key: [key, place.name] if place.parent else place.names for key, place in PLACES.items()}
    return {key_of(name): PLACES[key] for key, each in names.items() for name in each}


def find_place(name: str) -> Place | None:
    """By its id, its ISO code, or its name in any language. Case and accents do not matter."""
    return PLACES.get(name) or _by_key().get(key_of(name[:200]))


def nearest_place(name: str) -> Place | None:
    """What a name that finds no place may have meant."""
    near = get_close_matches(key_of(name[:100]), _by_key(), n=1, cutoff=0.7)
    return BRAZILIAN_STATES.get(name.upper()) or (_by_key()[near[0]] if near else None)


def place_name(name: str) -> Text:
    """The bare name of a place in some counts. Only that of the bundled counts is translated: the rest are users'."""
    return say("Brazil") if name == "Brazil" else name


def the_place(name: str) -> Text:
    """With any article that a preset's name takes: "o Ceará", "a Bahia", "São Paulo"."""
    if _ARTICLES.get(name) == "o":
        return say("{masculine_place}", masculine_place=place_name(name))
    return say("{feminine_place}", feminine_place=name) if _ARTICLES.get(name) == "a" else name


def spelled_states(names: Iterable[str]) -> dict[str, str]:
    """Brazil's states by their abbreviations, unless those among these names may be of other countries' places."""
    codes = {name for name in names if len(name) == 2 and name.isupper()} - {"BR"}
    are_ours = codes <= BRAZILIAN_STATES.keys() and not codes <= ALSO_AMERICAN
    return {code: BRAZILIAN_STATES[code].name for code in codes if are_ours}
