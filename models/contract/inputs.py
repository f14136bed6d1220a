"""What every inputs class shares: strict checking, and refusals that name the field."""

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from difflib import get_close_matches
from typing import Annotated, Any, LiteralString, NoReturn, Self, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    create_model,
    field_validator,
    model_validator,
)
from pydantic_core import ErrorDetails, InitErrorDetails, PydanticCustomError

from language.messages import Message, in_turn, say
from language.validation import reason_of
from models.display.schemas import split_labels, unit

MAX_STEPS_PER_DAY = 200

Location = str | tuple[str | int, ...]
M = TypeVar("M", bound=BaseModel)


Share = Annotated[float, Field(ge=0, le=1), unit("fraction")]
DailyRate = Annotated[float, Field(ge=0, le=50), unit("per day")]
Days = Annotated[int, Field(ge=0, le=3650), unit("days")]
Persons = Annotated[float, Field(ge=0, le=1e11), unit("persons")]
StepsPerDay = Annotated[int, Field(ge=1, le=MAX_STEPS_PER_DAY), unit("steps")]
SLUG = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}")
Slug = Annotated[str, Field(pattern=f"^{SLUG.pattern}$")]
Name = Annotated[str, Field(min_length=1, max_length=100, pattern=r"^[^\x00-\x1f]*$")]


def _error(kind: LiteralString, message: Message) -> PydanticCustomError:
    return PydanticCustomError(kind, "{message}", {"message": str(message)})


def _read_date(value: Any) -> Any:
    try:
        found = date.fromisoformat(value) if isinstance(value, str) else value
    except ValueError:
        raise _error("date", say("Must be a date such as 2020-03-21")) from None
    if isinstance(found, date) and not 1900 <= found.year <= 2200:
        raise _error("date", say("Must be a date between the years 1900 and 2200"))
    return found


Date = Annotated[date, BeforeValidator(_read_date)]


def fault(field: Location, value: object, message: Message) -> InitErrorDetails:
    location = (field,) if isinstance(field, str) else field
    return InitErrorDetails(type=_error("refused", message), loc=location, input=value)


def derive(base: type[M], name: str, **fields: Any) -> type[M]:
    """A subclass with other fields. It has no source, for which Pydantic would search long to read its docstrings."""
    return create_model(name, __base__=base, __cls_kwargs__={"use_attribute_docstrings": False}, **fields)


def refuse(field: Location, value: object, message: Message) -> NoReturn:
    """Reject an input from a validator that looks at several fields, yet name the one at fault."""
    raise ValidationError.from_exception_data("inputs", [fault(field, value, message)])


@contextmanager
def within(*location: str | int) -> Iterator[None]:
    """Place the refusals raised inside under a nested input."""
    try:
        yield
    except ValidationError as error:
        faults = [fault((*location, *each["loc"]), each["input"], _retold(each)) for each in error.errors()]
        raise ValidationError.from_exception_data("inputs", faults) from None


def _retold(error: ErrorDetails) -> Message:
    return Message("{reason}", {"reason": reason_of(error)})


def first_fault(error: ValidationError) -> dict[str, str]:
    """Its `field` and its `reason`, as values for a message."""
    first = error.errors()[0]
    return {"field": ".".join(map(str, first["loc"])) or "inputs", "reason": reason_of(first)}


def check_step(steps_per_day: int, fastest: float) -> None:
    """A step longer than the time scale of the `fastest` daily rate lets RK4 drift, and then go negative."""
    if fastest > MAX_STEPS_PER_DAY:
        message = say("These rates are too fast even for the most, {most}. Lower the rates.", most=MAX_STEPS_PER_DAY)
        refuse("steps_per_day", steps_per_day, message)
    if fastest > steps_per_day:
        message = say("Too coarse for these rates: use {least} or more.", least=math.ceil(fastest))
        refuse("steps_per_day", steps_per_day, message)


def suggest(name: str, known: Iterable[str]) -> Message:
    choices = list(known)
    if nearest := get_close_matches(name[:100].lower(), choices, n=1, cutoff=0.5):
        return say("Did you mean {name}?", name=repr(nearest[0]))
    return say("Choose from: {names}.", names=", ".join(choices))


class Inputs(BaseModel):
    """Numbers are finite JSON numbers, and an unknown name is an error."""

    model_config = ConfigDict(
        extra="forbid", strict=True, allow_inf_nan=False, use_attribute_docstrings=True, json_schema_extra=split_labels
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_names(cls, given: Any) -> Any:
        unknown = [name for name in given if name not in cls.model_fields] if isinstance(given, dict) else []
        if unknown:
            faults = [
                fault(name, given[name], in_turn(say("Unknown input."), suggest(name, cls.model_fields)))
                for name in unknown[:20]
            ]
            raise ValidationError.from_exception_data("inputs", faults)
        return given

    @field_validator("*", mode="before")
    @classmethod
    def _accept_whole_floats(cls, value: Any) -> Any:
        """JSON has one kind of number, so 7.0 is a whole number too."""
        return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else value

    def at_most_one(self, *names: str) -> None:
        given = [name for name in names if getattr(self, name) is not None]
        if len(given) > 1:
            value = self.model_dump(mode="json")[given[1]]
            message = say("Give only one of {names}; {other} is set too.", names=", ".join(names), other=given[0])
            refuse(given[1], value, message)


class Interval(Inputs):
    min: float
    max: float

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.max < self.min:
            refuse("max", self.max, say("The range is empty: `max` must be at least `min` ({min}).", min=self.min))
        return self
