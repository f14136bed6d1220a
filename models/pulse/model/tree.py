"""Simulate the pulses of a grid, sharing what they have in common.

All pulses follow one trunk until they start. Those with the same start and intensity follow one branch
until they end. Only the tail, from the pulse's end to the horizon, is a pulse's own, and it stops once the pulse
is of no further interest.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from models.numerics.arrays import Floats, Integers
from models.numerics.heap import keep_freed_memory
from models.numerics.progress import Progress, no_progress
from models.numerics.threads import THREADS, spread
from models.pulse.model import equations as eq
from models.pulse.model.aftermath import run_out
from models.pulse.model.bounds import BURDEN_ROWS, ROUGH, CoarseRun, burden_at, most_product
from models.pulse.model.equations import AFTERMATH_DAYS
from models.pulse.model.grid import Grid
from models.pulse.model.integrator import Integrator, Limit
from models.pulse.model.scoring import Totals, totals_of

if TYPE_CHECKING:
    from models.pulse.inputs.pulses import SearchInputs


ALL = slice(None)
Tail = Callable[[Floats, Integers, Limit], None]  # takes lanes on by their days, in place


class PulseTree:
    """The totals of each pulse [start, duration, intensity]: as simulated where `exact`, and elsewhere at best."""

    def __init__(self, inputs: SearchInputs, grid: Grid | None = None) -> None:
        self.inputs, self.integrator, self.grid = inputs, Integrator(inputs, inputs.engine), grid or Grid.of(inputs)
        keep_freed_memory()
        starts = np.minimum(self.grid.starts, inputs.horizon_days)
        trunk = self.integrator.start(1 + len(starts))
        self.integrator.advance_freely(trunk, np.append(inputs.horizon_days, starts[::-1]))
        idle = run_out(self.integrator, trunk[:, :1])[:, 0] if inputs.aftermath else trunk[:, 0]
        self.baseline, self._at_start = totals_of(idle), trunk.T[:0:-1]
        self._left = inputs.horizon_days - starts[:, None]
        self._days = np.minimum(self.grid.durations, self._left)
        self._totals = self._at_best()
        # A pulse that isolates nobody is the trunk itself, to the last bit.
        self.exact = (self._days == 0)[:, :, None] | (self.grid.intensities == 0)
        self._totals[:, self._days == 0] = idle[eq.TOTALS, None, None]
        self._totals[..., self.grid.intensities == 0] = idle[eq.TOTALS, None, None, None]

    def _at_best(self) -> Floats:
        first, totals = self._at_start.T, np.empty((len(Totals._fields), *self.grid.shape))
        product = most_product(first, self._left[:, 0], self.integrator.rates)[:, None]
        totals[:-1] = first[eq.DEAD : eq.OUTPUT, :, None, None]
        np.multiply(
            (product * self._days)[:, :, None], self.integrator.labour(self.grid.intensities) - 1, out=totals[-1]
        )
        totals[-1] += (first[eq.OUTPUT, :, None] + product * self._left)[:, :, None]
        return totals

    @property
    def totals(self) -> Totals:
        """Flat, in the order [start, duration, intensity]."""
        return Totals(*self._totals.reshape(len(self._totals), -1))

    def cost(self, durations: slice = ALL) -> Floats:
        """The least share of output that each pulse of these durations can lose."""
        return np.asarray(1 - self._totals[-1, :, durations] / self.baseline.output)

    def run(
        self,
        allowed: Floats | float = np.inf,
        durations: slice = ALL,
        coarse: CoarseRun | None = None,
        progress: Progress = no_progress,
    ) -> None:
        """Simulate the pulses of these durations, each until its change in the burden is above the `allowed`."""

        def finish(lanes: Floats, days: Integers, limit: Limit) -> None:
            if coarse:
                coarse.rule_out(lanes, days, limit)
            self.integrator.advance_freely(lanes, days, limit)
            if self.inputs.aftermath:
                going = np.flatnonzero(lanes[limit.row] <= limit.most)
                lanes[:, going] = run_out(self.integrator, np.take(lanes, going, axis=1))

        self._grow(allowed, durations, finish, progress, exactly=True)

    def sketch(self, allowed: Floats, coarse: CoarseRun, progress: Progress) -> None:
        """Like `run`, but every tail is rough. It raises the floors, and makes no pulse exact."""

        def finish(lanes: Floats, days: Integers, limit: Limit) -> None:
            lanes[ROUGH] = coarse.floors(lanes, days, limit)

        self._grow(allowed, ALL, finish, progress, exactly=False)

    def _grow(self, allowed: Floats | float, durations: slice, finish: Tail, progress: Progress, exactly: bool) -> None:
        totals, exact, row = self._totals[:, :, durations], self.exact[:, durations], BURDEN_ROWS[self.inputs.burden]
        unchecked = getattr(self.baseline, self.inputs.burden)
        most = burden_at(np.broadcast_to(allowed, exact.shape), unchecked, self.inputs)
        wanted = ~exact & (totals[row - eq.DEAD] <= most)
        if not (starts := np.flatnonzero(wanted.any(axis=(1, 2)))).size:
            return
        span = slice(starts[0], starts[-1] + 1)
        days, wanted, limit = self._days[span, durations], wanted[span], Limit(row, most[span])
        limit.most[~wanted] = -np.inf
        states = _grow_branches(self.integrator, self._at_start[span], days, self.grid.intensities, limit, progress)
        _grow_tails(self.integrator, states, self._left[span] - days, limit, self.inputs.aftermath, finish, progress)
        np.copyto(totals[:-1, span], states[eq.DEAD : eq.OUTPUT], where=wanted)
        if exactly:
            finished = states[row] <= limit.most
            np.copyto(totals[-1, span], states[eq.OUTPUT], where=finished)
            exact[span] |= finished


def _grow_branches(
    integrator: Integrator, at_start: Floats, days: Integers, intensities: Floats, limit: Limit, progress: Progress
) -> Floats:
    """States [row, start, duration, intensity] as each pulse ends, after `days` [start, duration].

    A branch stops once it has passed the limits of all the pulses that it still leads to.
    """
    most = limit.most.swapaxes(0, 1).copy()
    for earlier, later in zip(most[-2::-1], most[::-1], strict=False):  # far quicker than `accumulate`
        np.maximum(earlier, later, out=earlier)
    states = np.empty((eq.ROWS, *days.shape, len(intensities)))
    size = min(integrator.block_size(int(days.max()), len(intensities)), -(-len(days) // THREADS.get()))

    def grow(block: slice) -> None:
        lanes = np.ascontiguousarray(np.repeat(at_start[block].T, len(intensities), axis=1))
        isolation = np.tile(intensities, len(days[block]))
        policy = 1 - isolation, integrator.labour(isolation)
        for duration, further in enumerate(np.diff(days[block], axis=1, prepend=0).T):
            own = Limit(limit.row, most[duration, block].ravel())
            integrator.advance(lanes, *policy, np.repeat(further, len(intensities)), own)
            states[:, block, duration] = lanes.reshape(eq.ROWS, -1, len(intensities))

    blocks = [slice(first, first + size) for first in range(0, len(days), size)]
    for done, _ in enumerate(spread(grow, blocks), 1):
        progress(0.05 * done / len(blocks), "")
    return states


def _grow_tails(
    integrator: Integrator,
    states: Floats,
    days: Integers,
    limit: Limit,
    aftermath: bool,
    finish: Tail,
    progress: Progress,
) -> None:
    """Run the states on to the horizon, `days` [start, duration] away. Only their totals are kept."""
    windows = states.reshape(eq.ROWS, days.size, -1)
    intensities, left = windows.shape[2], days.ravel()
    most = limit.most.reshape(days.size, -1)
    work = (left + AFTERMATH_DAYS * aftermath) * (windows[limit.row] <= most).any(axis=1)
    order = np.argsort(-work, kind="stable")[: np.count_nonzero(work)]
    size = integrator.block_size(
        int(left.max()) + AFTERMATH_DAYS * (aftermath and integrator.rates.renewal), intensities
    )

    def grow(block: Integers) -> int:
        lanes = np.take(windows, block, axis=1).reshape(eq.ROWS, -1)
        finish(lanes, np.repeat(left[block], intensities), Limit(limit.row, most[block].ravel()))
        windows[eq.TOTALS, block] = lanes[eq.TOTALS].reshape(-1, len(block), intensities)
        return int(work[block].sum())

    done, whole = 0, int(work.sum())
    for more in spread(grow, [order[first : first + size] for first in range(0, len(order), size)]):
        done += more
        progress(0.05 + 0.95 * done / whole, "")
