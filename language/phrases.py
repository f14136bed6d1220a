"""Noun phrases that many sentences take as values."""

from datetime import date, timedelta

from language.messages import Message, say, say_counted


def days(n: float) -> Message:
    return say_counted("{n:count} day", "{n:count} days", n)


def weeks(n: float) -> Message:
    return say_counted("{n:count} week", "{n:count} weeks", n)


def people(n: float) -> Message:
    return say_counted("{n:count} person", "{n:count} people", n)


def lives(n: float) -> Message:
    return say_counted("{n:count} life", "{n:count} lives", n)


def day_or_date(day: int, first_date: date | None) -> Message | date:
    return first_date + timedelta(day) if first_date else say("day {day}", day=day)
