"""Inputs of `plan` and `outbreak`. A preset fills in whatever a request leaves out of the place and the disease."""

import math
from datetime import timedelta
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from language.messages import say
from models.contract.counts import SIGNALS, Signal
from models.contract.inputs import Date, Inputs, Persons, Share, refuse
from models.data.diseases import DISEASES, GENERATION_TIMES, Disease, DiseaseChoice
from models.display.schemas import unit
from models.forecast.inputs.forecast import SeriesInputs
from models.outbreak.events import Vaccine, Variant
from models.outbreak.model.mixing import MEASURES
from models.outbreak.place import BY_AGE, PlaceInputs

Stage = Annotated[float, Field(ge=0.25, le=100), unit("days")]
MAX_WEEKS = 260

Weeks = Annotated[int, Field(ge=1, le=MAX_WEEKS), unit("weeks")]
Cost = Annotated[float, Field(ge=0, le=5), unit("fraction")]


class DiseaseInputs(Inputs):
    disease: DiseaseChoice = "covid-2020"
    """Disease: Its published figures for spread and severity are used unless you give your own."""
    r0: Annotated[float, Field(ge=0, le=30)] | None = None
    """People infected per case (R0): How many people one case infects when nobody is immune and there are no measures.
    Leave it out to use the disease's. With reported counts it is only a first guess, which they correct."""
    latent_days: Stage | None = None
    """Time until infectious: The time from being infected to being able to infect others."""
    infectious_days: Stage | None = None
    """Time spent infectious: How long a person can infect others."""
    days_to_hospital: Stage | None = None
    """Time to admission: The time from becoming infectious to being admitted to hospital."""
    hospital_days: Stage | None = None
    """Length of hospital stay: How long a patient stays in hospital."""
    symptomatic_share: Share | None = None
    """Too ill to work: The share of infectious people who are too ill to work."""
    fatality: Annotated[list[Share], BY_AGE] | None = None
    """Fatality by age: The share of infections that end in death while there are enough beds. Give five numbers, for
    the ages 0-19, 20-39, 40-59, 60-74 and 75 or over."""
    hospitalised: Annotated[list[Share], BY_AGE] | None = None
    """Admissions by age: The share of infections that lead to hospital. Give five numbers, for the ages 0-19, 20-39,
    40-59, 60-74 and 75 or over."""
    waning_rate: Annotated[float, Field(ge=0, le=0.1), unit("per day")] = 0.0
    """Loss of immunity: The rate at which people who have recovered become susceptible again. At 0.005 a day, immunity
    lasts 200 days on average, and at 0 it lasts for ever."""

    @field_validator("disease", mode="before")
    @classmethod
    def _refuse_without_severity(cls, disease: Any) -> Any:
        if disease in (*GENERATION_TIMES, "other"):
            message = say(
                "Only `forecast` takes this disease, as its severity is not known here. The measures are only for "
                "respiratory diseases: for one of those, choose the nearest, and give your own figures."
            )
            refuse((), disease, message)
        return disease

    @model_validator(mode="after")
    def _apply_disease(self) -> Self:
        for name in DiseaseInputs.model_fields.keys() & Disease.model_fields.keys():
            if getattr(self, name) is None:
                setattr(self, name, getattr(DISEASES[self.disease], name))
        return self

    @property
    def first_fatality(self) -> list[float]:
        """Of COVID-19 before its variants, to which a place's earlier deaths are put down."""
        return DISEASES["covid-2020"].fatality

    def figure(self, name: str) -> Any:
        """An input that a preset has filled in."""
        return getattr(self, name)


class Measures(Inputs):
    """Each measure is the share of attendance that is cut."""

    school: Share = 0.0
    """Cut at schools: The share of attendance at schools that is cut. A full cut closes them."""
    work: Share = 0.0
    """Cut at workplaces: The share of attendance at workplaces that is cut."""
    community: Share = 0.0
    """Cut in the community: The share of shopping, leisure, travel and visits that is cut."""

    @model_validator(mode="before")
    @classmethod
    def _accept_a_list(cls, given: Any) -> Any:
        return (
            dict(zip(MEASURES, given, strict=True))
            if isinstance(given, list) and len(given) == len(MEASURES)
            else given
        )

    @property
    def levels(self) -> list[float]:
        return [getattr(self, name) for name in MEASURES]


class Caution(Inputs):
    """People cut their contacts unbidden when deaths are high."""

    most: Share = 0.6
    """Greatest caution: The most that people cut their outings without an order. They cut going to work half as much.
    The default rests on Brazil's states in 2020, and partly on judgement."""
    half_deaths: Annotated[float, Field(ge=0.01, le=1000), unit("deaths a day per million")] = 4.0
    """Deaths that bring half of it: The daily deaths per million people at which caution is half of the greatest."""


class Observed(SeriesInputs):
    """The counts that have been reported so far. A dataset may also have admissions and patients."""

    READS: ClassVar[tuple[Signal, ...]] = SIGNALS

    icu_patients: Persons | None = None
    """Intensive-care patients today: The patients with this disease who need intensive care today, whether or not they
    have a bed. If you leave it out, it is taken from the dataset, or else inferred from the counts."""


class Values(Inputs):
    """The constants of the loss."""

    life_year_value: Annotated[float, Field(ge=0, le=1000), unit("times output per head")] = 3.0
    """Value of a year of life: What a year of life is worth, as a multiple of a year's output per person. This is your
    judgement. The higher it is, the more output is worth giving up to save lives."""
    life_years: Annotated[list[Annotated[float, Field(ge=0, le=120), unit("years")]], BY_AGE] = Field(
        default=[68, 49, 31, 17, 9]
    )
    """Years lost per death: The years of life that a death costs at the ages 0-19, 20-39, 40-59, 60-74 and 75 or over.
    The default is a judgement."""
    work_cost: Cost = 0.5
    """Cost of closing workplaces: The share of output that is lost while workplaces are fully closed. The loss grows
    with the square of the cut, so half the cut costs a quarter as much. The default rests on evidence from Brazil in
    2020."""
    community_cost: Cost = 0.2
    """Cost of closing the community: The share of output that is lost while shopping, leisure, travel and visits are
    fully stopped. The loss grows with the square of the cut. The default rests on evidence from Brazil in 2020."""
    school_cost: Cost = 0.05
    """Cost of closing schools: The worth of the learning that is lost while schools are fully closed, as a share of
    output. The loss grows with the square of the cut. The default is a judgement."""
    icu_share: Share = 0.27
    """Admissions needing intensive care: The share of hospital admissions that need intensive care. The default rests
    on evidence from São Paulo in 2020."""
    overflow_fatality: Share = 0.45
    """Extra deaths without a bed: The further share of patients who die if they find no intensive-care bed. The default
    is a judgement."""


class Situation(Values, DiseaseInputs, PlaceInputs):
    """A place, a disease, and where things stand on day 0."""

    vaccine: Vaccine | None = None
    """Vaccination campaign: When vaccination begins, how fast it goes and how well it protects. The oldest are
    vaccinated first. If you leave it out, there is no vaccine."""
    caution: Caution | None = None
    """People's own caution: People cut their contacts unbidden when deaths are high, which slows the epidemic and costs
    output. If you leave it out, nobody takes care without an order, which makes any measure look better than it is."""
    variant: Variant | None = None
    """A new variant: When it takes over, and how it differs. If you leave it out, none comes."""
    observed: Observed | None = None
    """Reported cases and deaths: The counts so far, which show how many people are infected and immune. The simulation
    then starts on the day after the last count."""
    measures_now: Measures | None = None
    """Measures now in force: The cuts in attendance over the last four weeks. The result also shows what carrying on
    with them would do. If you leave them out, none are assumed."""
    start_date: Date | None = None
    """Start date: The date of day 0, on which the simulation starts. If you give it, the answer comes in dates."""
    infected: Persons | None = None
    """Infected at the start: The people who are infected on day 0. If you give neither this nor reported counts, 1
    person in 10,000 is."""
    immune_share: Share | None = None
    """Immune at the start: The share of each age group that has recovered by day 0. If you give neither this nor
    reported counts, nobody has."""
    imports: Annotated[float, Field(ge=0, le=1e-3), unit("per day")] = 1e-7
    """Infection from outside: Each person's daily chance of being infected from outside the place. The default is a
    judgement."""
    weeks: Weeks = 52
    """Weeks that measures can last: Two more years without any measures are always counted after these, so merely
    postponing the epidemic gains nothing."""
    hold_weeks: Weeks = 4
    """Length of a period: The measures stay the same within each period of this many weeks."""

    @model_validator(mode="after")
    def _check_start(self) -> Self:
        if self.infected is not None and self.infected > (most := 0.25 * self.people * (1 - (self.immune_share or 0))):
            message = say("At most {most:count}, a quarter of those who are not immune.", most=most)
            refuse("infected", self.infected, message)
        if self.contacts and all(matrix is not None and not any(map(any, matrix)) for _, matrix in self.contacts):
            refuse("contacts", None, say("Somebody must meet somebody: at least one figure must be above 0."))
        return self

    @model_validator(mode="after")
    def _check_observed(self) -> Self:
        if self.observed is None:
            return self
        for name in ("infected", "start_date"):
            if (value := getattr(self, name)) is not None:
                refuse(name, str(value), say("Leave it out: with `observed`, it follows from the counts."))
        if (patients := self.observed.icu_patients or 0) > self.people:
            self.refuse_as_too_many(("observed", "icu_patients"), patients)
        return self

    @model_validator(mode="after")
    def _count_weeks(self) -> Self:
        first_date = self.observed.series.last_date + timedelta(1) if self.observed else self.start_date
        for field, event in (("vaccine", self.vaccine), ("variant", self.variant)):
            if event:
                event.count_from(first_date, field)
        return self

    @property
    def campaign(self) -> Vaccine:
        """Without a vaccine, one that reaches nobody."""
        return self.vaccine or Vaccine(weekly_share=0)

    @property
    def awaits_vaccine(self) -> bool:
        return self.vaccine is not None and self.vaccine.start_week > 0

    @property
    def first_weeks(self) -> int:
        """The length of the first period."""
        return min(self.hold_weeks, self.weeks)

    @property
    def periods(self) -> int:
        return math.ceil(self.weeks / self.hold_weeks)


class MaxMeasures(Measures):
    """The most that each kind of attendance can be cut. The defaults are a judgement."""

    school: Share = 1.0
    """Largest cut at schools: The most that attendance at schools can be cut. Set it to 0 to keep them open."""
    work: Share = 0.6
    """Largest cut at workplaces: The most that attendance at workplaces can be cut."""
    community: Share = 0.8
    """Largest cut in the community: The most that shopping, leisure, travel and visits can be cut."""


class PlanLimits(Inputs):
    """What a plan must keep within."""

    max_measures: MaxMeasures = MaxMeasures()
    """Strictest measures allowed: The plan never cuts attendance by more than this. The defaults are a judgement."""
    max_icu_patients: Annotated[Persons, Field(gt=0)] | None = None
    """Ceiling on intensive-care patients: The most patients who may need intensive care at once. The ceiling must also
    hold after the measures end."""
    max_output_loss: Annotated[float, Field(ge=0, le=10), unit("years of output")] | None = None
    """Budget for lost output: The most output that may be lost in all, to measures and to sickness. It is counted in
    years, so 0.05 is a twentieth of one year's output."""
    max_change: Share | None = None
    """Largest change between periods: The most that a measure can change from one period to the next, and from the
    measures now in force to the first period."""


class PlanInputs(PlanLimits, Situation):
    pass


class OutbreakInputs(Situation):
    measures: list[Measures] = Field(default=[], max_length=MAX_WEEKS)
    """Measures to try: The cuts in attendance. Give one set to hold in every period, or a list with a set for each
    period in turn. Periods after the end of the list have no measures."""
    best_within: PlanLimits | None = None
    """Compare with the best plan: The result also sets your measures against the best plan within these limits. That
    takes longer."""

    @field_validator("measures", mode="before", json_schema_input_type=list[Measures] | Measures)
    @classmethod
    def _repeat_one(cls, value: Any, info: ValidationInfo) -> Any:
        periods = math.ceil(info.data.get("weeks", 1) / info.data.get("hold_weeks", 1))
        return [Measures.model_validate(value)] * periods if isinstance(value, dict) else value

    @model_validator(mode="after")
    def _check_length(self) -> Self:
        if len(self.measures) > self.periods:
            message = say(
                "At most {periods}: one for each {hold} of the {weeks} weeks.",
                periods=self.periods,
                hold=self.hold_weeks,
                weeks=self.weeks,
            )
            refuse("measures", str(say("{count} periods", count=len(self.measures))), message)
        return self
