"""`ramsey`: the optimal containment path."""

from models.macro.calibration import calibrate
from models.macro.equilibrium import Equilibrium
from models.macro.inputs import RamseyInputs
from models.macro.planner import describe_plan, optimise, warn_on_bounds
from models.macro.report import compare
from models.macro.summaries import RamseySummary
from models.process import Progress
from models.results import Findings


def run(inputs: RamseyInputs, progress: Progress) -> Findings[RamseySummary]:
    progress(0, "Calibrating")
    equilibrium = Equilibrium(calibrate(inputs), inputs.horizon_weeks)
    baseline = equilibrium.path
    plan = optimise(equilibrium, inputs, progress)
    comparison = compare(inputs, equilibrium.economy, baseline, equilibrium.path)
    summary = RamseySummary(
        answer=f"{describe_plan(plan)}: that {comparison.effect}.",
        converged=True,
        iterations=plan.iterations,
        projected_gradient=plan.projected_gradient,
        **comparison.figures,
    )
    warnings = comparison.warnings + warn_on_bounds(plan, inputs)
    return Findings(summary=summary, scenarios=comparison.scenarios, warnings=warnings)
