"""`sir-macro`: the equilibrium under a given containment path."""

import numpy as np

from language.messages import say
from language.phrases import lives
from models.framework.process import Progress
from models.framework.results import Findings
from models.macro.calibration import calibrate
from models.macro.equilibrium import Equilibrium
from models.macro.inputs import SirMacroInputs
from models.macro.report import compare, figure
from models.macro.summaries import SirMacroSummary


def run(inputs: SirMacroInputs, progress: Progress) -> Findings[SirMacroSummary]:
    progress(0, "Calibrating")
    equilibrium = Equilibrium(calibrate(inputs), inputs.horizon_weeks)
    baseline = equilibrium.path
    progress(0.5, "Solving the equilibrium")
    rates = np.zeros(inputs.horizon_weeks)
    rates[: len(inputs.containment)] = inputs.containment
    equilibrium.move_to(rates)
    comparison = compare(inputs, equilibrium.economy, baseline, equilibrium.path)
    unchecked = comparison.scenarios[0]
    answer = (
        comparison.effect
        if rates.any()
        else say(
            "With no containment the epidemic takes {lives}, and consumption at its lowest is {trough:change}.",
            lives=lives(figure(unchecked, "deaths_persons")),
            trough=figure(unchecked, "consumption_trough"),
        )
    )
    summary = SirMacroSummary(answer=answer, **comparison.figures)
    return Findings(summary=summary, scenarios=comparison.scenarios, warnings=comparison.warnings)
