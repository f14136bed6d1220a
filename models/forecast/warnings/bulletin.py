"""Every warning of the bulletin."""

from collections.abc import Iterator
from datetime import date

from language.messages import Message, Notice, Text, alarm, note, say, say_counted, warn
from models.contract.counts import date_of
from models.forecast import labels
from models.forecast.findings.bulletin import Findings, Standing

NOUNS = labels.NOUNS | {"admissions": say("admissions")}
NAME_WORDS = 9  # that a sentence has room for, in all its names


def some_of(places: list[Standing], most: int = 3, counted: bool = True) -> Message:
    """The first few names, and how many more there are."""
    names: list[Text] = []
    room = NAME_WORDS
    for place in places[:most]:
        words = place.location_name.split()
        if names and len(words) > room:
            break
        names.append(" ".join(words[:room]) + "…" * (len(words) > room))
        room -= len(words)
    if counted and (more := len(places) - len(names)):
        names.append(say_counted("{n:count} other place", "{n:count} other places", more))
    return Message("{names:and}", {"names": names})


def warnings_of(findings: Findings) -> list[Notice]:
    return [
        *_of_delay(findings),
        *_of_places(findings),
        *_of_levels(findings),
        *_of_record(findings),
        *_of_data(findings),
    ]


def _of_delay(findings: Findings) -> Iterator[Notice]:
    if findings.delay == "unknown":
        yield alarm(
            "delay_unknown",
            "The last weeks look incomplete, and nothing shows how late reports come. So no fall is announced, and the "
            "estimates, levels and forecasts may be far too low. Upload the file with its report dates, upload it "
            "again each week, or state the delay in `completeness`.",
        )
    if findings.delay == "none" and findings.inputs.completeness is None:
        yield note("delay_assumed_none", "Nothing shows late reports, so the last weeks were taken as complete.")


def _of_places(findings: Findings) -> Iterator[Notice]:
    if silent := findings.having("no_counts"):
        yield warn(
            "places_without_counts",
            "There is no estimate or forecast for {names}, for want of counts in the last four weeks.",
            names=some_of(silent),
        )
    if late := findings.having("last_week_missing"):
        yield warn(
            "last_week_missing",
            "The week to {ending} has no whole count for {names}, so its estimate comes from the weeks before.",
            ending=findings.week_ending,
            names=some_of(late),
        )
    if few := findings.having("too_few"):
        yield note("places_too_few", "There are too few counts to show a trend in {names}.", names=some_of(few))


def _of_levels(findings: Findings) -> Iterator[Notice]:
    if unrated := [each for each in findings.lowest if each.threshold_high is None and each.estimated is not None]:
        yield note(
            "too_few_seasons",
            "No level is given for {names}, as that needs three past seasons. Upload more years, or give `thresholds`.",
            names=some_of(unrated),
        )
    inputs = findings.inputs
    if isinstance(inputs.thresholds, list) and len(findings.standings) > 1:
        yield warn(
            "thresholds_shared",
            "The same thresholds were used for the total and for every place, whatever its size. Give them by place.",
        )
    first = date_of(inputs.source.counts.signals[inputs.followed].first)
    is_rated = inputs.thresholds is None and findings.total.threshold_high is not None
    if is_rated and not inputs.exclude_years and first < date(2021, 7, 1) and 2021 < findings.week_ending.year <= 2031:
        yield warn(
            "pandemic_years",
            "The past seasons include the pandemic of 2020 and 2021, which may distort the levels. To leave those "
            "years out, set exclude_years.",
        )


def _of_record(findings: Findings) -> Iterator[Notice]:
    if findings.relative_wis is not None and findings.relative_wis > 1.1:
        yield warn(
            "poor_skill",
            "On this dataset's past, the forecasts' error was {error:number} times that of assuming no change.",
            error=findings.relative_wis,
        )
    if findings.coverage_95 is not None and findings.coverage_95 < 0.8:
        yield warn(
            "poor_coverage",
            "On this dataset's past, the 95% ranges held only {held:percent} of the outcomes.",
            held=findings.coverage_95,
        )


def _of_data(findings: Findings) -> Iterator[Notice]:
    inputs = findings.inputs
    if inputs.dataset is None:
        yield note("made_up_example", "These places and counts are made up. Upload a file, and name it in `dataset`.")
    # A bulletin is of one signal, and needs no other.
    yield from inputs.source.notices([inputs.followed], inputs.as_of, {"data_no_measure"})
