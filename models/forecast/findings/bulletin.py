"""What a reader must be told of a bulletin: each place's standing, and which places matter most."""

from datetime import date
from typing import Any, NamedTuple

import numpy as np

from models.contract.counts import WHOLE, date_of
from models.data.places import spelled_states
from models.forecast.inputs.bulletin import BulletinInputs
from models.forecast.model.levels import level_of
from models.forecast.model.scores import BANDS, MEDIAN
from models.forecast.model.survey import Survey
from models.forecast.model.weekly import RECENT
from models.forecast.summaries.bulletin import LEVELS

LEVEL_NAMES = [*LEVELS, None]  # by the number of thresholds passed, so that −1 is unknown
RANGE = [MEDIAN, *BANDS[95]]
AT_RISK = 0.2  # the chance of passing the beds from which a place is named
FEWEST_SCORED = 30


class Standing(NamedTuple):
    """A row of the table `places`."""

    location: str
    location_name: str  # for people
    is_total: bool
    part_of: str | None
    status: str
    reported: float | None
    estimated: float | None
    estimated_low: float | None
    estimated_high: float | None
    trend: str
    probability_rising: float | None
    level: str | None
    expected: float | None
    expected_low: float | None
    expected_high: float | None
    threshold_moderate: float | None
    threshold_high: float | None
    threshold_very_high: float | None
    probability_over_beds: float | None

    @property
    def is_high(self) -> bool:
        return self.level in ("high", "very_high")

    @property
    def is_at_risk(self) -> bool:
        return (self.probability_over_beds or 0) >= AT_RISK

    @property
    def worry(self) -> tuple[float, ...]:
        """Beds come first. A rise then weighs as two levels, even if it may end, and the larger place breaks a tie."""
        has_risen = self.trend in ("rising", "turning") and (self.probability_rising or 0) > 0.5
        points = LEVEL_NAMES.index(self.level or "low") + 2 * has_risen
        risk = round(self.probability_over_beds or 0, 1) * self.is_at_risk
        return risk, self.trend != "too_few", points, -1 if self.estimated is None else self.estimated


class Findings(NamedTuple):
    inputs: BulletinInputs
    as_of: date
    week_ending: date
    expected_week_ending: date
    delay: str
    standings: list[Standing]  # in the order of `inputs.places`
    order: list[int]  # of those, the most worrying first
    lowest: list[Standing]  # the places that hold none of the others, the most worrying first
    relative_wis: float | None  # of the past forecasts, where there are enough
    coverage_95: float | None

    @property
    def total(self) -> Standing:
        return self.standings[0]

    @property
    def rising(self) -> list[Standing]:
        return [each for each in self.lowest if each.trend == "rising"]

    @property
    def high(self) -> list[Standing]:
        return [each for each in self.lowest if each.is_high]

    @property
    def at_risk(self) -> list[Standing]:
        return [self.standings[at] for at in self.order if self.standings[at].is_at_risk]

    def having(self, *statuses: str) -> list[Standing]:
        return [each for each in self.lowest if each.status in statuses]


def cells(values: Any, digits: int = 2) -> list[Any]:
    """For a table: null where unknown, and whole numbers without a decimal point."""
    rounded = np.round(values, digits).tolist()
    return [None if each != each else int(each) if each % 1 == 0 else each for each in rounded]


def find(inputs: BulletinInputs, survey: Survey, as_of: int, end: int) -> Findings:
    standings, holders = _standings(inputs, survey), _holders(inputs)
    order = sorted(range(len(standings)), key=lambda at: standings[at].worry, reverse=True)
    count, ours, plain, _, held = survey.record[:, RECENT:].sum(axis=(0, 1)).tolist()
    is_scored = count >= FEWEST_SCORED and plain > 0
    return Findings(
        inputs,
        date_of(as_of),
        date_of(end),
        date_of(end + 7 * inputs.weeks),
        str(survey.delays[0]),
        standings,
        order,
        [standings[at] for at in order if inputs.places[at] not in holders],
        ours / plain if is_scored else None,
        held / count if is_scored else None,
    )


def _holders(inputs: BulletinInputs) -> set[int]:
    """The places that hold another of the bulletin's, at any depth."""
    places, found = inputs.source.counts.places, set[int]()
    for place in inputs.places:
        while (parent := places[place].parent) is not None:
            found.add(place := parent)
    return found


def _standings(inputs: BulletinInputs, survey: Survey) -> list[Standing]:
    levels = level_of(survey.estimated[:, -1:], survey.thresholds)[:, 0]
    places, names, beds, found = inputs.source.counts.places, inputs.names(), inputs.beds_by_place, []
    spelled = spelled_states(each.name for each in places)
    for at, place in enumerate(inputs.places):
        (reported,), parent = cells(survey.reported[at, -1:]), places[place].parent
        estimated, expected = (cells(survey.quantiles[at, week, RANGE]) for week in (RECENT - 1, -1))
        trend, over = str(survey.trends[at]), survey.chance_above(at, beds[place]) if place in beds else np.nan
        rising, over = cells([survey.probability_rising[at], over], 4)
        part_of = None if parent is None else names[0] if parent == WHOLE else places[parent].name
        head = (
            names[at],
            spelled.get(names[at], names[at]),
            place == WHOLE,
            part_of,
            _status(reported, estimated[0], trend),
            reported,
        )
        tail = trend, rising, LEVEL_NAMES[levels[at]], *expected, *cells(survey.thresholds[at]), over
        found.append(Standing._make([*head, *estimated, *tail]))
    return found


def _status(reported: float | None, estimated: float | None, trend: str) -> str:
    if estimated is None:
        return "no_counts"
    return "last_week_missing" if reported is None else "too_few" if trend == "too_few" else "ok"
