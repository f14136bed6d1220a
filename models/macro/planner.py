"""The Ramsey planner: the containment path that maximises welfare."""

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import Bounds, minimize

from models.macro.equilibrium import Equilibrium
from models.macro.inputs import Limits
from models.process import Progress
from models.results import Floats, ModelError

# On the gradient in the scaled rates, where welfare's curvature is near 1.
TARGET_GRADIENT = 1e-6
ACCEPTED_GRADIENT = 1e-4
MAX_ITERATIONS = 500
RESTARTS = 4


class Plan(NamedTuple):
    rates: Floats
    iterations: int
    projected_gradient: float


def optimise(equilibrium: Equilibrium, limits: Limits, progress: Progress) -> Plan:
    """L-BFGS-B with the exact gradient. The equilibrium is left at the optimum."""
    p, weeks = equilibrium.economy, len(equilibrium.rates)
    # The curvature of U0 in a week's rate falls as β^t (the vaccinated pay the tax too, so δv plays no
    # part). Scaling each rate by its root evens that out, and a dozen iterations are enough.
    scale = np.sqrt(p.discount ** np.arange(weeks))
    lower, upper = limits.min_rate * scale, limits.max_rate * scale
    projected, furthest = np.inf, 0.0

    def loss(scaled: Floats) -> tuple[float, Floats]:
        nonlocal projected, furthest
        progress(furthest, "Optimising containment")
        try:
            equilibrium.move_to(np.clip(scaled / scale, limits.min_rate, limits.max_rate))
        except ModelError:  # a trial step too far: report a steep rise, so that the line search backs off
            projected = np.inf
            return 1e3 - equilibrium.welfare_gap, scaled - equilibrium.rates * scale
        slope = -equilibrium.gradient / scale
        projected = float(np.abs(np.clip(scaled - slope, lower, upper) - scaled).max())
        furthest = max(furthest, np.log(max(projected, TARGET_GRADIENT)) / np.log(TARGET_GRADIENT))
        return -equilibrium.welfare_gap, slope

    scaled, iterations = np.clip(np.zeros(weeks), lower, upper), 0
    for _ in range(RESTARTS):
        if limits.min_rate < limits.max_rate:
            options: Any = {"maxcor": 20, "ftol": 0, "gtol": TARGET_GRADIENT, "maxiter": MAX_ITERATIONS}
            found = minimize(loss, scaled, jac=True, method="L-BFGS-B", bounds=Bounds(lower, upper), options=options)
            scaled, iterations = found.x, iterations + found.nit
        loss(scaled)
        if projected < ACCEPTED_GRADIENT:
            return Plan(equilibrium.rates, iterations, projected)
    raise ModelError(
        f"The optimiser did not converge: after {iterations} iterations the projected gradient is "
        f"{projected:.2g}, not below {ACCEPTED_GRADIENT:g}. Try narrower min_rate and max_rate."
    )


def describe_plan(plan: Plan) -> str:
    rates = plan.rates
    if np.abs(rates).max() < 5e-4:
        return "Do not contain"
    return f"Tax consumption at {rates[0]:.1%} at first, and at most {rates.max():.1%} in week {rates.argmax()}"


def warn_on_bounds(plan: Plan, limits: Limits) -> list[str]:
    bounds = {"min_rate": limits.min_rate, "max_rate": limits.max_rate}
    weeks = {name: int(np.isclose(plan.rates, bound).sum()) for name, bound in bounds.items()}
    return [
        f"The optimum rests on {name} ({bounds[name]:g}) in {count} weeks." for name, count in weeks.items() if count
    ]
