"""Inputs of the forecast. Its dated series of counts is also the `observed` of other processes."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field, PrivateAttr, ValidationInfo, model_validator

from language.messages import Notice, in_turn, say, say_counted
from models.contract.counts import LEVELS, SIGNALS, WHOLE, Signal, day_of
from models.contract.datasets import lookup_in
from models.contract.inputs import Name, Persons, Share, refuse
from models.data.diseases import TimedChoice, names_another_disease
from models.data.inputs import CountsInputs, extent_of
from models.data.observations import Observations
from models.display.schemas import unit
from models.forecast.inputs.bulletin import Completeness, SignalChoice
from models.forecast.labels import NOUNS
from models.forecast.model.evidence import FRESH_DAYS, Evidence
from models.forecast.model.forecasts import MIN_DAYS, Alone, Series
from models.forecast.model.gaps import carry_totals, new_counts
from models.forecast.model.tidying import MAX_SILENCE, Mask
from models.numerics.arrays import Floats, Integers

# The forecast has its own words for these, about the days that it uses.
RETOLD = {"data_gaps", "data_missing", "data_falls", "data_no_measure"}


class SeriesInputs(CountsInputs):
    completeness: Completeness | None = None
    """Completeness of the last weeks: The shares of a week's count that are known when it has just ended, a week later,
    and so on. A single 1 says that the counts are complete. Leave it out to learn the delay from the dataset."""

    _series: Series = PrivateAttr()

    @model_validator(mode="after")
    def _check_series(self, info: ValidationInfo) -> Self:
        if self.completeness and self.completeness != sorted(self.completeness):
            refuse("completeness", self.completeness, say("Each share includes the one before, so none may be lower."))
        whole = self.load_counts(lookup_in(info))
        if whole.first_date is None:
            refuse("first_date", None, say("Give the date of the first count, as weeks run from Sunday to Saturday."))
        first, counts, unknown = self._cut(whole, whole.first_date)
        known: dict[str, Integers] = {
            name: np.flatnonzero(np.isfinite(row)) for name, row in zip(SIGNALS, counts, strict=False)
        }
        spans = {name: int(np.ptp(days)) + 1 for name, days in known.items() if days.size}
        usable = [
            name
            for name, span in spans.items()
            if span >= MIN_DAYS and counts.shape[1] - known[name][-1] <= MAX_SILENCE
        ]
        if not usable:
            self._refuse_as_short(max(spans.values(), default=0), whole)
        rows: dict[str, tuple[Floats, Mask]] = dict(zip(SIGNALS, zip(counts, unknown, strict=True), strict=False))
        levels = [name for name in usable if name in LEVELS]
        new = {name: new_counts(*rows[name]) for name in usable if name not in levels}
        self._check_totals(new)
        if new.keys() >= {"cases", "deaths"} and not np.nansum(new["cases"]) and np.nansum(new["deaths"]):
            del new["cases"], usable[0]  # a column of zeros beside real deaths is one that nobody filled in
        gap = max(int(np.diff(known[name])[known[name][1:] > known[name][-1] - 56].max()) for name in usable)
        begun = {name: int(np.isnan(new[name]).sum()) - 1 for name in new}
        firsts = {name: float(rows[name][0][begun[name]]) for name in new}
        skip = min(begun.values(), default=0) if unknown.any() else 0  # to a fresh start after a long gap
        self._series = Series(
            first + timedelta(skip),
            {name: new[name][skip:] for name in new},
            firsts,
            gap,
            [name for name in spans if name not in usable],
            {name: rows[name][1][skip:] for name in new},
            {name: rows[name][0][skip:] for name in levels},
        )
        return self

    def _cut(self, whole: Observations, start: date) -> tuple[date, Floats, Mask]:
        """From `first_date` to `last_date`, less any days without counts at either end; and the unknown days."""
        days = np.flatnonzero(np.isfinite(whole.counts).any(axis=0))
        days = days[
            (days >= ((self.first_date or start) - start).days) & (days <= ((self.last_date or date.max) - start).days)
        ]
        kept = slice(int(days[0]), int(days[-1]) + 1) if days.size else slice(0, 0)
        counts = whole.counts[:, kept]
        unknown = np.zeros(counts.shape, bool) if whole.unknown is None else whole.unknown[:, kept]
        unknown = unknown & np.logical_or.accumulate(np.isfinite(counts)[:, ::-1], axis=1)[:, ::-1]
        return start + timedelta(kept.start), np.array(list(map(carry_totals, counts, unknown))), unknown

    def _refuse_as_short(self, days: int, whole: Observations) -> None:
        given = ("last_date", "dataset", "cases", "deaths", "first_date")
        field = next((name for name in given if getattr(self, name) is not None), "dataset")
        message = say_counted(
            "Too short: the totals span {n} day. Give {least} days or more, or 3 weekly totals.",
            "Too short: the totals span {n} days. Give {least} days or more, or 3 weekly totals.",
            days,
            least=MIN_DAYS,
        )
        refuse(field, None, in_turn(message, extent_of(whole)))

    def _check_totals(self, new: dict[str, Floats]) -> None:
        for name, counts in new.items():
            if (falls := (counts < 0).sum()) >= 5 and falls > 0.25 * (np.nan_to_num(counts) != 0).sum():
                refuse(
                    name if self.is_inline else "dataset",
                    None,
                    say(
                        "The {signal} fall on {falls} days, so they are not running totals. Give cumulative counts.",
                        signal=NOUNS[name],
                        falls=int(falls),
                    ),
                )

    @property
    def series(self) -> Series:
        return self._series

    def sources(self, signal: Signal) -> Iterator[tuple[Evidence, int]]:
        """The dataset, as `bulletin` sees it; or else this series alone, with its gaps filled in."""
        if (dataset := self._source) is not None:
            last = self.series.last_date
            for day in (min(filter(None, (self.as_of, self.last_date)), default=None), last):
                evidence = Evidence(
                    dataset.counts, signal, day, self.completeness, dataset.as_of, dataset.earlier, self.first_date
                )
                is_daily = evidence.nature.interval != "weekly" and not evidence.nature.history
                if evidence.as_of - day_of(last) <= (0 if is_daily else FRESH_DAYS):  # or its counts end sooner
                    yield evidence, self._place
                    break
        yield Evidence(Alone(self.series), signal, shares=self.completeness), WHOLE

    @property
    def data_warnings(self) -> list[Notice]:
        return [warning for warning in super().data_warnings if warning.code not in RETOLD]

    @property
    def subject(self) -> str:
        """What the dataset says that it counts."""
        return f"{self._source.name} {self._source.about}" if self._source else ""

    @property
    def is_example(self) -> bool:
        return not (self.dataset or self.is_inline)


class ForecastInputs(SeriesInputs):
    READS: ClassVar[tuple[Signal, ...]] = SIGNALS

    weeks: Annotated[int, Field(ge=1, le=8), unit("weeks")] = 4
    """Weeks to forecast: Weeks run from Sunday to Saturday, and the first may have begun already."""
    population: Annotated[Persons, Field(ge=1)] | None = None
    """Population: If you give it, no week is forecast to have more cases or deaths than there are people."""
    signal: SignalChoice | None = None
    """Signal to lead with: Every signal is forecast, and this is the one whose trend is told. Leave it out to use the
    cases, or the first other signal that there is."""
    beds: Annotated[float, Field(ge=0, le=1e11), unit("beds")] | None = None
    """Beds: The answer gives the chance of more patients than this. They are beds of intensive care if the dataset has
    such patients, unless you lead with the patients in hospital."""
    disease: TimedChoice | None = None
    """Disease: It sets the generation time, from one infection to the next, which is needed to estimate R, the number
    of people whom each case infects. It does not change the forecast. If you leave it out, the first variant of
    COVID-19 is used, unless the dataset names another disease."""
    serial_interval: Annotated[list[Share], Field(min_length=2, max_length=200)] | None = None
    """Generation time, or serial interval: In place of a disease, list the chances that a case follows the case that
    infected it by 0 days, 1 day, 2 days and so on. The first must be 0, and together they must cover every case."""
    location: Name | None = None
    """Name of the place: What the forecast's table calls the place. Leave it out to use the dataset's region or
    name."""

    @model_validator(mode="after")
    def _check_interval(self) -> Self:
        self.at_most_one("disease", "serial_interval")
        if self.serial_interval is None:
            self.disease = self.disease or ("other" if names_another_disease(self.subject) else "covid-2020")
        elif abs((total := sum(self.serial_interval)) - 1) > 0.02:
            refuse(
                "serial_interval", self.serial_interval, say("The chances must add up to 1, not {total}.", total=total)
            )
        elif self.serial_interval[0]:
            refuse(("serial_interval", 0), self.serial_interval[0], say("Must be 0: the list begins with day 0."))
        return self

    @model_validator(mode="after")
    def _check_signals(self) -> Self:
        if self.signal and self.signal not in self.series.signals:
            message = say(
                "There are too few recent counts of that. Choose from: {names}.", names=", ".join(self.series.signals)
            )
            refuse("signal", self.signal, message)
        if self.beds is not None and not self.series.levels:
            refuse("beds", self.beds, say("Needs a dataset with recent patients in hospital or in intensive care."))
        return self

    @property
    def signals(self) -> list[str]:
        """The one that leads comes first."""
        return sorted(self.series.signals, key=lambda name: name != self.signal)

    @property
    def bedded(self) -> str:
        """The signal that `beds` is for."""
        return self.signal if self.signal in LEVELS else list(self.series.levels)[-1]

    @property
    def can_show_r(self) -> bool:
        """Patients are not new infections, and months are far longer than a generation."""
        natures = self._source.counts.signals if self._source else {}
        monthly = [name for name, each in natures.items() if each.interval == "monthly"]
        return self.signals[0] not in (*LEVELS, *monthly)

    @property
    def place(self) -> str:
        return self.location or self.data_region or self.dataset or ("unnamed" if self.is_inline else "Brazil")
