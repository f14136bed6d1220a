"""A region's statistics, and the shares of transmission that follow from them."""

from typing import Annotated, Self

from pydantic import ConfigDict, Field, model_validator

from models.framework.inputs import Inputs, Persons, refuse
from models.framework.labels import unit

WAKING_HOURS = 16


class Statistics(Inputs):
    """What sets a region's transmission, hours and income. Fields left out are the preset region's."""

    model_config = ConfigDict(json_schema_extra={"required": []})

    workers: Annotated[Persons, Field(ge=1)]
    """People in work."""
    students: Persons
    """People at school."""
    chores_hours: Annotated[float, Field(ge=0, le=WAKING_HOURS), unit("hours a day")]
    """Time spent on household chores."""
    household_size: Annotated[float, Field(ge=1, le=20), unit("persons")]
    """People in a household."""
    commute_minutes: Annotated[float, Field(ge=0, le=600), unit("minutes a day")]
    """Time spent commuting."""
    daily_hours: Annotated[float, Field(ge=0.1, le=WAKING_HOURS), unit("hours a day")]
    """Time spent at work, five days a week."""
    monthly_income: Annotated[float, Field(gt=0, le=1e12), unit("currency a month")]
    """Income for each person."""

    @model_validator(mode="after")
    def _check_day(self) -> Self:
        if self.chores_hours + self.daily_hours >= WAKING_HOURS:
            refuse("daily_hours", self.daily_hours, f"With chores_hours, must be below {WAKING_HOURS} waking hours.")
        if self.shares[0] < 0:
            refuse(
                "commute_minutes",
                self.commute_minutes,
                "With these chores and households, consumption's share of transmission is negative. "
                "Lower commute_minutes, chores_hours or household_size, or give shares.",
            )
        return self

    @property
    def shares(self) -> list[float]:
        """α1 and α2: the shares of transmission that occur in consumption and at work."""
        work = 0.37 * 4 * self.workers / (4 * self.workers + 10 * self.students)
        home = 0.30 * self.chores_hours / WAKING_HOURS * self.household_size
        transport = 10 * 0.33 * self.commute_minutes / 60 / (WAKING_HOURS - self.chores_hours - self.daily_hours)
        elsewhere = (0.37 - work) + home + transport
        return [1 - work - elsewhere, work]
