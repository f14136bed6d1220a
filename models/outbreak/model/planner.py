"""Find the measures with the least loss: L-BFGS-B on the exact gradient, within an augmented Lagrangian.

The limits on patients and on output may all be broken by one shared slack, at a steep price. So the same search gives
the best plan where they can be met, and the nearest plan where they cannot. The price falls as the slack
grows, or the search would labour over the last hair of a large excess and neglect the loss.

Much of the search runs on a rough model, in steps of several days. Every plan is finished and judged on the exact one.
"""

import math
from collections.abc import Callable, Iterable
from copy import copy
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from scipy.optimize import Bounds, minimize

from models.numerics.arrays import Floats
from models.outbreak.model import equations as eq
from models.outbreak.model.limits import Limits
from models.outbreak.model.mixing import MEASURES
from models.outbreak.model.system import Model, Totals

if TYPE_CHECKING:
    from models.outbreak.inputs import PlanInputs

SLACK_PRICE = 30.0  # in units of the loss, for each relative excess
MARGIN = 2e-3  # by which it aims within a limit, so that what remains of the excess does not cross it
MAX_ITERATIONS = 3000
MAX_ROUNDS = 25
FEW_PERIODS = 26
# The gain in a step at which a descent stops: of a start, on the rough model, of a plan for a table, and of the advice.
SKETCH, ROUGH, ASIDE, CHOSEN = 1e-6, 1e-8, 1e-7, 1e-10
NEAR = 0.01  # an excess so much above the least is as good
VALUES = (0.1, 0.3, 1, 3, 10, 30)  # of a life-year, in output per head


class NotConvergedError(Exception):
    def __init__(self, iterations: int) -> None:
        self.iterations = iterations


class Plan(NamedTuple):
    measures: Floats
    totals: Totals
    excess: float  # the largest; 0 within the limits
    # Where the search stood, for the next one to go on from.
    iterations: int = 0
    multipliers: Floats | None = None
    stiffness: float = 0.3
    slack: float = 0.0
    converged: bool = True

    def moved_to(self, other: "Plan") -> "Plan":
        return self._replace(measures=other.measures, totals=other.totals, excess=other.excess)


class Penalty(NamedTuple):
    """The terms that one round of the augmented Lagrangian adds to the loss."""

    multipliers: Floats
    stiffness: float
    price: float  # of the slack
    soft: slice  # the excesses that the slack eases

    def of(self, excess: Floats) -> tuple[float, Floats, float]:
        """Their value, its slope in the excesses, and the best slack, which leaves no more push than its price."""
        push = self.multipliers + self.stiffness * excess
        soft = push[self.soft]
        soft += self.stiffness * MARGIN
        largest = np.sort(soft[soft > 0])[::-1]
        eased = float(((largest.cumsum() - self.price) / np.arange(1, len(largest) + 1)).max(initial=0))
        soft -= eased
        push, slack = np.maximum(push, 0), eased / self.stiffness
        return self.price * slack + float(push @ push) / (2 * self.stiffness), push, slack


class Planner:
    def __init__(
        self, inputs: "PlanInputs", model: Model, now: Floats | None, tick: Callable[[], None] = lambda: None
    ) -> None:
        self.model, self.limits, self._now, self._tick = model, Limits(inputs, model, now), now, tick
        self.value, self._price = inputs.life_year_value, SLACK_PRICE
        self._scale = np.sqrt(model.prices / model.prices.max(initial=1e-9) + 0.02)  # evens out the curvature
        rough = model.roughly()
        self._roughly = rough, self.limits.on(rough)

    def at(self, value: float) -> "Planner":
        """With another value of a life-year."""
        other = copy(self)
        other.value = value
        return other

    def judge(self, measures: Floats) -> Plan:
        path = self.model.run(measures := self.limits.within_steps(measures))
        totals = self.model.totals(measures, path)
        excess = self.limits.excess(measures, path[:, eq.PATIENTS], totals.output_lost)[self.limits.soft]
        return Plan(measures, totals, max(float(excess.max()), 0))

    def loss(self, totals: Totals) -> float:
        return totals.output_lost + totals.learning_lost + self.value * totals.life_years_lost

    def best_of(self, plans: Iterable[Plan]) -> Plan:
        """The least loss among those within the limits, or else among the nearest."""
        plans = list(plans)
        least = min(plan.excess for plan in plans)
        near = [plan for plan in plans if plan.excess <= least + NEAR * (least > 0)]
        return min(near, key=lambda plan: self.loss(plan.totals))

    def solve(self) -> Plan:
        """The loss can have several minima, such as suppressing an epidemic and letting it pass, so it starts often.

        Each search stops a little short, so where that is cheap it takes the best of exact searches from every start.
        """
        starts, few = self._starts(), len(self.limits.upper) <= FEW_PERIODS
        sketches = [] if few and not self.limits.bind else self._rough._sketches(starts)
        if few and not (sketches and all(each.slack for each in sketches)):
            found = [(self._search(each, self._unit_of(each), CHOSEN), each) for each in starts]
        else:
            found = [(self.improve(self._own(each)), starts[0]) for each in sketches]
        plans = [plan.moved_to(self.best_of([plan, start])) for plan, start in found]
        if (best := self.converged(self.best_of(plans))).excess:  # see what a hair more of it would save
            lenient = copy(self)
            lenient._price = SLACK_PRICE / 4
            plans += [each for each in [lenient.improve(best)] if each.converged]
        return self.best_of(plans)

    def _sketches(self, starts: list[Plan]) -> list[Plan]:
        """Where one round takes each start. Those that have come together go on as one."""
        apart: list[Plan] = []
        for start in starts:
            sketch = self._search(start, self._unit_of(starts[0]), SKETCH, rounds=1)
            if not any(self._alike(sketch, other) for other in apart):
                apart.append(sketch)
        return apart

    def _starts(self) -> list[Plan]:
        upper, rough = self.limits.upper, self._rough
        steady = [upper * levels for levels in product((0, 0.33, 0.67, 1), repeat=len(MEASURES))]
        steadiest = rough.best_of(map(rough.judge, steady + ([] if self._now is None else [0 * upper + self._now])))
        return [self.judge(each) for each in (steadiest.measures, 0 * upper, 0.5 * upper, 0.9 * upper)]

    def adapt(self, plan: Plan) -> Plan:
        """The best plan near one that was made for another epidemic."""
        return self.improve(self._own(plan), ASIDE)

    def converged(self, plan: Plan) -> Plan:
        if not plan.converged:
            raise NotConvergedError(plan.iterations)
        return plan

    def improve(self, start: Plan, tolerance: float = CHOSEN) -> Plan:
        """It searches in long steps, and finishes in the model's own. It is never worse than its start."""
        rough, unit, stiffness = self._rough, self._unit_of(start), 0.3 if start.multipliers is None else 3.0
        near = rough._search(rough._own(start)._replace(stiffness=stiffness), unit, max(tolerance, ROUGH))
        found = self._search(self._own(near), unit, tolerance)
        return found.moved_to(self.best_of([found, start]))

    @property
    def _rough(self) -> "Planner":
        other = copy(self)
        other.model, other.limits = self._roughly
        return other

    def _own(self, plan: Plan) -> Plan:
        """Another model's plan, as this one judges it."""
        multipliers = None if plan.multipliers is None else self.limits.carry_over(plan.multipliers)
        return plan.moved_to(self.judge(plan.measures))._replace(multipliers=multipliers)

    def _unit_of(self, plan: Plan) -> float:
        return self.loss(plan.totals) + (0.05 if self.limits.bind else 1e-4)

    def _alike(self, one: Plan, other: Plan) -> bool:
        near = np.sqrt(np.mean((one.measures - other.measures) ** 2)) < 0.03
        return bool(near and math.isclose(self.loss(one.totals), self.loss(other.totals), rel_tol=0.002))

    def _search(self, start: Plan, unit: float, tolerance: float, rounds: int = MAX_ROUNDS) -> Plan:
        measures, slack, before, iterations = start.measures, start.slack, np.inf, start.iterations
        multipliers = np.zeros(self.limits.size) if start.multipliers is None else start.multipliers / unit
        stiffness = start.stiffness
        for _ in range(rounds):
            penalty = Penalty(multipliers, stiffness, self._price / (1 + 3 * slack), self.limits.soft)
            measures, steps = self._descend(measures, penalty, unit, tolerance)
            path, iterations = self.model.run(measures), iterations + steps
            output_lost = self.model.totals(measures, path).output_lost
            _, after, slack = penalty.of(self.limits.excess(measures, path[:, eq.PATIENTS], output_lost))
            change, multipliers = np.abs(after - multipliers).max() / stiffness, after
            if settled := change < MARGIN / 2 * (1 + slack):
                break
            stiffness, before = stiffness * (5 if change > before / 4 else 1), change
        converged = settled and steps < MAX_ITERATIONS
        return Plan(*self.judge(measures)[:3], iterations, multipliers * unit, stiffness, slack, converged)

    def _descend(self, start: Floats, penalty: Penalty, unit: float, tolerance: float) -> tuple[Floats, int]:
        limits, bind, unpriced = self.limits, self.limits.bind, np.zeros(len(self.model.calendar.period) + 1)

        def penalised(point: Floats) -> tuple[float, Floats]:
            self._tick()
            path, gradient = self.model.run_for_gradient(measures := point.reshape(start.shape) / self._scale)
            totals, patients = self.model.totals(measures, path), path[:, eq.PATIENTS]
            if bind:
                cost, push, _ = penalty.of(limits.excess(measures, patients, totals.output_lost))
                by_patients, by_output, by_measures = limits.pull_back(unit * push, patients, totals.output_lost)
                slope = gradient(self.value, 1 + by_output, by_patients) + by_measures
            else:
                cost, slope = 0, gradient(self.value, 1, unpriced)
            return self.loss(totals) / unit + cost, (slope / self._scale / unit).ravel()

        bounds = Bounds((limits.mildest * self._scale).ravel(), (limits.strictest * self._scale).ravel())
        options: Any = {
            "maxcor": 20 if len(limits.upper) <= 4 * FEW_PERIODS else 8,
            "ftol": max(tolerance, 1e-7 * bind),
            "gtol": 1e-5,
            "maxiter": MAX_ITERATIONS,
        }
        point = (start * self._scale).ravel()
        found = minimize(penalised, point, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        return found.x.reshape(start.shape) / self._scale, found.get("nit", 0)  # none if the bounds leave no choice


def explore_values(planner: Planner, chosen: Plan) -> dict[float, Plan]:
    """Outwards from the chosen value, each from its neighbour's plan. Every value then takes the best of them all."""
    own, plans = planner.value, [chosen]
    if chosen.excess > NEAR:  # the limits decide, whatever a life-year is worth
        return dict.fromkeys(sorted({*VALUES, own}), chosen)
    for side in ([each for each in VALUES if each > own], [each for each in VALUES[::-1] if each < own]):
        plan = chosen
        for value in side:
            plans.append(plan := planner.at(value).improve(plan, ASIDE))
    best = {value: planner.at(value).best_of(plans) for value in sorted({*VALUES, own})}
    return best | ({} if best[own] is chosen else {own: planner.converged(planner.improve(best[own]))})
