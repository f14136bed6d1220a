"""The catalogue entry of the sweep."""

from collections.abc import Mapping
from functools import partial

from models.framework.process import Example, Process
from models.macro import regions
from models.sweep import figures
from models.sweep.inputs import SENSITIVITY, inputs_over
from models.sweep.summaries import SweepSummary

FIVE_STATES = {
    "process": "ramsey",
    "inputs": {"totals_week": 149},
    "vary": {"region": regions.FIVE_STATES},
}


def sweep_over(targets: Mapping[str, Process]) -> Process:
    return Process(
        id="sweep",
        title="Sweep over inputs",
        description="Runs any other process over lists of input values, one at a time or as a grid, spread over "
        "the workers, and gathers the summaries into one table.",
        inputs=inputs_over(targets),
        summary=SweepSummary,
        solver="models.sweep.gather",
        panels=partial(figures.draw, targets),
        examples={
            "sensitivity": Example("The paper's sensitivity study of the best pulse", {"vary": SENSITIVITY}),
            "five-states": Example("Optimal containment in five Brazilian states", FIVE_STATES),
        },
        warm_up={"inputs": {"horizon_days": 5}, "vary": {"health_weight": [1]}},
        fans_out=True,
        engine="celery",
    )
