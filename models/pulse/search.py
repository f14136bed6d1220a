"""`pulse-search`: the best of a whole grid of pulses."""

from models.process import Progress
from models.pulse import ranking
from models.pulse.grid import Grid, simulate_grid
from models.pulse.inputs import Pulse, SearchInputs
from models.pulse.report import compare, describe_pulse
from models.pulse.summaries import SearchSummary
from models.pulse.system import score
from models.results import Findings, columns

NO_PULSE = {"start": None, "duration": 0, "intensity": 0.0}
NOTHING_HELPS = "No pulse beats doing nothing: each costs at least as much output as it gains in health."


def run(inputs: SearchInputs, progress: Progress) -> Findings[SearchSummary]:
    grid = Grid.of(inputs)
    scores = score(*simulate_grid(inputs, progress), inputs)
    distinct = ranking.distinct_pulses(grid, inputs.horizon_days)
    best = ranking.lowest(scores.objective, distinct, 10)
    pulses = [grid.pulse(index) for index in best[:1] if round(scores.objective[index], ranking.DECIMALS) < 0]
    comparison = compare(inputs, pulses)
    summary = SearchSummary(
        answer=f"Isolate {describe_pulse(pulses[0])}: that {comparison.effect}." if pulses else NOTHING_HELPS,
        **(pulses[0].model_dump() if pulses else NO_PULSE),
        **comparison.scores,
        candidates=inputs.candidates,
    )
    mapped = ranking.best_durations(grid, scores.objective)
    tables = {
        "best": ranking.tabulate(grid, scores, best),
        "frontier": ranking.tabulate(grid, scores, ranking.pareto_frontier(scores, distinct)),
        "objective": columns(**grid.at(mapped), objective=scores.objective[mapped]),
    }
    warnings = warn_on_edges(grid, pulses[0]) if pulses else [NOTHING_HELPS]
    return Findings(
        summary=summary, scenarios=comparison.scenarios, tables=tables, warnings=warnings + comparison.warnings
    )


def warn_on_edges(grid: Grid, pulse: Pulse) -> list[str]:
    """An edge matters only where the grid could go further."""
    axes = [
        ("starts", grid.starts, pulse.start, (0,)),
        ("durations", grid.durations, pulse.duration, (1,)),
        ("intensities", grid.intensities, pulse.intensity, (1,)),
    ]
    return [
        f"The best pulse is on the edge of the grid ({name}: {value:g}); a wider range may hold a better one."
        for name, values, value, limits in axes
        if len(values) > 1 and value in (values[0], values[-1]) and value not in limits
    ]
