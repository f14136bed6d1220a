"""The Ramsey planner: the containment path that maximises the welfare of one economy, or of several."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import Bounds, minimize

from language import phrases
from language.messages import Message, Notice, say, warn
from models.framework.process import Progress
from models.framework.results import Floats, ModelError
from models.macro.equilibrium import Equilibrium
from models.macro.inputs import Limits

# On the gradient in the scaled rates, where welfare's curvature is near 1.
TARGET_GRADIENT = 1e-6
ACCEPTED_GRADIENT = 1e-4
MAX_ITERATIONS = 500
RESTARTS = 4

Weighted = Sequence[tuple[float, Equilibrium]]


class Plan(NamedTuple):
    rates: Floats
    iterations: int
    projected_gradient: float


class Levers:
    """What the planner moves: one scaled rate for each stretch of `hold_weeks` within the window.

    The curvature of U0 in a week's rate falls as β^t (the vaccinated pay the tax too, so δv plays no part).
    Scaling each lever by the root of its weeks' weight evens that out, and a dozen iterations are enough.
    """

    def __init__(self, limits: Limits, weights: Floats) -> None:
        self._limits, self._horizon = limits, len(weights)
        self._weeks = np.arange(self._horizon)[limits.start_week : limits.end_week]
        self._lever = (self._weeks - limits.start_week) // limits.hold_weeks
        self._scale = np.sqrt(self._add_up(weights))
        self.lower, self.upper = limits.min_rate * self._scale, limits.max_rate * self._scale

    def rates(self, levers: Floats) -> Floats:
        rates = np.zeros(self._horizon)
        rates[self._weeks] = np.clip(levers / self._scale, self._limits.min_rate, self._limits.max_rate)[self._lever]
        return rates

    def nearest(self, rates: Floats) -> Floats:
        levers: Floats = self._add_up(rates) / np.bincount(self._lever) * self._scale
        return levers.clip(self.lower, self.upper)

    def slope(self, gradient: Floats) -> Floats:
        return self._add_up(gradient) / self._scale

    def _add_up(self, weekly: Floats) -> Floats:
        return np.bincount(self._lever, weekly[self._weeks]).astype(float)


class _Loss:
    def __init__(self, economies: Weighted, levers: Levers, progress: Progress) -> None:
        self._economies, self._levers, self._progress = economies, levers, progress
        self.projected, self._furthest = np.inf, 0.0

    def at(self, point: Floats) -> tuple[float, Floats]:
        self._progress(self._furthest, "Optimising containment")
        rates = self._levers.rates(point)
        try:
            for _, equilibrium in self._economies:
                equilibrium.move_to(rates)
        except ModelError:  # a trial step too far: report a steep rise, so that the line search backs off
            self.projected = np.inf
            return 1e3 - self._welfare(), point - self._levers.nearest(equilibrium.rates)
        slope = -self._levers.slope(np.sum([weight * each.gradient for weight, each in self._economies], axis=0))
        self.projected = float(np.abs(np.clip(point - slope, self._levers.lower, self._levers.upper) - point).max())
        self._furthest = max(self._furthest, np.log(max(self.projected, TARGET_GRADIENT)) / np.log(TARGET_GRADIENT))
        return -self._welfare(), slope

    def _welfare(self) -> float:
        return sum(weight * equilibrium.welfare_gap for weight, equilibrium in self._economies)


def optimise(economies: Weighted, limits: Limits, progress: Progress, start: Floats | None = None) -> Plan:
    """L-BFGS-B with the exact gradient, from `start` or no containment. The equilibria are left at the optimum."""
    weeks = np.arange(len(economies[0][1].rates))
    levers = Levers(limits, np.sum([weight * each.economy.discount**weeks for weight, each in economies], axis=0))
    loss, point = _Loss(economies, levers, progress), levers.nearest(np.zeros(len(weeks)) if start is None else start)
    options: Any = {"maxcor": 20, "ftol": 0, "gtol": TARGET_GRADIENT, "maxiter": MAX_ITERATIONS}
    iterations = 0
    for _ in range(RESTARTS):
        if limits.min_rate < limits.max_rate:
            bounds = Bounds(levers.lower, levers.upper)
            found = minimize(loss.at, point, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
            point, iterations = found.x, iterations + found.nit
        loss.at(point)
        if loss.projected < ACCEPTED_GRADIENT:
            return Plan(levers.rates(point), iterations, loss.projected)
    raise ModelError(
        f"The optimiser did not converge: after {iterations} iterations the projected gradient is "
        f"{loss.projected:.2g}, not below {ACCEPTED_GRADIENT:g}. Try narrower min_rate and max_rate."
    )


def describe_plan(plan: Plan, limits: Limits) -> Message:
    rates, first = plan.rates, limits.start_week
    if np.abs(rates).max() < 5e-4:
        return say("Do not contain.")
    return say(
        "Tax consumption at {opening:percent} from week {first}, and at most {peak:percent} in week {week}.",
        opening=rates[first],
        first=first,
        peak=rates.max(),
        week=rates.argmax(),
    )


def warn_on_bounds(plan: Plan, limits: Limits) -> list[Notice]:
    chosen, bounds = (
        plan.rates[limits.start_week : limits.end_week],
        limits.model_dump(include={"min_rate", "max_rate"}),
    )
    weeks = {name: int(np.isclose(chosen, bound).sum()) for name, bound in bounds.items()}
    return [
        warn(
            "at_limit",
            "The optimum rests on {name} ({limit}) in {weeks}.",
            name=name,
            limit=bounds[name],
            weeks=phrases.weeks(count),
        )
        for name, count in weeks.items()
        if count
    ]
