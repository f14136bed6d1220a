"""How inputs reach a stored dataset, without the models knowing of SQL: the caller passes a way to look one up."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from pydantic import ValidationInfo

from language.catalogues import SPOKEN
from language.messages import Level, Notice, say, stored_notices, warn
from models.contract.counts import Counts, Signal

# Stored warnings with these codes describe the series of the whole, and not that of any region.
OF_THE_WHOLE = {"data_gaps", "data_missing", "data_falls", "data_deaths_exceed_cases", "data_deaths_equal_cases"}


class Dataset(NamedTuple):
    """One version of a dataset."""

    name: str
    version: int
    counts: Counts
    warnings: Sequence[Notice] = ()
    region: str | None = None
    as_of: date | None = None  # the day on which its file was extracted
    # Loads some earlier versions one by one, each with its `as_of`. They come newest first, and no two share a day.
    earlier: Callable[[], Iterable[tuple[date, Counts]]] = tuple
    about: str = ""  # the columns that were read and the filters' values, which may name a disease

    def notices(self, signals: Container[Signal], as_of: date | None, left_out: Container[str]) -> Iterator[Notice]:
        """For a job that reads these signals as of that day. `left_out` are codes of stored warnings."""
        for each in self.warnings:
            if each.code not in left_out:
                yield each._replace(message=say("In the data: {warning}", warning=each.message))
        has_history = all(each.history for name, each in self.counts.signals.items() if name in signals)
        if as_of and self.as_of and as_of < self.as_of and not has_history:
            yield warn(
                "data_known_later",
                "The counts up to {asked} are as they were known on {known}, so they may include later reports.",
                asked=as_of,
                known=self.as_of,
            )


def spoken_warnings(
    english: list[str], codes: list[str] | None, levels: list[Level] | None, translations: dict[str, list[str]] | None
) -> list[Notice]:
    """A version that was stored before its language was added has only the English."""
    return stored_notices((translations or {}).get(SPOKEN.get().code, english), codes, levels)


Lookup = Callable[[str, int | None, date | None], Dataset | None]  # by name, and by any version or `as_of`


def no_datasets(name: str, version: int | None, as_of: date | None) -> None:
    """For callers that store none."""


def lookup_in(info: ValidationInfo) -> Lookup:
    """The one that was passed to `Process.parse`."""
    lookup: Lookup = info.context or no_datasets
    return lookup
