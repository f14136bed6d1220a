"""The best of the planner's local optima. Further starts are tried only where there are signs of rivals."""

from collections.abc import Iterable, Iterator

import numpy as np

from models.framework.process import Progress
from models.framework.results import Floats, ModelError
from models.macro.equilibrium import Path
from models.macro.inputs import Limits
from models.macro.planner import Plan, Weighted, climb

BETTER = 1e-7  # the least gain in welfare that marks another optimum
SHIFTS = (-12, -4, -1, 1, 4, 12)  # weeks
MAX_ROUNDS = 6


def optimise(economies: Weighted, limits: Limits, progress: Progress, start: Floats | None = None) -> Plan:
    """From `start` or no containment. The equilibria are left at the optimum."""
    search = _Search(economies, limits, progress)
    search.attempt([np.zeros(limits.horizon_weeks) if start is None else start])
    paths = [each.path for _, each in economies]
    if search.best is None or any(is_hurried(path, limits) for path in paths):
        search.attempt(_steady_starts(limits.horizon_weeks, search.peak_week))
        search.attempt(_delaying_starts(limits.horizon_weeks, search.peak_week))
        search.shift()
    elif any(map(lingers, paths)) and search.attempt(_delaying_starts(limits.horizon_weeks, search.peak_week)):
        search.shift()
    if search.best is None:
        raise search.failures[0]
    return search.best


class _Search:
    def __init__(self, economies: Weighted, limits: Limits, progress: Progress) -> None:
        self._economies, self._limits, self._progress, self._done = economies, limits, progress, 0.0
        self.peak_week = max(economies, key=lambda each: each[0])[1].peak_week
        self.best: Plan | None = None
        self.failures: list[ModelError] = []

    def attempt(self, starts: Iterable[Floats]) -> bool:
        """Climb from each start, and say whether any led higher."""
        before = self.best
        for start in starts:
            trial = [(weight, each.copy()) for weight, each in self._economies]
            try:
                self._keep(climb(trial, self._limits, self._report, start), trial)
            except ModelError as error:
                self.failures.append(error)
        return self.best is not before

    def shift(self) -> None:
        """Move the best path earlier and later, for as long as that leads higher."""
        for _ in range(MAX_ROUNDS):
            if not (self.best and self.attempt(_shifted(self.best.rates, self._limits.hold_weeks))):
                return

    def _keep(self, plan: Plan, trial: Weighted) -> None:
        if self.best is None or plan.welfare_gap > self.best.welfare_gap + BETTER:
            self.best = plan
            for (_, equilibrium), (_, solved) in zip(self._economies, trial, strict=True):
                equilibrium.adopt(solved)

    def _report(self, fraction: float, note: str) -> None:
        self._done = max(self._done, fraction)
        self._progress(self._done, note)


def is_hurried(path: Path, limits: Limits) -> bool:
    """A deep subsidy hurries the wave on. Its best week is then one of several."""
    raging = path.infected > 0.2 * path.infected.max()
    return bool((path.rates[raging] <= np.clip(limits.min_rate, -0.4, -0.1) + 1e-9).any())


def lingers(path: Path) -> bool:
    """A wave that is late or barely held, and not over at the horizon, might be pushed beyond it."""
    late = path.infected.argmax() > len(path.infected) / 2
    return bool(path.infected[-1] > 1e-3 * path.infected.max() and (late or path.conduct["ns"].min() < 0.1))


def _steady_starts(horizon: int, peak_week: int) -> Iterator[Floats]:
    """Like every start, these are clipped to the limits."""
    yield from (np.full(horizon, rate) for rate in (0.3, 1.0, 2.0))
    yield from (np.where(np.arange(horizon) < peak_week, rate, 0.0) for rate in (1.0, -0.4))


def _delaying_starts(horizon: int, peak_week: int) -> Iterator[Floats]:
    weeks = np.arange(horizon)
    yield np.where(weeks < 2 * peak_week, 1.0, 0.0)
    yield np.where(weeks < horizon / 2, 1.5, 0.0)
    yield np.where(np.abs(weeks - peak_week) < 20, 1.5, 0.0)


def _shifted(rates: Floats, step: int) -> Iterator[Floats]:
    """Rival optima often differ only in when the wave is let through."""
    weeks = np.arange(len(rates))
    yield from (rates[np.clip(weeks - shift * step, 0, len(rates) - 1)] for shift in SHIFTS)
