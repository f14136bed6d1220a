"""The forecast's answer: whether cases are rising, how surely, and what to expect."""

from typing import Any

from language.messages import Message, Notice, in_turn, say
from language.phrases import days
from models.forecast.growth import Growth
from models.forecast.series import NOUNS

SURE = 0.975
# Warnings without which the answer could mislead. The first kind opens it, and the second closes it.
VOIDING = {"reports_stopped", "reports_overdue"}
QUALIFYING = {"last_days_unfilled", "backlog", "poor_skill", "poor_coverage", "deaths_only", "short_series"}


def answer(
    growth: Growth, figures: dict[str, Any], measures: list[str], warnings: list[Notice], days_ahead: int
) -> Message:
    """`figures` are the summary's, and the first measure leads."""
    lead, *others = measures
    own = [each for each in warnings if each.message.values.get("measure", NOUNS[lead]) == NOUNS[lead]]
    return in_turn(
        *(each.message for each in own if each.code in VOIDING),
        _trend(growth, _values(figures, lead) | {"pace": _pace(growth)}),
        _if_the_pace_holds(growth, _values(figures, lead), days_ahead),
        *(
            say(
                "In that week, expect about {middle:about} {measure} (95% range {low:about} to {high:about}), against "
                "{recent:about} in the last 7 days.",
                **_values(figures, name),
            )
            for name in others
        ),
        *(
            each.message
            for each in own
            if each.code in QUALIFYING and (each.code, growth.trend) != ("poor_skill", "unclear")
        ),
    )


def _values(figures: dict[str, Any], measure: str) -> dict[str, Any]:
    names = {
        "middle": measure,
        "low": f"{measure}_low",
        "high": f"{measure}_high",
        "recent": f"recent_{measure}",
        "week": "week_ending",
    }
    return {"measure": NOUNS[measure]} | {name: figures[key] for name, key in names.items()}


def _if_the_pace_holds(growth: Growth, v: dict[str, Any], days_ahead: int) -> Message | None:
    """The forecast lets growth fade, which a reader who was just told the doubling time would not expect."""
    if growth.trend != "rising" or not growth.doubling_days or days_ahead > 10 * growth.doubling_days:
        return None
    if (unabated := v["recent"] * 2 ** (days_ahead / growth.doubling_days)) < 1.2 * v["middle"]:
        return None
    return say("That assumes that growth eases, as it usually does; at today's pace it would be {n:about}.", n=unabated)


def _pace(growth: Growth) -> Message:
    span = growth.doubling_days or 0
    if span > 0:
        return say("doubling in about {span}", span=days(max(span, 1)))
    return say("halving in about {span}", span=days(max(-span, 1)))


def _trend(growth: Growth, v: dict[str, Any]) -> Message:
    v["expected"] = say(
        "about {middle:about} in the week to {week} (95% range {low:about} to {high:about}), against {recent:about} "
        "in the last 7 days",
        **v,
    )
    rising, sure = (growth.probability_rising or 0) > 0.5, abs((growth.probability_rising or 0) - 0.5) > SURE - 0.5
    match growth.trend, rising, sure:
        case "too_few", _, _:
            return say("There are too few {measure} to show a trend: expect {expected}.", **v)
        case "unclear", _, _:
            return say("Reported {measure} are not clearly rising or falling: expect {expected}.", **v)
        case "turning", True, _:
            return say("Reported {measure} have been rising, but may be at their peak: expect {expected}.", **v)
        case "turning", False, _:
            return say("Reported {measure} have been falling, but the fall may be over: expect {expected}.", **v)
        case _, True, True:
            return say("Reported {measure} are almost certainly rising, {pace}: expect {expected}.", **v)
        case _, True, False:
            return say("Reported {measure} are probably rising, {pace}: expect {expected}.", **v)
        case _, False, True:
            return say("Reported {measure} are almost certainly falling, {pace}: expect {expected}.", **v)
    return say("Reported {measure} are probably falling, {pace}: expect {expected}.", **v)
