"""The fit's charts."""

from models.framework import charts
from models.framework.charts import COUNT, PERSONS, Axis, Json, Panel, Pen, dots

OBSERVED, FITTED = (
    Pen("Observed", charts.BLACK),
    Pen("Fitted, with its 95% band", charts.BLUE),
)
RESIDUALS = {"cases": Pen("Cases", charts.GREEN), "deaths": Pen("Deaths", charts.RED, "dot")}
ESTIMATES = {
    "r0": Axis("R0 (infections per case)"),
    "population": Axis("effective population (persons)", COUNT),
    "death_rate": Axis("death rate (per day)"),
}


def draw(result: Json) -> list[Panel]:
    runs, observed = charts.named_runs(result, {"fitted": FITTED}), result["scenarios"][0]["series"]
    axis, when = charts.timeline(observed)
    persons = Axis("persons, in this wave alone", COUNT) if result["summary"].get("earlier_cases") else PERSONS
    panels = {key: charts.over_time(key.capitalize(), persons, key, runs) for key in ("cases", "dead", "infected")}
    for key in ("cases", "dead"):
        panels[key].traces.append(dots(OBSERVED, when, observed[key]))
    if (end := charts.timeline(runs[0][1])[1][-1]) != when[-1]:
        for panel in panels.values():
            panel.x = axis._replace(title=f"{axis.title} (shaded: a projection, which is no forecast)")
            panel.shaded.append((when[-1], end))
    table = result["tables"]["residuals"]
    residuals = [charts.line(pen, when, table[key], "lines+markers") for key, pen in RESIDUALS.items()]
    return [*panels.values(), Panel("Observed less fitted", axis, PERSONS, residuals)]
