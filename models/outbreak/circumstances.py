"""The inputs that describe the place and the disease. A preset fills in whatever a request leaves out."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from models.framework.inputs import Inputs, Name, Persons, Share, refuse, suggest
from models.framework.labels import unit
from models.framework.presets.diseases import DISEASES, Disease, DiseaseId
from models.framework.presets.places import PLACES

BY_AGE = Field(min_length=5, max_length=5)
Stage = Annotated[float, Field(ge=0.25, le=100), unit("days")]
Matrix = Annotated[list[Annotated[list[Annotated[float, Field(ge=0, le=1000)]], BY_AGE]], BY_AGE]


class Contacts(Inputs):
    """Contacts a day of a person of each age (row) with each age (column). A setting left out is Brazil's."""

    home: Matrix | None = None
    """At home, visits included."""
    school: Matrix | None = None
    """At school."""
    work: Matrix | None = None
    """At work."""
    community: Matrix | None = None
    """Everywhere else."""


class PlaceInputs(Inputs):
    place: str = Field("br-sp", json_schema_extra={"enum": [*PLACES]})
    """Brazil (`br`) or one of its federal units. It fills in the figures left out; `GET /places` lists them."""
    name: Name | None = None
    """What the answer calls the place, if it is your own."""
    population: Annotated[Persons, Field(ge=100)] | None = None
    """The people who live there."""
    ages: Annotated[list[Annotated[float, Field(gt=0, le=1e11)]], BY_AGE] | None = None
    """The people aged 0-19, 20-39, 40-59, 60-74 and 75+, as counts or as shares."""
    icu_beds: Annotated[float, Field(ge=0, le=1e11), unit("beds")] | None = None
    """Intensive-care beds. The presets' are of early 2020, scaled to `population`, so give your own."""
    gdp_per_head: Annotated[float, Field(gt=0, le=1e12), unit("currency a year")] | None = None
    """Output for each person. It turns losses into money, and does not change the plan."""
    currency: Annotated[str, Field(pattern="^[A-Z]{3}$")] | None = None
    """The code of its currency, such as BRL."""
    contacts: Contacts | None = None
    """Who meets whom, by setting. Brazil's, unless given."""

    @model_validator(mode="after")
    def _apply_place(self) -> Self:
        if self.place not in PLACES:
            refuse("place", self.place, f"Unknown place. {suggest(self.place, PLACES)}")
        preset = PLACES[self.place]
        if self.currency not in (None, preset.currency) and self.gdp_per_head is None:
            refuse("gdp_per_head", None, f"Give it in {self.currency}; the preset's is in {preset.currency}.")
        self.ages = self.ages or preset.ages
        self.population = self.population or (sum(self.ages) if sum(self.ages) > 200 else preset.population)
        self.icu_beds = self.usual_beds if self.icu_beds is None else self.icu_beds
        self.gdp_per_head, self.currency = self.gdp_per_head or preset.gdp_per_head, self.currency or preset.currency
        if min(self.ages) < 1e-4 * sum(self.ages):
            refuse("ages", self.ages, "Each group must hold at least 1 in 10,000 of the people.")
        if self.icu_beds > self.population:
            refuse("icu_beds", self.icu_beds, f"Must be at most the population ({self.population:,.0f}).")
        return self

    @property
    def people(self) -> float:
        return self.population or 0.0

    @property
    def usual_beds(self) -> float:
        """The preset's, for this many people."""
        preset = PLACES[self.place]
        return round(preset.icu_beds * self.people / preset.population, 1)


class DiseaseInputs(Inputs):
    disease: DiseaseId = "covid-2020"
    """It fills in the figures left out, which are evidence; `GET /diseases` lists them."""
    r0: Annotated[float, Field(ge=0, le=30)] | None = None
    """The people whom one case infects when nobody is immune and there are no measures."""
    latent_days: Stage | None = None
    """From being infected to being infectious."""
    infectious_days: Stage | None = None
    """How long a person stays infectious."""
    days_to_hospital: Stage | None = None
    """From being infectious to admission."""
    hospital_days: Stage | None = None
    """How long a patient stays."""
    symptomatic_share: Share | None = None
    """The share of the infectious who are too ill to work."""
    fatality: Annotated[list[Share], BY_AGE] | None = None
    """Deaths for each infection while there are beds, at ages 0-19, 20-39, 40-59, 60-74 and 75+."""
    hospitalised: Annotated[list[Share], BY_AGE] | None = None
    """Admissions for each infection, at the same ages."""
    waning_rate: Annotated[float, Field(ge=0, le=0.1), unit("per day")] = 0.0
    """The rate at which the recovered become susceptible again."""

    @model_validator(mode="after")
    def _apply_disease(self) -> Self:
        for name in DiseaseInputs.model_fields.keys() & Disease.model_fields.keys():
            if getattr(self, name) is None:
                setattr(self, name, getattr(DISEASES[self.disease], name))
        return self

    def figure(self, name: str) -> Any:
        """An input that a preset has filled in."""
        return getattr(self, name)
