"""`pulse-search`: the best of a whole grid of pulses."""

from datetime import date, timedelta
from typing import Any, NamedTuple

from language.messages import Message, Notice, say, warn
from language.phrases import day_or_date, days
from models.framework.process import Progress
from models.framework.results import Findings, Floats, columns
from models.pulse import ranking
from models.pulse.constraints import violation
from models.pulse.fitted import settle
from models.pulse.grid import Grid, simulate_grid
from models.pulse.inputs import Pulse, SearchInputs
from models.pulse.ranking import Choice
from models.pulse.report import compare
from models.pulse.sensitivity import stress
from models.pulse.summaries import SearchSummary
from models.pulse.system import Scores, score


class Judged(NamedTuple):
    """Every pulse of the grid, and doing nothing."""

    scores: Scores
    peak: Floats
    violation: Floats
    idle_violation: float


def judge(inputs: SearchInputs, progress: Progress) -> Judged:
    totals, baseline = simulate_grid(inputs, progress)
    excess = violation(inputs, totals, baseline), float(violation(inputs, baseline, baseline))
    return Judged(score(totals, baseline, inputs), totals.peak, *excess)


def choose_best(inputs: SearchInputs, judged: Judged) -> Choice:
    return ranking.choose(
        Grid.of(inputs), inputs.horizon_days, (judged.scores.objective, 0), (judged.violation, judged.idle_violation)
    )


def run(given: SearchInputs, progress: Progress) -> Findings[SearchSummary]:
    setting = settle(given, progress)
    inputs, grid = setting.inputs, Grid.of(given)
    judged = judge(inputs, progress)
    choice, scores = choose_best(inputs, judged), judged.scores
    comparison = compare(inputs, choice.pulses, setting.first_date)
    summary = SearchSummary(
        answer=_answer(choice, comparison.effect, setting.first_date),
        **describe_choice(choice, setting.first_date),
        **comparison.scores,
        candidates=inputs.candidates,
    )
    mapped = ranking.best_durations(grid, scores.objective)
    frontier = ranking.pareto_frontier(scores, ranking.distinct_pulses(grid, inputs.horizon_days))
    outcomes = scores._asdict() | {"peak": judged.peak}
    tables = {
        "best": ranking.tabulate(grid, choice.runners, outcomes),
        "frontier": ranking.tabulate(grid, frontier, outcomes),
        "objective": columns(**grid.at(mapped), objective=scores.objective[mapped]),
    }
    warnings = setting.warnings + warn_of_choice(grid, choice) + comparison.warnings
    for pulse in choice.pulses:
        tables["sensitivity"], fragile = stress(inputs, pulse)
        warnings += fragile
    return Findings(summary=summary, scenarios=comparison.scenarios, tables=tables | setting.tables, warnings=warnings)


def describe_choice(choice: Choice, first_date: date | None) -> dict[str, Any]:
    fields: dict[str, Any] = {"start": None, "duration": 0, "intensity": 0.0, "start_date": None, "end_date": None}
    for pulse in choice.pulses:
        fields |= pulse.model_dump()
        if first_date:
            first, last = (first_date + timedelta(day) for day in (pulse.start, pulse.start + pulse.duration - 1))
            fields |= {"start_date": str(first), "end_date": str(last)}
    return fields | {"feasible": choice.feasible}


def _answer(choice: Choice, effect: dict[str, Any], first_date: date | None) -> Message:
    if not choice.pulses:
        return advise_nothing(choice).message
    values = effect | name_pulse(choice.pulses[0], first_date)
    if not choice.feasible:
        return say(
            "No pulse meets the constraints. The nearest is to isolate {intensity:share} of people for {duration} "
            "from {start}: "
            "that changes {burden} by {burden_change:change} and output by {output_change:change} over {horizon}.",
            **values,
        )
    if effect["gain"] > 0 and effect["cost"] > 0:
        return say(
            "Isolate {intensity:share} of people for {duration} from {start}: "
            "that cuts {burden} by {gain:percent} and cuts output by {cost:percent} over {horizon}.",
            **values,
        )
    return say(
        "Isolate {intensity:share} of people for {duration} from {start}: "
        "that changes {burden} by {burden_change:change} and output by {output_change:change} over {horizon}.",
        **values,
    )


def advise_nothing(choice: Choice) -> Notice:
    if not choice.feasible:
        return warn("constraints_unmet", "No pulse meets the constraints. The nearest is to do nothing.")
    if choice.limited:
        return warn("nothing_helps", "No pulse within the constraints beats doing nothing.")
    return warn(
        "nothing_helps", "No pulse beats doing nothing: each costs at least as much output as it gains in health."
    )


def name_pulse(pulse: Pulse, first_date: date | None) -> dict[str, Any]:
    return {
        "intensity": pulse.intensity,
        "duration": days(pulse.duration),
        "start": day_or_date(pulse.start, first_date),
    }


def warn_of_choice(grid: Grid, choice: Choice) -> list[Notice]:
    if not choice.pulses:
        return [advise_nothing(choice)]
    unmet = warn("constraints_unmet", "No pulse meets the constraints: the one shown is only the nearest.")
    return ([] if choice.feasible else [unmet]) + _warn_on_edges(grid, choice.pulses[0])


def _warn_on_edges(grid: Grid, pulse: Pulse) -> list[Notice]:
    """An edge matters only where the grid could go further."""
    axes = [
        ("starts", grid.starts, pulse.start, 0),
        ("durations", grid.durations, pulse.duration, 1),
        ("intensities", grid.intensities, pulse.intensity, 1),
    ]
    return [
        warn(
            "grid_edge",
            "The best pulse is on the edge of the grid ({name}: {value}); a wider range may hold a better one.",
            name=name,
            value=value,
        )
        for name, values, value, utmost in axes
        if len(values) > 1 and value in (values[0], values[-1]) and value != utmost
    ]
