"""STIRM's charts."""

from models.framework import charts
from models.framework.charts import COUNT, PERCENT, Axis, Json, Panel, Pen

REACHED = Axis("persons of the effective population", COUNT)
PENS = {
    "no_distancing": Pen("Nobody distances", charts.GREY, "dash"),
    "pooled": Pen("Pooled", charts.BLUE),
    "two_group": Pen("Two groups", charts.RED, "dashdot"),
}
REDUCTIONS = {
    "peak_reduction": Pen("Peak", charts.GREEN),
    "death_reduction": Pen("Deaths", charts.PURPLE),
    "case_reduction": Pen("Cases", charts.ORANGE, "dot"),
}
EFFECTS = {key: Axis(f"{key.replace('_', ' ')} (%)", PERCENT) for key in REDUCTIONS}


def draw(result: Json) -> list[Panel]:
    runs, table = charts.named_runs(result, PENS), result["tables"]["band"]
    lines = [charts.line(pen, table["contact_ratio"], table[key], "lines+markers") for key, pen in REDUCTIONS.items()]
    return [
        *(charts.over_time(key.capitalize(), REACHED, key, runs) for key in ("infected", "cases", "dead")),
        Panel("Reductions across the bands", Axis("contact ratio (fraction)"), Axis("% reduction", PERCENT), lines),
    ]
