"""Pydantic's own reasons for refusing a value, as messages that can be translated."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from language.catalogues import ENGLISH, SPOKEN
from language.messages import say

_NUMBER, _WHOLE = say("Must be a number."), say("Must be a whole number.")
_TRUTH, _OBJECT = say("Must be true or false."), say("Must be an object, with its members by name.")
_DATE, _CHOICE = say("Must be a date such as 2020-03-21."), say("Must be one of these: {expected}.")
REASONS = {
    "missing": say("This is required."),
    "extra_forbidden": say("Unknown input."),
    "greater_than": say("Must be above {gt}."),
    "greater_than_equal": say("Must be at least {ge}."),
    "less_than": say("Must be below {lt}."),
    "less_than_equal": say("Must be at most {le}."),
    "finite_number": say("Must be a finite number."),
    "string_type": say("Must be text."),
    "string_too_short": say("Too short: the fewest characters allowed is {min_length}."),
    "string_too_long": say("Too long: the most characters allowed is {max_length}."),
    "string_pattern_mismatch": say("Must match the pattern {pattern}."),
    "list_type": say("Must be a list."),
    "too_short": say("Too few items: the fewest allowed is {min_length}."),
    "too_long": say("Too many items: the most allowed is {max_length}."),
    **dict.fromkeys(("float_type", "float_parsing"), _NUMBER),
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float", "int_parsing_size"), _WHOLE),
    **dict.fromkeys(("bool_type", "bool_parsing"), _TRUTH),
    **dict.fromkeys(("dict_type", "model_type", "model_attributes_type"), _OBJECT),
    **dict.fromkeys(("date_type", "date_parsing", "date_from_datetime_parsing"), _DATE),
    **dict.fromkeys(("literal_error", "enum"), _CHOICE),
}


def reason_of(error: Mapping[str, Any]) -> str:
    """English keeps Pydantic's wording, and our own validators have spoken the language already."""
    if SPOKEN.get() is ENGLISH or error["type"] not in REASONS:
        return str(error["msg"])
    values = dict(error.get("ctx", {}))
    if "expected" in values:
        values["expected"] = values["expected"].replace(" or ", ", ")
    return str(replace(REASONS[error["type"]], values=values))
