"""Which columns of a table hold its dates."""

import re
from collections.abc import Callable

from language.messages import Notice, note
from surveillance.follow import dates
from surveillance.follow.dates import is_date, parse_month, parse_week
from surveillance.follow.tables import Sample, named_columns
from surveillance.guess import headers
from surveillance.guess.headers import key_of
from surveillance.recipe import ReadOptions


class DateProposal:
    """A recipe in the making, for one line taken as the header. With `boldly`, a column needs no known header."""

    def __init__(self, sample: Sample, options: ReadOptions, boldly: bool = False) -> None:
        self.sample, self.recipe, self._boldly = sample, options.model_copy(deep=True), boldly
        self.keys = [key_of(name) for name in sample.header]
        self.notes: list[Notice] = []

    def _where(self, header: re.Pattern[str] | None, check: Callable[[str], object]) -> list[int]:
        """The free columns with such a header and such cells."""
        named = [at for at, key in enumerate(self.keys) if not header or header.search(key)]
        taken = self.taken() if named else set()
        return [at for at in named if at not in taken and self.sample.mostly(at, check)]

    def taken(self) -> set[int]:
        return {at for _, name in named_columns(self.recipe) if (at := self.sample.find(name)) is not None}

    def _name(self, field: str, columns: list[int]) -> None:
        if columns and not getattr(self.recipe, field):
            setattr(self.recipe, field, self.sample.names[columns[0]])

    def _title_year(self) -> int | None:
        lines = [line for line in self.sample.title if key_of(line).startswith("period")] or self.sample.title
        years = set(re.findall(r"\b(?:19|20)\d\d\b", " ".join(lines)))
        return self.recipe.year or (int(years.pop()) if len(years) == 1 else None)

    def _find_year(self) -> bool:
        """For weeks or months that are written without it."""
        self._name(
            "year_column",
            self._where(headers.YEAR, dates.YEARS.fullmatch)
            or self._where(headers.SEASON, dates.YEARS.fullmatch)
            or self._only_years(),
        )
        self.recipe.year = None if self.recipe.year_column else self._title_year()
        return bool(self.recipe.year_column or self.recipe.year)

    def _only_years(self) -> list[int]:
        """The one column that holds nothing but years, whatever its header, and holds each more than once."""
        found = [
            at
            for at in self._where(None, dates.YEARS.fullmatch)
            if all(map(dates.YEARS.fullmatch, cells := self.sample.cells(at)))
            and 2 * len(set(cells)) <= len(cells)
            and not headers.BIRTH.search(self.keys[at])
        ]
        return found if len(found) == 1 else []

    def _bare_periods(self) -> list[int]:
        return self._where(headers.WEEK, dates.BARE_WEEK.fullmatch) + self._where(
            headers.MONTH, lambda cell: dates.month_named(cell) or dates.BARE_WEEK.fullmatch(cell)
        )

    def find_date(self) -> bool:
        """A well-known header counts only if dates stand under it."""
        recipe, sample, keys = self.recipe, self.sample, self.keys
        if recipe.date_column:
            at = sample.at(recipe.date_column)
            if sample.mostly(at, lambda cell: dates.BARE_WEEK.fullmatch(cell) or dates.month_named(cell)):
                self._find_year()
            return True
        taken = self.taken()
        known = [keys.index(name) for name in (*headers.DATES, *headers.ONSETS) if name in keys]
        known = [at for at in known if at not in taken]
        found = [at for at in known if sample.mostly(at, is_date)] or self._where(headers.WEEK, parse_week)
        if (
            not found
            and (bare := self._bare_periods())
            and not self._where(headers.DATE, is_date)[: headers.WEEK.search(keys[bare[0]]) is None]
        ):
            found = bare if self._find_year() else []
            days = self._where(headers.DAY, str.isdigit)
            if days and recipe.year_column and (months := [at for at in bare if headers.MONTH.search(keys[at])]):
                self._name("month_column", months)
                found = days
        if not found:
            dated = {*self._where(headers.DATE, is_date), *self._where(headers.WEEK, is_date)}
            found = self._best_date(sorted(dated)) or known[:1]
        if not found and self._boldly:
            found = self._best_date(self.dated_columns())
            self.notes += [
                note(
                    "data_column_assumed",
                    "The dates were taken from '{column}', as no other column fits.",
                    column=sample.names[at],
                )
                for at in found
            ]
        self._name("date_column", found)
        return bool(found)

    def dated_columns(self) -> list[int]:
        """A bare number may be a spreadsheet's date, but it is more often a count or a code."""
        spelt = self._where(
            None, lambda cell: not self._is_number(cell) and (is_date(cell) or parse_week(cell) or parse_month(cell))
        )
        return spelt or self._where(
            None,
            lambda cell: cell.startswith(("19", "20")) and len(cell) in (6, 8) and (is_date(cell) or parse_week(cell)),
        )

    @staticmethod
    def _is_number(cell: str) -> bool:
        return bool(re.fullmatch(r"\d+(\.\d+)?", cell))

    def _best_date(self, columns: list[int]) -> list[int]:
        """The only one, leaving aside those of versions and births; or the onset; or the end of a period."""
        keys = self.keys
        columns = [
            at for at in columns if not (headers.REVISION.search(keys[at]) or headers.BIRTH.search(keys[at]))
        ] or columns
        onsets = [at for at in columns if headers.ONSET.search(keys[at])]
        ends = [at for at in columns if headers.END.search(keys[at]) and len(columns) == 2]
        return next((each for each in (columns, onsets, ends) if len(each) == 1), [])

    def _find_other_dates(self) -> None:
        recipe, key = self.recipe, self.keys[self.sample.at(self.recipe.date_column or "")]
        if not (recipe.as_of_column or recipe.report_date_column or recipe.duplicates):
            self._name("as_of_column", self._where(re.compile("^asof$"), is_date) * (recipe.counts != "rows"))
        if not (recipe.as_of_column or recipe.duplicates in ("first", "last")):
            self._name("report_date_column", self._where(re.compile("^(reportdate|dtdigita)$"), is_date))
        if headers.ONSET.search(key):
            self._name(
                "latest_date_column",
                self._where(
                    headers.NOTIFIED,
                    lambda cell: is_date(cell) and len(cell) < 30 and not (cell.isdigit() and len(cell) != 8),
                )
                * (recipe.counts == "rows"),
            )
        elif headers.END.search(key) and recipe.counts != "rows":
            self._name("start_column", self._where(headers.START, is_date))
