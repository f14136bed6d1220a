"""The pulse model's charts."""

from itertools import groupby

from models.framework import charts
from models.framework.charts import PERCENT, POPULATION, Axis, Json, Panel, Pen, dots, line
from models.pulse.inputs import BURDENS

PENS = {"baseline": charts.NOTHING, "policy": Pen("With the pulse (days shaded)", charts.BLUE)}
CAPACITY, BEST = Pen("Intensive-care beds", charts.BLACK, "dot"), Pen("Chosen pulse", charts.BLACK)
START, INTENSITY = Axis("start (day)"), Axis("intensity (% isolated)", PERCENT)
OBJECTIVE = Axis("objective (0 = doing nothing)")

EFFECTS = {
    "burden_change": Axis("change in burden (%)", PERCENT),
    "output_change": Axis("change in output (%)", PERCENT),
}
CHOICE = {"intensity": INTENSITY, "duration": Axis("duration (days)"), "start": START, "objective": OBJECTIVE}


def draw_curves(result: Json, pens: dict[str, Pen] = PENS) -> list[Panel]:
    runs, policy = charts.named_runs(result, pens), result["scenarios"][1]["series"]
    when, inputs = charts.timeline(policy)[1], result["provenance"]["inputs"]
    (people, scale), (needed, per_person) = _units(inputs)
    panels = [
        charts.over_time("Infected", people, "infected", runs, scale),
        charts.over_time("Need for intensive care", needed, "icu_demand", runs, per_person),
        charts.over_time("Dead", people, "dead", runs, scale),
        charts.over_time(
            _output_title(runs[0][1]), Axis("% of the steady state", PERCENT), "relative_output", runs, shape="hv"
        ),
    ]
    if (beds := result["scenarios"][1]["summary"].get("icu_beds_per_100k", inputs["icu_beds_per_100k"])) is not None:
        panels[1].traces.append(line(CAPACITY, [when[0], when[-1]], [beds * per_person / 100_000] * 2))
    stretches = groupby(range(len(when)), key=lambda day: policy["isolation"][day] > 0)
    spans = [list(days) for isolated, days in stretches if isolated]
    for panel in panels:
        panel.shaded = [(when[days[0]], when[min(days[-1] + 1, len(when) - 1)]) for days in spans]
    return panels


def _units(inputs: Json) -> tuple[tuple[Axis, float], tuple[Axis, float]]:
    """The axes of people and of beds, each with what turns a share into it."""
    if inputs.get("fit") is not None:
        return (Axis("% of the effective population", PERCENT), 1), (
            Axis("beds per 100,000 (effective population)"),
            100_000,
        )
    if population := inputs.get("population"):
        return (charts.PERSONS, population), (Axis("beds", charts.COUNT), population)
    return (POPULATION, 1), (Axis("beds per 100,000 people"), 100_000)


def _output_title(unchecked: Json) -> str:
    raised = max(unchecked["relative_output"]) > 1.005
    return "Output per survivor, which deaths raise" if raised else "Output per living person"


def draw_search(result: Json) -> list[Panel]:
    return [*draw_curves(result), _frontier(result), _heat_map(result)]


def _frontier(result: Json) -> Panel:
    table, best = result["tables"]["frontier"], result["summary"]
    trace = line(Pen("Frontier", charts.GREEN), [-change for change in table["output_change"]], table["burden_change"])
    pulses = zip(table["intensity"], table["duration"], table["start"], strict=True)
    trace["text"] = [f"{share:.0%} for {days} days from day {start}" for share, days, start in pulses]
    chosen = dots(BEST, [-best["output_change"]], [best["burden_change"]], "star", 12)
    burden = Axis(f"change in {BURDENS[result['provenance']['inputs']['burden']]} (%)", PERCENT)
    return Panel("Health against output", Axis("output lost (%)", PERCENT), burden, [trace, chosen])


def _heat_map(result: Json) -> Panel:
    table, best = result["tables"]["objective"], result["summary"]
    # Most pulses do far more harm than the best does good, so the scale spans the good and as much of the harm.
    reach = max(-min(table["objective"]), 0) or max(table["objective"]) or 1
    heat = {
        "type": "heatmap",
        "x": table["start"],
        "y": table["intensity"],
        "z": table["objective"],
        "customdata": table["duration"],
        "hovertemplate": "%{y} for %{customdata} days from day %{x}: %{z:.4f}<extra></extra>",
        "colorscale": [[0, charts.BLUE], [0.5, "#FFFFFF"], [1, charts.RED]],
        "zmin": -reach,
        "zmax": reach,
        "colorbar": {"outlinewidth": 0},
        "showlegend": False,
    }
    chosen = [] if best["start"] is None else [dots(BEST, [best["start"]], [best["intensity"]], "star-open", 12)]
    return Panel("Objective at the best duration (blue beats doing nothing)", START, INTENSITY, [heat, *chosen])
