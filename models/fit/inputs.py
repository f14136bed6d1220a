"""Inputs of the fit, and of the processes that can start from one."""

from typing import Annotated, Any, ClassVar, Literal, Self, get_args

import numpy as np
from pydantic import (
    Field,
    PrivateAttr,
    SerializerFunctionWrapHandler,
    ValidationError,
    ValidationInfo,
    model_serializer,
    model_validator,
)

from models.fit.waves import follows_a_wave, totals_before
from models.framework.counts import CountsInputs
from models.framework.datasets import lookup_in
from models.framework.inputs import DailyRate, Days, Inputs, Persons, refuse
from models.framework.observations import Observations
from models.framework.results import ModelError

MIN_DAYS, MAX_DAYS = 7, 2000
MAX_TRANSMISSION, MAX_RECOVERY, MAX_DEATH = 5.0, 2.0, 1.0

Parameter = Literal[
    "population",
    "transmission_rate",
    "recovery_rate",
    "death_rate",
    "initial_infected",
    "initial_recovered",
    "initial_dead",
]
PARAMETERS: tuple[Parameter, ...] = get_args(Parameter)


class FitInputs(CountsInputs):
    """A parameter with a value is fixed, unless `free` lists it; a null one is fitted. The fit begins with the
    first case, unless `first_date` is given."""

    wave_only: bool = False
    """Fit a later wave by itself: the cases and deaths from before `first_date` are taken off the totals."""
    loss: Literal["least_squares", "poisson"] = "least_squares"
    """The paper's least squares on the totals, or a Poisson likelihood of the daily counts, which suits counts."""
    population: Annotated[Persons, Field(ge=1)] | None = None
    """N, the effective population."""
    transmission_rate: Annotated[DailyRate, Field(le=MAX_TRANSMISSION)] | None = None
    """β."""
    recovery_rate: Annotated[DailyRate, Field(ge=0.001, le=MAX_RECOVERY)] | None = 0.0714
    """γ, which counts of cases and deaths seldom identify."""
    death_rate: Annotated[DailyRate, Field(le=MAX_DEATH)] | None = None
    """μ."""
    initial_infected: Annotated[Persons, Field(gt=0)] | None = None
    """I on the first day."""
    initial_recovered: Persons | None = 0.0
    """R on the first day. Free it when the window begins in mid-epidemic."""
    initial_dead: Persons | None = 0.0
    """M on the first day. Free it when the window begins in mid-epidemic."""
    free: list[Parameter] = Field(default=[], max_length=len(PARAMETERS))
    """Parameters to fit although they have a value, which is then a starting point."""
    projection_days: Annotated[Days, Field(le=730)] = 30
    """How far to run the fitted model past the last day."""

    _observations: Observations = PrivateAttr()
    _earlier: tuple[float, float] = PrivateAttr((0.0, 0.0))
    _follows_a_wave: bool = PrivateAttr(False)

    @model_validator(mode="after")
    def _check_data(self, info: ValidationInfo) -> Self:
        if self.deaths and not self.cases:
            refuse("deaths", f"{len(self.deaths)} values", "Needs as many as cases, which has 0.")
        whole = self.load_counts(lookup_in(info))
        self._observations = whole.between(self.first_date, self.last_date)
        self._check_window(whole)
        self._separate_wave(whole)
        self._check_fixed()
        return self

    def _separate_wave(self, whole: Observations) -> None:
        window = self._observations
        history = whole.before(window.first_date)
        self._follows_a_wave = follows_a_wave(history, window)
        if self.wave_only:
            earlier = totals_before(history, window)
            self._earlier = float(earlier[0]), float(earlier[1])
            self._observations = window._replace(counts=np.maximum(window.counts - earlier[:, None], 0))
            self._check_window(whole)

    def _check_window(self, whole: Observations) -> None:
        cases, deaths = self._observations.counts
        field = (
            "cases"
            if self.cases is not None
            else "first_date"
            if self.first_date
            else "last_date"
            if self.last_date
            else "dataset"
        )
        span = f" The data run from {whole.first_date} to {whole.date_of(whole.days - 1)}." if whole.first_date else ""
        if (known := int(np.isfinite(cases).sum())) < max(MIN_DAYS, len(self.fitted) + 2):
            needed = max(MIN_DAYS, len(self.fitted) + 2)
            refuse(field, None, f"Too few points: {known} days have cases, and the fit needs {needed}.{span}")
        if len(cases) > MAX_DAYS:
            refuse(field, None, f"The window has {len(cases):,} days; the most is {MAX_DAYS:,}.")
        if np.nanmax(cases) == 0:
            refuse(field, None, f"The cases are all zero, so there is no epidemic to fit.{span}")
        if cases[-1] <= cases[0]:
            refuse(field, None, "The cases do not rise over the window. They must be cumulative, with some new.")
        if np.isfinite(deaths).sum() < 2 and {"death_rate", "initial_dead"} & set(self.fitted):
            refuse("death_rate", None, "The data have no deaths. Add them, or give death_rate (and initial_dead).")

    def _check_fixed(self) -> None:
        most = float(np.nanmax(self._observations.counts[0]))
        if "population" not in self.fitted and (self.population or 0) < most:
            refuse("population", self.population, f"Must be at least the {most:,.0f} cases.")

    @property
    def observations(self) -> Observations:
        return self._observations

    @property
    def earlier_totals(self) -> tuple[float, float]:
        """The cases and deaths that `wave_only` took off."""
        return self._earlier

    @property
    def keeps_earlier_waves(self) -> bool:
        """The totals hold earlier cases, and the fit can only take them for people who are still infectious."""
        recovered = self.initial_recovered or "initial_recovered" in self.fitted
        return self._follows_a_wave and not self.wave_only and not recovered

    @property
    def splits_a_wave(self) -> bool:
        """`wave_only` took off many cases that belong to the window's own wave."""
        return not self._follows_a_wave and self._earlier[0] > 0.1 * float(self._observations.counts[0, -1])

    @property
    def fitted(self) -> list[Parameter]:
        return [name for name in PARAMETERS if name in self.free or getattr(self, name) is None]


class FromFit(Inputs):
    """Inputs of which a fit can supply some."""

    FROM_FIT: ClassVar[tuple[str, ...]]

    fit: FitInputs | None = None
    """The inputs of `sirm-fit`. The epidemic's rates and first state then come from that fit."""

    @model_validator(mode="after")
    def _refuse_rivals(self) -> Self:
        for name in self.FROM_FIT if self.fit else ():
            if name in self.model_fields_set:
                refuse(name, getattr(self, name), "The fit supplies this. Leave it out, or set it inside fit.")
        return self

    @model_serializer(mode="wrap")
    def _omit_supplied(self, serialise: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {name: value for name, value in serialise(self).items() if not (self.fit and name in self.FROM_FIT)}

    def with_values(self, values: dict[str, Any]) -> Self:
        """These inputs with what the fit found, in place of the fit."""
        try:
            return self.model_validate(self.model_dump(mode="json") | {"fit": None} | values)
        except ValidationError as error:
            first = error.errors()[0]
            field = ".".join(map(str, first["loc"]))
            raise ModelError(f"The fitted epidemic does not suit the other inputs. {field}: {first['msg']}") from None
