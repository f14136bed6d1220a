"""The SIR-macro model's charts."""

from models.framework import charts
from models.framework.charts import COUNT, PERCENT, PERSONS, POPULATION, Axis, Json, Panel, Pen

DEVIATION = Axis("% from the steady state", PERCENT)
TAX = Axis("% tax on consumption", PERCENT)
SERIES = {
    "containment": ("Containment rate", TAX),
    "infected": ("Infected", POPULATION),
    "dead": ("Dead", POPULATION),
    "consumption": ("Consumption", DEVIATION),
    "hours": ("Hours worked", DEVIATION),
    "fatality": ("Fatality", Axis("% of cases that end", PERCENT)),
    "susceptible": ("Susceptible", POPULATION),
    "recovered": ("Recovered", POPULATION),
}
LOSSES = {
    "extra_deaths": ("Deaths beyond its own optimum", PERSONS),
    "extra_recession": ("Recession beyond its own optimum", Axis("% of consumption", PERCENT)),
    "consumption_equivalent_loss": ("Welfare lost", Axis("% of consumption for ever", PERCENT)),
}
EFFECTS = {
    "lives_saved": Axis("lives saved (persons)", COUNT),
    "peak_rate": Axis("highest containment rate (%)", PERCENT),
    "policy_consumption_trough": Axis("lowest consumption (% change)", PERCENT),
    "welfare_gain": Axis("welfare gain (utility)"),
}


def draw(result: Json, policy: Pen = charts.POLICY) -> list[Panel]:
    runs = charts.named_runs(result, {"baseline": charts.NOTHING, "policy": policy})
    return [charts.over_time(title, axis, key, runs) for key, (title, axis) in SERIES.items()]


def draw_common(result: Json) -> list[Panel]:
    common, table = Pen("Common policy", charts.BLACK), result["tables"]["regions"]
    pens = {
        f"{name} own": Pen.numbered(f"{name}, own optimum", number)._replace(dash="dot")
        for number, name in enumerate(table["region"])
    }
    rates = charts.over_time(
        *SERIES["containment"], "containment", charts.named_runs(result, pens | {"policy": common})
    )
    losses = [
        Panel(title, Axis("region", kind="category"), axis, [charts.bars(charts.POLICY, table["region"], table[key])])
        for key, (title, axis) in LOSSES.items()
    ]
    return [rates, *losses, *draw(result, common)[1:5]]
