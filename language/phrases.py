"""Noun phrases that many sentences take as values. A count and its noun belong in one, so that they agree."""

from datetime import date, timedelta

from language.messages import Message, Text, say, say_counted

# The places that take an article in their own language. Other names, and those that users give, take none.
_MASCULINE = {
    "Brazil", "Acre", "Amapá", "Amazonas", "Ceará", "Distrito Federal", "Espírito Santo", "Maranhão", "Pará", "Paraná",
    "Piauí", "Rio de Janeiro", "Rio Grande do Norte", "Rio Grande do Sul", "Tocantins",
}  # fmt: skip
_FEMININE = {"Bahia", "Paraíba"}


def days(n: float) -> Message:
    return say_counted("{n:count} day", "{n:count} days", n)


def weeks(n: float) -> Message:
    return say_counted("{n:count} week", "{n:count} weeks", n)


def people(n: float) -> Message:
    return say_counted("{n:count} person", "{n:count} people", n)


def lives(n: float) -> Message:
    return say_counted("{n:count} life", "{n:count} lives", n)


def cases(n: float) -> Message:
    return say_counted("{n:count} case", "{n:count} cases", n)


def deaths(n: float) -> Message:
    return say_counted("{n:count} death", "{n:count} deaths", n)


def beds(n: float) -> Message:
    return say_counted("{n:count} bed", "{n:count} beds", n)


def runs(n: float) -> Message:
    return say_counted("{n:count} run", "{n:count} runs", n)


def rounded_cases(n: float) -> Message:
    return say_counted("{n:about} case", "{n:about} cases", n)


def rounded_deaths(n: float) -> Message:
    return say_counted("{n:about} death", "{n:about} deaths", n)


def rounded_people(n: float) -> Message:
    return say_counted("{n:about} person", "{n:about} people", n)


def fractional_days(n: float) -> Message:
    return days(1) if _reads_as_one(n) else say("{days:number} days", days=n)


def others(n: float) -> Message:
    """Those whom one case infects."""
    return say("1 other") if _reads_as_one(n) else say("{infected:number} others", infected=n)


def _reads_as_one(n: float) -> bool:
    return f"{n:.3g}" == "1"


def day_or_date(day: int, first_date: date | None) -> Message | date:
    """A language may keep the word for day in the sentence, where it fits both: "no dia 5", "no dia 21/04/2020"."""
    return first_date + timedelta(day) if first_date else say("day {day_number}", day_number=day)


def place_name(name: str) -> Text:
    """The bare name. Brazil's is the only one among the presets that changes with the language."""
    return say("Brazil") if name == "Brazil" else name


def the_place(name: str) -> Text:
    """With any article that the name takes: "o Ceará", "a Bahia", "São Paulo"."""
    if name == "the United States":
        return say("the United States")
    if name in _MASCULINE:
        return say("{masculine_place}", masculine_place=place_name(name))
    return say("{feminine_place}", feminine_place=name) if name in _FEMININE else name
