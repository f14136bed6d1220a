"""Simulate in full only the pulses that a search may report, and the others until it is certain that it will not.

A search reports the best few, each start and intensity's best duration, and the frontier. The shortest pulses are
simulated first, then a few other durations, then the rest. Those that are known by then set the bar for each round.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from models.numerics.arrays import Floats, Integers
from models.numerics.progress import Progress, stage
from models.pulse.model import ranking
from models.pulse.model.bounds import MARGIN, CoarseRun, change_at
from models.pulse.model.grid import Grid
from models.pulse.model.ranking import Choice
from models.pulse.model.scoring import Scores, Totals, is_constrained, score, violation
from models.pulse.model.tree import ALL, PulseTree

if TYPE_CHECKING:
    from models.pulse.inputs.pulses import SearchInputs


class Judged(NamedTuple):
    """Every pulse of the grid, and doing nothing. The figures of a pulse that is not `exact` are too good."""

    scores: Scores
    peak: Floats
    violation: Floats
    idle_violation: float
    exact: ranking.Mask

    @classmethod
    def of(cls, tree: PulseTree) -> Judged:
        inputs, totals, baseline = tree.inputs, tree.totals, tree.baseline
        excess = violation(inputs, totals, baseline), float(violation(inputs, baseline, baseline))
        return cls(score(totals, baseline, inputs), totals.peak, *excess, tree.exact.ravel())


def judge(inputs: SearchInputs, progress: Progress) -> Judged:
    tree = PulseTree(inputs)
    if inputs.engine == "numpy":
        tree.run(progress=progress)
    else:
        screen(tree, progress)
    return Judged.of(tree)


def choose_best(inputs: SearchInputs, judged: Judged) -> Choice:
    return ranking.choose(
        Grid.of(inputs), inputs.horizon_days, (judged.scores.objective, 0), (judged.violation, judged.idle_violation)
    )


def screen(tree: PulseTree, progress: Progress) -> None:
    inputs, spacing = tree.inputs, max(len(tree.grid.durations) // 3, 2)
    distinct, coarse = ranking.distinct_pulses(tree.grid, inputs.horizon_days), CoarseRun(inputs)
    tree.run(durations=slice(1), progress=stage(progress, 0, 3))
    for number, durations in enumerate((slice(spacing, None, spacing), ALL), 1):
        allowed = _reportable_change(tree, durations, distinct)
        tree.run(allowed, durations, coarse if coarse.applies else None, stage(progress, number, 3))


def _reportable_change(tree: PulseTree, durations: slice, distinct: ranking.Mask) -> Floats:
    """For each pulse of these durations, the largest change in the burden with which it could still be reported."""
    known, cost = np.flatnonzero(tree.exact), tree.cost(durations)
    totals = Totals(*(each[known] for each in tree.totals))
    scores = score(totals, tree.baseline, tree.inputs)
    bar = np.maximum(
        _best_by_column(tree, known, scores.objective),
        _last_runner(tree, totals, scores.objective, distinct[known]),
    )
    unbeaten = ranking.least_burden(MARGIN - scores.output_change, scores.burden_change, cost) + MARGIN
    return np.asarray(np.maximum(change_at(bar, cost, tree.inputs), unbeaten))


def _best_by_column(tree: PulseTree, known: Integers, objective: Floats) -> Floats:
    """[start, 1, intensity]"""
    starts, durations, intensities = tree.grid.shape
    best = np.full(starts * intensities, np.inf)
    np.minimum.at(best, known // (durations * intensities) * intensities + known % intensities, objective)
    return best.reshape(starts, 1, intensities)


def _last_runner(tree: PulseTree, totals: Totals, objective: Floats, distinct: ranking.Mask) -> float:
    """There is no bar until some pulse has broken any constraints, as the answer says whether one does."""
    excess = violation(tree.inputs, totals, tree.baseline)
    if is_constrained(tree.inputs) and not excess.any():
        return np.inf
    return ranking.last_runner(objective, distinct & (excess == 0))
