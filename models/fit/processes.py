"""The catalogue entry of the fit."""

from models.fit import figures, presentation
from models.fit.inputs import FitInputs
from models.fit.summaries import FitSummary
from models.framework.process import Example, Process, Slider

SIRM_FIT = Process(
    id="sirm-fit",
    title="Fit a model to data",
    description="Fits the SIRM model to cumulative cases and deaths, with intervals, residuals and a "
    "projection, which is no forecast.",
    inputs=FitInputs,
    summary=FitSummary,
    solver="models.fit.report",
    panels=figures.draw,
    presentation=presentation.PRESENTATION,
    responses=figures.ESTIMATES,
    question="study",
    main_inputs=("dataset", "first_date", "last_date", "loss", "projection_days"),
    sliders=(
        Slider("recovery_rate", 0.03, 0.3, 0.005),
        Slider("projection_days", 0, 180, 5),
    ),
    examples={
        "published": Example("Brazil, 21 March to 20 April 2020, as in the paper", {}),
        "poisson": Example("The same, by a likelihood for counts", {"loss": "poisson", "free": ["initial_dead"]}),
    },
    warm_up={},
)
