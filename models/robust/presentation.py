"""What the report of the robust search holds."""

from language.messages import say
from models.fit.presentation import parameters_if_fitted
from models.framework import charts
from models.framework.charts import Json
from models.framework.presentation import Exhibit
from models.framework.results import table_of
from models.pulse.presentation import SEARCH, outcomes
from models.robust.figures import NOMINAL, ROBUST

PENS = {"baseline": charts.NOTHING, "policy": ROBUST, "nominal": NOMINAL}
COMPARED = ("start", "duration", "intensity", "share_beating_nothing", "worst_regret")


def _exhibits(result: Json) -> list[Exhibit]:
    rows = [
        {"scenario": pen.name} | {name: result["summary"][prefix + name] for name in COMPARED}
        for prefix, pen in (("", ROBUST), ("nominal_", NOMINAL))
    ]
    note = say("The nominal pulse is the best one if the inputs are exactly right.")
    return [
        Exhibit(say("What allowing for uncertainty changes"), table_of(rows), note),
        outcomes(result, PENS),
        *parameters_if_fitted(result),
    ]


PRESENTATION = SEARCH._replace(exhibits=_exhibits)
