"""Find the best parameters, and how well the data pin them down."""

from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from models.fit.inputs import FitInputs
from models.fit.losses import LOSSES
from models.fit.space import POPULATION, Space
from models.process import Progress
from models.results import Floats, ModelError
from models.stirm.kernels import integrate_many

STEPS_PER_DAY = 10
STARTS = 3
MAX_ITERATIONS = 500
NUDGE = 1e-7
_DAMPING = np.array([1e-2, 1, 1e2])  # tried side by side at each iteration


class Minimum(NamedTuple):
    cost: float
    converged: bool
    point: Floats


def simulate(parameters: Floats, days: int) -> Floats:
    """[candidate, S I R M and cases, day], in persons."""
    return integrate_many(np.ascontiguousarray(parameters), days - 1, STEPS_PER_DAY)


class Fit:
    def __init__(self, inputs: FitInputs, progress: Progress) -> None:
        self.inputs, self.space, self.days = inputs, Space(inputs), inputs.observations.days
        self.loss = LOSSES[inputs.loss](inputs.observations)
        best = min((self._descend(start, progress) for start in self._starts()), key=lambda found: found.cost)
        if not best.converged:
            raise ModelError("The fit did not converge. Fix more of the parameters, or choose a window with one wave.")
        self.point, self.cost = best.point, best.cost
        self.parameters = self.space.to_parameters(self.point)
        self.covariance = self._covariance()

    def draw(self, uniform: Floats) -> Floats:
        """Parameters [draw, parameter] from uniform numbers [draw, free parameter], by the normal approximation."""
        root = np.linalg.cholesky(self.covariance)
        uniform = uniform.clip(1e-9, 1 - 1e-9)
        if self.space.free[:1] == [POPULATION]:  # often cut by its bound: draw within it, and the others given it
            low, high = (
                ndtr((bound[0] - self.point[0]) / root[0, 0]) for bound in (self.space.lower, self.space.upper)
            )
            uniform[:, 0] = low + (high - low) * uniform[:, 0]
        return self.space.to_parameters(self.space.clip(self.point + ndtri(uniform) @ root.T))

    def _predict(self, points: Floats) -> Floats:
        return self.loss.predict(simulate(self.space.to_parameters(points), self.days)[:, [4, 3]])

    def _linearise(self, point: Floats) -> tuple[Floats, Floats]:
        predicted = self._predict(point + NUDGE * np.eye(len(point) + 1, len(point), -1))
        return predicted[0], (predicted[1:] - predicted[0]) / NUDGE

    def _starts(self) -> Floats:
        """The best few of a coarse grid laid around the data, and the client's own guess."""
        (cases, deaths), given = self.inputs.observations.counts, self.space.given
        first, last, dead = max(cases[0], 1), self.space.cases, np.nanmax(deaths, initial=0)
        recovery = self.inputs.recovery_rate or 0.1
        death = min(recovery * dead / last, 1)
        growth = np.log(max(last / first, 1.1)) / self.days
        grid = [
            [
                size * last,
                recovery + death + pace * growth,
                recovery,
                death,
                active * first,
                (1 - active) * first,
                np.nan_to_num(deaths[0]) + 0.1,
            ]
            for size, pace, active in product((1.2, 2, 5, 50), (0, 1, 1.5, 3), (0.99, 0.3))
        ]
        points = self.space.clip(self.space.to_point(np.array(grid)))
        best = np.argsort(self.loss.cost(self._predict(points)))[:STARTS]
        if not np.isfinite(given[self.space.free]).any():
            return points[best]
        own = self.space.to_point(np.where(np.isfinite(given), given, grid[best[0]]))
        return np.vstack([points[best], self.space.clip(own)])

    def _descend(self, point: Floats, progress: Progress) -> Minimum:
        """Levenberg-Marquardt within bounds. For the Poisson loss, that is Fisher scoring."""
        damping = 1e-3
        for _ in range(MAX_ITERATIONS):
            progress(0.1, "Fitting")
            predicted, slopes = self._linearise(point)
            cost, weighted = float(self.loss.cost(predicted)), slopes * self.loss.weights(predicted)
            pull = weighted @ (self.loss.observed - predicted)
            movable = ~(((point <= self.space.lower) & (pull < 0)) | ((point >= self.space.upper) & (pull > 0)))
            curvature = weighted @ slopes.T * np.outer(movable, movable)
            ridge = np.diag(np.diag(curvature) + 1e-12)
            steps = np.linalg.solve(curvature + (damping * _DAMPING)[:, None, None] * ridge, (pull * movable)[:, None])
            trials = self.space.clip(point + steps[..., 0])
            costs = self.loss.cost(self._predict(trials))
            best = int(np.nan_to_num(costs, nan=np.inf).argmin())
            if costs[best] < cost:
                point, damping = trials[best], max(damping * _DAMPING[best] / 3, 1e-10)
                if cost - costs[best] < 1e-9 * cost + 1e-12:
                    return Minimum(float(costs[best]), True, point)
            elif (damping := damping * 1e4) > 1e6:  # no step helps, however short
                return Minimum(cost, True, point)
        return Minimum(cost, False, point)

    def _covariance(self) -> Floats:
        """The sandwich form. The bounds act as a faint prior, so a direction that the data miss stays finite."""
        predicted, slopes = self._linearise(self.point)
        weighted = slopes * self.loss.weights(predicted)
        dispersion = self.loss.dispersion(predicted, len(self.point)) + 1e-12
        prior = np.diag(dispersion.mean() / (10 * (self.space.upper - self.space.lower)) ** 2)
        information = weighted @ slopes.T + prior
        scale = np.outer(*[np.diag(information) ** -0.5] * 2)
        inverse = np.linalg.inv(information * scale + 1e-13 * np.eye(len(scale))) * scale
        half = inverse @ np.hstack(
            [slopes * np.sqrt(self.loss.weights(predicted) * dispersion), np.sqrt(prior * dispersion.mean())]
        )
        covariance: Floats = half @ half.T
        return covariance + 1e-12 * np.diag(np.diag(covariance))
