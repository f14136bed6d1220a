"""The inputs that describe what comes at some time: a vaccine or a variant."""

from datetime import date
from typing import Annotated, Any, ClassVar

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from language.messages import say
from models.contract.inputs import Date, Inputs, Share, refuse
from models.display.schemas import unit

FARTHEST_WEEK = 520

Week = Annotated[float, Field(ge=-FARTHEST_WEEK, le=FARTHEST_WEEK), unit("weeks")]


class Event(Inputs):
    """It comes in some week, or on a date. A date alone is recorded, so the same inputs hold from a later start."""

    WEEK: ClassVar[str]
    DATE: ClassVar[str]

    @model_validator(mode="before")
    @classmethod
    def _refuse_both(cls, given: Any) -> Any:
        if isinstance(given, dict) and cls.WEEK in given and given.get(cls.DATE) is not None:
            refuse(cls.WEEK, given[cls.WEEK], say("Leave it out: it follows from the date."))
        return given

    @model_serializer(mode="wrap")
    def _leave_out_the_week(self, write: SerializerFunctionWrapHandler) -> Any:
        return {name: value for name, value in write(self).items() if name != self.WEEK or not getattr(self, self.DATE)}

    def count_from(self, first_date: date | None, field: str) -> None:
        if (day := getattr(self, self.DATE)) is None:
            return
        if first_date is None:
            refuse((field, self.DATE), str(day), say("A date needs a dated start: give `observed` or start_date too."))
        if abs(weeks := (day - first_date).days / 7) > FARTHEST_WEEK:
            refuse(
                (field, self.DATE), str(day), say("Must be within ten years of the start, {first}.", first=first_date)
            )
        setattr(self, self.WEEK, weeks)


class Vaccine(Event):
    """A vaccination campaign that takes the oldest people first."""

    WEEK, DATE = "start_week", "start_date"

    start_week: Week = 26
    """Weeks until vaccination: When the campaign begins, counted from the start. Give a negative number if it has
    already begun."""
    start_date: Date | None = None
    """First day of vaccination: Give it in place of the weeks, so that the vaccine gets nearer each time that you plan
    again."""
    weekly_share: Share = 0.03
    """Vaccinated each week: The share of the population that is vaccinated each week."""
    uptake: Share = 0.85
    """Vaccine uptake: The share of each age group that accepts the vaccine."""
    infection_efficacy: Share = 0.6
    """Protection from infection: How much the vaccine lowers the chance of being infected."""
    severe_efficacy: Share = 0.9
    """Protection from severe illness: How much the vaccine lowers the chance of needing intensive care and of dying."""


class Variant(Event):
    """A variant that takes over within about two months."""

    WEEK, DATE = "week", "date"

    week: Week = 12
    """Weeks until the variant: When it causes half of the infections, counted from the start. Give a negative number if
    that has passed."""
    date: Date | None = None
    """Date of the variant: The day on which it causes half of the infections. Give it in place of the weeks, so that it
    gets nearer each time that you plan again."""
    transmission: Annotated[float, Field(ge=0.1, le=5)] = 1.5
    """Its transmission: How many times as fast it spreads."""
    escape: Share = 0.0
    """Its escape from immunity: The share of the recovered whom it can infect again."""
    severity: Annotated[float, Field(ge=0.01, le=10)] = 1.0
    """Its severity: How many times as often it leads to hospital and to death."""
