"""The inputs of any process that reads surveillance counts: a stored dataset, or the counts themselves."""

from typing import Annotated

import numpy as np
from pydantic import Field, PrivateAttr

from language.messages import Notice, say, stored_notices
from models.framework.datasets import Dataset, Lookup
from models.framework.inputs import Date, Inputs, Persons, Slug, refuse
from models.framework.observations import BRAZIL, Observations

Counts = Annotated[list[Persons | None], Field(max_length=4000)]


class CountsInputs(Inputs):
    dataset: Slug | None = None
    """The name of an uploaded dataset. With neither this nor counts, it reads Brazil's of March and April 2020."""
    dataset_version: Annotated[int, Field(ge=1, le=10**9)] | None = None
    """The newest, unless given."""
    cases: Counts | None = None
    """In place of a dataset: cumulative cases, one a day, null where unknown."""
    deaths: Counts | None = None
    """Cumulative deaths on the same days."""
    first_date: Date | None = None
    """With inline counts, the date of the first. With a dataset, the first day to use."""
    last_date: Date | None = None
    """The last day to use; by default the last with counts."""

    _source: Dataset | None = PrivateAttr(None)

    def load_counts(self, find_dataset: Lookup) -> Observations:
        """The whole series. It also pins `dataset_version`."""
        self.at_most_one("dataset", "cases")
        if self.dataset and self.deaths:
            self.at_most_one("dataset", "deaths")
        if self.first_date and self.last_date and self.last_date < self.first_date:
            refuse("last_date", str(self.last_date), f"Must not be before first_date ({self.first_date}).")
        if self.dataset is None and self.dataset_version is not None:
            refuse("dataset_version", self.dataset_version, "Needs a dataset.")
        if self.dataset is None:
            return self._inline() if self.is_inline else BRAZIL
        if (found := find_dataset(self.dataset, self.dataset_version)) is None:
            refuse("dataset", self.dataset, "No such dataset, or no such version. Upload it with PUT /datasets/{name}.")
        self.dataset_version, self._source = found.version, found
        return Observations.of_dates(found.series)

    def _inline(self) -> Observations:
        if self.cases is not None and self.deaths is not None and len(self.deaths) != len(self.cases):
            refuse("deaths", f"{len(self.deaths)} values", f"Needs as many as cases, which has {len(self.cases)}.")
        if self.last_date and not self.first_date:
            refuse("last_date", str(self.last_date), "With inline counts, needs first_date.")
        unknown = [None] * len(self.cases or self.deaths or ())
        return Observations(self.first_date, np.array([self.cases or unknown, self.deaths or unknown], float))

    @property
    def is_inline(self) -> bool:
        return self.cases is not None or bool(self.deaths)

    @property
    def data_warnings(self) -> list[Notice]:
        stored = stored_notices(self._source.warnings, self._source.warning_codes) if self._source else []
        return [Notice(code, say("In the data: {warning}", warning=text)) for code, text in stored]

    @property
    def data_region(self) -> str | None:
        return self._source.region if self._source else None
