"""The inputs of any process that reads surveillance counts: a stored dataset, or the counts themselves."""

from typing import Annotated, ClassVar, NoReturn

import numpy as np
from pydantic import Field, PrivateAttr

from language.messages import Message, Notice, say
from models.contract.counts import WHOLE, Signal
from models.contract.datasets import OF_THE_WHOLE, Dataset, Lookup
from models.contract.inputs import Date, Inputs, Name, Persons, Slug, refuse
from models.data.observations import BRAZIL, SIGNALS, Observations
from models.data.regions import UnknownRegionError, find_region

Totals = Annotated[list[Persons | None], Field(max_length=4000)]


def extent_of(counts: Observations) -> Message | None:
    """For a refusal to say which dates there are to choose from."""
    if not (counts.first_date and counts.days):
        return None
    return say("The data run from {first} to {last}.", first=counts.first_date, last=counts.date_of(counts.days - 1))


class CountsInputs(Inputs):
    dataset: Slug | None = None
    """Dataset: The name of a dataset that you have uploaded. If you give neither a dataset nor counts, Brazil's counts
    of March and April 2020 are used."""
    dataset_version: Annotated[int, Field(ge=1, le=10**9)] | None = None
    """Version of the dataset: Leave it out to use the newest version."""
    region: Name | None = None
    """Place in the dataset: One of the dataset's places, by name or code. Leave it out to use the whole."""
    as_of: Date | None = None
    """As known on: Use only what had been reported by this day. If the dataset has no dates of reports, this takes the
    version that was current on that day."""
    cases: Totals | None = None
    """Running total of cases: If you have no dataset, give the total of cases so far for each day in turn. Write null
    for a day whose total is unknown."""
    deaths: Totals | None = None
    """Running total of deaths: The total of deaths so far, on the same days as the cases."""
    first_date: Date | None = None
    """First date of the counts: With a dataset, this is the first day to use. If you give the counts themselves, it is
    the date of the first one."""
    last_date: Date | None = None
    """Last date to use: Counts after this day are ignored. Leave it out to use them all."""

    READS: ClassVar[tuple[Signal, ...]] = SIGNALS
    _source: Dataset | None = PrivateAttr(None)
    _place: int = PrivateAttr(WHOLE)

    def load_counts(self, find_dataset: Lookup) -> Observations:
        """The whole series. It also pins `dataset_version`."""
        self.at_most_one("dataset", "cases")
        if self.dataset and self.deaths:
            self.at_most_one("dataset", "deaths")
        if self.first_date and self.last_date and self.last_date < self.first_date:
            message = say("Must not be before first_date ({first}).", first=self.first_date)
            refuse("last_date", str(self.last_date), message)
        if self.dataset is None:
            for name in ("dataset_version", "region", "as_of"):
                if getattr(self, name) is not None:
                    refuse(name, self.model_dump(mode="json", include={name})[name], say("Needs a dataset."))
            return self._inline() if self.is_inline else BRAZIL
        if (found := find_dataset(self.dataset, self.dataset_version, self.as_of)) is None:
            message = say("No such dataset, or no such version. Upload it first.")
            refuse("dataset", self.dataset, message)
        self.dataset_version, self._source = found.version, found
        return self._observe(found)

    def _observe(self, dataset: Dataset) -> Observations:
        if not dataset.counts.signals.keys() & set(self.READS):
            refuse("dataset", self.dataset, say("This process needs cases or deaths, and the dataset has neither."))
        try:
            self._place = find_region(dataset.counts, self.region) if self.region else WHOLE
        except UnknownRegionError as error:
            refuse("region", self.region, error.reason)
        observations = Observations.of_counts(dataset.counts, self._place, self.as_of, self.READS)
        if not observations.days and self.as_of:
            refuse("as_of", str(self.as_of), say("No cases or deaths had been reported by that day."))
        if not observations.days:
            refuse("region", self.region, say("The dataset has no cases or deaths for that place."))
        return observations

    def _inline(self) -> Observations:
        if self.cases is not None and self.deaths is not None and len(self.deaths) != len(self.cases):
            self.refuse_uneven_counts()
        if self.last_date and not self.first_date:
            refuse("last_date", str(self.last_date), say("With inline counts, needs first_date."))
        unknown = [None] * len(self.cases or self.deaths or ())
        return Observations(self.first_date, np.array([self.cases or unknown, self.deaths or unknown], float))

    def refuse_uneven_counts(self) -> NoReturn:
        given = say("{count} values", count=len(self.deaths or ()))
        refuse("deaths", str(given), say("Needs as many as `cases`, which has {count}.", count=len(self.cases or ())))

    @property
    def is_inline(self) -> bool:
        return self.cases is not None or bool(self.deaths)

    @property
    def data_warnings(self) -> list[Notice]:
        left_out = () if self._place == WHOLE else OF_THE_WHOLE
        return list(self._source.notices(self.READS, self.as_of, left_out)) if self._source else []

    @property
    def data_region(self) -> str | None:
        if self._source is None:
            return None
        return self._source.region if self._place == WHOLE else self._source.counts.places[self._place].name
