"""`pulse-search`: the best of a whole grid of pulses."""

from datetime import date, timedelta
from typing import Any, NamedTuple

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

NOTHING_HELPS = "No pulse beats doing nothing: each costs at least as much output as it gains in health."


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
        answer=advise(choice, f"that {comparison.effect}", setting.first_date),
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


def advise(choice: Choice, effect: str, first_date: date | None) -> str:
    if not choice.feasible:
        nearest = f"to isolate {_name(choice.pulses[0], first_date)}: {effect}" if choice.pulses else "to do nothing"
        return f"No pulse meets the constraints. The nearest is {nearest}."
    if choice.pulses:
        return f"Isolate {_name(choice.pulses[0], first_date)}: {effect}."
    return "No pulse within the constraints beats doing nothing." if choice.limited else NOTHING_HELPS


def _name(pulse: Pulse, first_date: date | None) -> str:
    days = "1 day" if pulse.duration == 1 else f"{pulse.duration} days"
    start = first_date + timedelta(pulse.start) if first_date else f"day {pulse.start}"
    return f"{pulse.intensity * 100:.4g}% of people for {days} from {start}"


def warn_of_choice(grid: Grid, choice: Choice) -> list[str]:
    warnings = [] if choice.feasible else ["No pulse meets the constraints: the one shown is only the nearest."]
    if choice.feasible and not choice.pulses:
        warnings.append(advise(choice, "", None))
    return warnings + [text for pulse in choice.pulses for text in _warn_on_edges(grid, pulse)]


def _warn_on_edges(grid: Grid, pulse: Pulse) -> list[str]:
    """An edge matters only where the grid could go further."""
    axes = [
        ("starts", grid.starts, pulse.start, 0),
        ("durations", grid.durations, pulse.duration, 1),
        ("intensities", grid.intensities, pulse.intensity, 1),
    ]
    return [
        f"The best pulse is on the edge of the grid ({name}: {value:g}); a wider range may hold a better one."
        for name, values, value, utmost in axes
        if len(values) > 1 and value in (values[0], values[-1]) and value != utmost
    ]
