"""Week numbers. A week is dated by its last day, when its count is complete."""

import re
from collections.abc import Collection
from datetime import date, timedelta
from typing import Literal

from language.messages import say
from surveillance.errors import UnreadableError

Calendar = Literal["iso", "epi"]

_YEAR, _WEEK = r"(?P<year>(?:19|20|21)\d\d)", r"(?P<week>\d\d?)"
_FORMS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"{_YEAR}(?:[-/_ ]+|[-/_ ]*(?:w|kw|se|ew|s)[- ]?){_WEEK}",
        rf"{_YEAR}(?P<week>\d\d)(?:\.0)?",
        rf"(?:w|kw|se)? ?{_WEEK}[-/ ]{_YEAR}",
    )
]


def parse_week(text: str) -> tuple[int, int] | None:
    found = next(filter(None, (form.fullmatch(text.strip()) for form in _FORMS)), None)
    return (int(found["year"]), int(found["week"])) if found and 1 <= int(found["week"]) <= 53 else None


def last_day(year: int, week: int, calendar: Calendar) -> date | None:
    """In both calendars, week 1 is the first with four days in the year. None if the year has no such week."""
    fourth = date(year, 1, 4)
    begins = fourth - timedelta((fourth.weekday() + (calendar == "epi")) % 7) + timedelta(weeks=week - 1)
    return begins + timedelta(6) if (begins + timedelta(3)).year == year else None


def read_weeks(
    texts: Collection[str], given: Calendar | None, hint: Calendar | None
) -> tuple[dict[str, date], Calendar] | None:
    """None if they are no weeks. `hint` comes from the header, and a week 53 overrules it."""
    weeks = {text: week for text in texts if (week := parse_week(text))}
    if len(weeks) < len(texts):
        return None
    if not (
        given or hint or any(week > 12 or re.search("[a-z]", text, re.IGNORECASE) for text, (_, week) in weeks.items())
    ):
        raise UnreadableError(
            "weeks",
            None,
            say("The dates may be months or weeks. If they are weeks, give weeks: iso or epi."),
            ["iso", "epi"],
        )
    calendars: list[Calendar] = [given] if given else [hint or "iso", "iso", "epi"]
    for calendar in calendars:
        days = {text: day for text, week in weeks.items() if (day := last_day(*week, calendar))}
        if len(days) == len(weeks):
            return days, calendar
    year = next(year for text, (year, _) in weeks.items() if text not in days)
    message = say(
        "The year {year} has no week 53 in this calendar. Check the file, or the parameter weeks.", year=str(year)
    )
    raise UnreadableError("weeks", given, message)
