"""`sir-macro`: the equilibrium under a given containment path."""

import numpy as np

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
        f"This containment {comparison.effect}."
        if rates.any()
        else f"With no containment {figure(unchecked, 'deaths_persons'):,.0f} people die, and consumption at "
        f"its lowest is {figure(unchecked, 'consumption_trough'):+.1%}."
    )
    summary = SirMacroSummary(answer=answer, **comparison.figures)
    return Findings(summary=summary, scenarios=comparison.scenarios, warnings=comparison.warnings)
