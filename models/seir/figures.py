"""The SEIR scenarios' charts."""

from models.framework import charts
from models.framework.charts import PERCENT, POPULATION, Axis, Json, Panel

EFFECTS = {
    "peak_infected": Axis("peak (% of the population)", PERCENT),
    "peak_day": Axis("time of the peak (day)"),
    "final_size": Axis("final size (% of the population)", PERCENT),
}
FLOWS = {
    "new_infections": ("New infections", Axis("% of the population a day", PERCENT)),
    "cumulative_infections": ("Cumulative infections", POPULATION),
    "effective_r": ("Effective R", Axis("R (infections per case)")),
}


def draw(result: Json) -> list[Panel]:
    scenarios = result["scenarios"]
    if result["provenance"]["inputs"]["scenarios"]:
        runs = charts.numbered_runs(result)
    else:
        runs = charts.named_runs(result, {"baseline": charts.NOTHING, "policy": charts.POLICY})
    sizes = charts.bars(
        charts.POLICY, [pen.name for pen, _ in runs], [each["summary"]["final_size"] for each in scenarios]
    )
    infected, *others = (
        charts.over_time(key.capitalize(), POPULATION, key, runs)
        for key in ("infected", "susceptible", "exposed", "recovered")
    )
    rates = [
        (
            pen,
            series
            | {"beta": [each["summary"]["transmission_rate"] * factor for factor in series["contact_multiplier"]]},
        )
        for (pen, series), each in zip(runs, scenarios, strict=True)
    ]
    return [
        infected,
        charts.over_time("Transmission rate", Axis("β (per day)"), "beta", rates, shape="hv"),
        *others,
        Panel("Ever infected", Axis("scenario", kind="category"), POPULATION, [sizes]),
        *(charts.over_time(title, axis, key, runs) for key, (title, axis) in FLOWS.items() if key in runs[0][1]),
    ]
