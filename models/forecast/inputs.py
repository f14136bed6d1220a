"""Inputs of the forecast."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from models.forecast.series import SeriesInputs
from models.framework.inputs import Name, Persons, Share, refuse
from models.framework.labels import unit
from models.framework.presets.diseases import DiseaseId


class ForecastInputs(SeriesInputs):
    weeks: Annotated[int, Field(ge=1, le=8), unit("weeks")] = 4
    """How many weeks to forecast. They run from Sunday to Saturday, and the first may have begun already."""
    population: Annotated[Persons, Field(ge=1)] | None = None
    """If given, no week is forecast to have more cases or deaths than this."""
    disease: DiseaseId | None = None
    """It sets the serial interval, which R needs and the forecast does not; `covid-2020` unless either is given."""
    serial_interval: Annotated[list[Share], Field(min_length=2, max_length=200)] | None = None
    """In place of `disease`: the chance that a case follows its infector's by 0 days, 1 day, 2 days and so on."""
    location: Name | None = None
    """The place's name in the table `forecast`; by default the dataset's region or name."""

    @model_validator(mode="after")
    def _check_interval(self) -> Self:
        self.at_most_one("disease", "serial_interval")
        if self.serial_interval is None:
            self.disease = self.disease or "covid-2020"
        elif abs((total := sum(self.serial_interval)) - 1) > 0.02:
            refuse("serial_interval", self.serial_interval, f"The chances must add up to 1, not {total:g}.")
        elif self.serial_interval[0]:
            refuse(("serial_interval", 0), self.serial_interval[0], "Must be 0: the list begins with day 0.")
        return self

    @property
    def place(self) -> str:
        return self.location or self.data_region or self.dataset or ("unnamed" if self.is_inline else "Brazil")
