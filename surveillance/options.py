"""What a client may say about a file."""

import re
import unicodedata
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from language.messages import say

_WORD, _ACCENT = re.compile(r"[^\W_]+"), re.compile("[\u0300-\u036f]")

Text = Annotated[str, Field(max_length=200, pattern=r"^[^\x00]*$")]
Kind = Literal["cumulative", "daily"]
Measure = Literal["cases", "deaths"]
MEASURES: tuple[Measure, ...] = ("cases", "deaths")
NOUNS = {"cases": say("cases"), "deaths": say("deaths")}


class ReadOptions(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)

    region: Text | None = None
    """A country, state or city, by name or code. Needed when the file has several."""
    measure: Literal["cases", "confirmed", "deaths"] | None = None
    """Read only this measure, and keep the dataset's other one. Needed for a file with a column a day."""
    date_column: Text | None = None
    """The header of the dates, if it is not recognised."""
    cases_column: Text | None = None
    """The header of the cases."""
    deaths_column: Text | None = None
    """The header of the deaths."""
    region_column: Text | None = None
    """The header of the regions."""
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    """Which of day, month and year comes first, where the dates do not show it."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark; the other of the two groups thousands."""
    counts: Literal["cumulative", "daily", "rows"] | None = None
    """Whether the counts are running totals or new in each day or week; `rows` for a file with one row a case."""
    cases_counts: Kind | None = None
    """The same for the cases alone, where cases and deaths differ."""
    deaths_counts: Kind | None = None
    """The same for the deaths alone."""
    where: list[Annotated[Text, Field(pattern=r"^[^\x00]+:[^\x00]*$")]] = Field(default=[], max_length=50)
    """COLUMN:VALUE keeps only the rows that match. Repeat it for further columns, or for further values of one."""
    weeks: Literal["iso", "epi"] | None = None
    """For dates such as 2021-14: ISO weeks from Monday, or Brazil's and the US's epidemiological weeks, from Sunday."""
    duplicates: Literal["first", "last", "sum"] | None = None
    """What to do with different rows for one region and date."""
    sheet: Text | None = None
    """The sheet of a workbook."""

    @property
    def only(self) -> Measure | None:
        return "cases" if self.measure == "confirmed" else self.measure


def words(text: str) -> list[str]:
    """Without case, accents or punctuation."""
    return _WORD.findall(_ACCENT.sub("", unicodedata.normalize("NFKD", text)).casefold())
