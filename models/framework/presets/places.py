"""Brazil and its 27 federal units: their people by age, beds and output, and Brazil's contacts."""

from models.framework.presets.tables import by_age, read_table
from models.framework.results import Record

SETTINGS = ("home", "school", "work", "community")


class Source(Record):
    figure: str
    source: str
    year: int


SOURCES = [
    Source(figure="ages", source="Brazilian Ministry of Health, DATASUS estimates (2024 revision)", year=2020),
    Source(
        figure="icu_beds",
        source="CNES, as compiled by the pydemic project. Many more were opened later, so give your own.",
        year=2020,
    ),
    Source(figure="gdp_per_head", source="IBGE regional accounts. Brazil's is the states' weighted mean.", year=2018),
    Source(
        figure="contacts",
        source="Prem and others, PLoS Computational Biology 17, e1009098, for Brazil; made reciprocal, then grouped.",
        year=2021,
    ),
]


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


def _place(row: dict[str, str]) -> Place:
    ages = by_age(row)
    return Place.model_validate(row | {"ages": ages, "population": sum(ages), "currency": "BRL", "sources": SOURCES})


PLACES = {row["id"]: _place(row) for row in read_table("places.csv")}
# Contacts a day of a person of each age (row) with each age (column).
CONTACTS = {name: [by_age(row) for row in read_table("contacts.csv") if row["setting"] == name] for name in SETTINGS}
