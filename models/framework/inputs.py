"""What every inputs class shares: strict checking, and refusals that name the field."""

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from difflib import get_close_matches
from functools import cache
from typing import Annotated, Any, NoReturn, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, field_validator, model_validator
from pydantic_core import InitErrorDetails, PydanticCustomError

from language.messages import Message, Text, say
from language.validation import reason_of
from models.framework.labels import split_labels, unit

MAX_STEPS_PER_DAY = 200

Location = str | tuple[str | int, ...]


Share = Annotated[float, Field(ge=0, le=1), unit("fraction")]
DailyRate = Annotated[float, Field(ge=0, le=50), unit("per day")]
Days = Annotated[int, Field(ge=0, le=3650), unit("days")]
Persons = Annotated[float, Field(ge=0, le=1e11), unit("persons")]
StepsPerDay = Annotated[int, Field(ge=1, le=MAX_STEPS_PER_DAY)]
SLUG = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}")
Slug = Annotated[str, Field(pattern=f"^{SLUG.pattern}$")]
Name = Annotated[str, Field(min_length=1, max_length=100, pattern=r"^[^\x00-\x1f]*$")]


def _read_date(value: Any) -> Any:
    try:
        found = date.fromisoformat(value) if isinstance(value, str) else value
    except ValueError:
        raise PydanticCustomError("date", "Must be a date such as 2020-03-21") from None
    if isinstance(found, date) and not 1900 <= found.year <= 2200:
        raise PydanticCustomError("date", "Must be a date between the years 1900 and 2200")
    return found


Date = Annotated[date, BeforeValidator(_read_date)]


def fault(field: Location, value: object, message: Text) -> InitErrorDetails:
    location = (field,) if isinstance(field, str) else field
    error = PydanticCustomError("refused", "{message}", {"message": str(message)})
    return InitErrorDetails(type=error, loc=location, input=value)


def refuse(field: Location, value: object, message: Text) -> NoReturn:
    """Reject an input from a validator that looks at several fields, yet name the one at fault."""
    raise ValidationError.from_exception_data("inputs", [fault(field, value, message)])


@contextmanager
def within(*location: str | int) -> Iterator[None]:
    """Place the refusals raised inside under a nested input."""
    try:
        yield
    except ValidationError as error:
        faults = [fault((*location, *each["loc"]), each["input"], reason_of(each)) for each in error.errors()]
        raise ValidationError.from_exception_data("inputs", faults) from None


def check_step(steps_per_day: int, fastest: float) -> None:
    """A step longer than the time scale of the `fastest` daily rate lets RK4 drift, and then go negative."""
    if fastest > MAX_STEPS_PER_DAY:
        message = f"These rates are too fast even for the most, {MAX_STEPS_PER_DAY}. Lower the rates."
        refuse("steps_per_day", steps_per_day, message)
    if fastest > steps_per_day:
        refuse("steps_per_day", steps_per_day, f"Too coarse for these rates: use {math.ceil(fastest)} or more.")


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
                fault(name, given[name], f"Unknown input. {suggest(name, cls.model_fields)}") for name in unknown[:20]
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
            refuse(given[1], value, f"Give only one of {', '.join(names)}; {given[0]} is set too.")


def label_of(inputs: type[Inputs], name: str) -> str:
    """An input's name, with its unit if it has one."""
    schema = _schemas(inputs).get(name, {})
    units = [each["x-unit"] for each in (schema, *schema.get("anyOf", ())) if "x-unit" in each]
    return f"{name} ({units[0]})" if units else name


@cache
def _schemas(inputs: type[Inputs]) -> dict[str, Any]:
    return dict(inputs.model_json_schema()["properties"])


class Interval(Inputs):
    min: float
    max: float

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.max < self.min:
            refuse("max", self.max, f"The range is empty: max must be at least min ({self.min:g}).")
        return self
