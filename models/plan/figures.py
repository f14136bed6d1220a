"""The charts of `plan`: those of `outbreak`, the frontier, and how the first step moves."""

from models.framework import charts
from models.framework.charts import PERCENT, Axis, Json, Panel, Pen, dots, line
from models.framework.results import rows_of
from models.outbreak import figures

FRONTIER, CHOSEN = Pen("Best plans", charts.GREEN), Pen("Chosen plan", charts.BLACK)
CUT = Axis("% cut in the first period", PERCENT)
CHOICE = figures.EFFECTS | {name: Axis(f"first cut in {name} (%)", PERCENT) for name in figures.MEASURES}


def draw(result: Json) -> list[Panel]:
    return [
        *figures.draw(result),
        _frontier(result["tables"]["frontier"]),
        _sensitivity(result["tables"]["sensitivity"]),
    ]


def _frontier(table: Json) -> Panel:
    trace = line(FRONTIER, table["output_lost"], table["deaths"], "lines+markers")
    trace["text"] = [f"a life-year at {value:g} times output per head" for value in table["life_year_value"]]
    chosen = next(row for row in rows_of(table) if row["chosen"])
    star = dots(CHOSEN, [chosen["output_lost"]], [chosen["deaths"]], "star", 14)
    return Panel(
        "Deaths against output, by the value of a life-year",
        figures.EFFECTS["output_lost"],
        figures.EFFECTS["deaths"],
        [trace, star],
    )


def _sensitivity(table: Json) -> Panel:
    symbols = zip(figures.MEASURES.items(), ("circle", "square", "diamond"), strict=True)
    traces = [dots(pen, table["case"], table[name], symbol, 10) for (name, pen), symbol in symbols]
    return Panel("The first step, if the assumptions are off", Axis("case", kind="category"), CUT, traces, wide=True)
