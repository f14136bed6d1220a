"""`ramsey`: the optimal containment path."""

from language.messages import in_turn
from models.framework.process import Progress
from models.framework.results import Findings
from models.macro.calibration import calibrate
from models.macro.equilibrium import Equilibrium
from models.macro.inputs import Limits, RamseyInputs
from models.macro.planner import describe_plan, optimise, warn_on_bounds
from models.macro.report import compare
from models.macro.summaries import RamseySummary


def run(inputs: RamseyInputs, progress: Progress) -> Findings[RamseySummary]:
    progress(0, "Calibrating")
    equilibrium = Equilibrium(calibrate(inputs), inputs.horizon_weeks)
    baseline = equilibrium.path
    plan = optimise([(1, equilibrium)], inputs, progress)
    policy = equilibrium.path
    if inputs.start_week or inputs.end_week or inputs.hold_weeks > 1:  # go on to the free optimum
        free = Limits(**inputs.model_dump(include={"min_rate", "max_rate", "horizon_weeks"}))
        optimise([(1, equilibrium)], free, progress, plan.rates)
    comparison = compare(inputs, equilibrium.economy, baseline, policy)
    summary = RamseySummary(
        answer=in_turn(describe_plan(plan, inputs), comparison.effect),
        welfare_given_up=equilibrium.welfare_gap - policy.welfare_gap,
        converged=True,
        iterations=plan.iterations,
        projected_gradient=plan.projected_gradient,
        **comparison.figures,
    )
    warnings = comparison.warnings + warn_on_bounds(plan, inputs)
    return Findings(summary=summary, scenarios=comparison.scenarios, warnings=warnings)
