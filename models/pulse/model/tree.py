"""Simulate the pulses of a grid, sharing what they have in common.

All pulses follow one trunk until they start. Those with the same start and intensity follow one branch
until they end. Only the tail, from the pulse's end to the horizon, is a pulse's own, and it stops once the pulse
is of no further interest.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, chain
from typing import TYPE_CHECKING, NamedTuple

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
from models.pulse.model.ranking import Mask
from models.pulse.model.scoring import Totals, totals_of

if TYPE_CHECKING:
    from models.pulse.inputs.pulses import SearchInputs


ALL = slice(None)
Finish = Callable[[Floats, Integers, Limit], None]  # takes lanes on by their days, in place


class Tails(NamedTuple):
    """Pulses as they end."""

    pulses: Integers  # flat positions in the grid
    states: Floats  # [row, pulse]
    days: Integers  # to the horizon
    most: Floats  # of the burden


class PulseTree:
    """The totals of each pulse [start, duration, intensity]: as simulated where `exact`, and elsewhere at best."""

    def __init__(self, inputs: SearchInputs, grid: Grid | None = None) -> None:
        self.inputs, self.integrator, self.grid = inputs, Integrator(inputs, inputs.engine), grid or Grid.of(inputs)
        keep_freed_memory()
        starts = np.minimum(self.grid.starts, inputs.horizon_days)
        trunk = self.integrator.start(1 + len(starts))
        self.integrator.advance_freely(trunk, np.append(inputs.horizon_days, starts))
        idle = run_out(self.integrator, trunk[:, :1])[:, 0] if inputs.aftermath else trunk[:, 0]
        self.baseline, self._at_start = totals_of(idle), trunk.T[1:]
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

        self._grow(allowed, durations, finish, progress, fully=True)

    def sketch(self, allowed: Floats, coarse: CoarseRun, progress: Progress) -> None:
        """Like `run`, but every tail is rough. It raises the floors, and makes no pulse exact."""

        def finish(lanes: Floats, days: Integers, limit: Limit) -> None:
            lanes[ROUGH] = coarse.floors(lanes, days, limit)

        self._grow(allowed, ALL, finish, progress, fully=False)

    def _grow(self, allowed: Floats | float, durations: slice, finish: Finish, progress: Progress, fully: bool) -> None:
        inputs, row, exact = self.inputs, BURDEN_ROWS[self.inputs.burden], self.exact[:, durations]
        most = burden_at(np.broadcast_to(allowed, exact.shape), getattr(self.baseline, inputs.burden), inputs)
        wanted = ~exact & (self._totals[row - eq.DEAD, :, durations] <= most)
        np.copyto(most, -np.inf, where=~wanted)

        def grow(tails: Tails) -> int:
            lanes, totals = np.ascontiguousarray(tails.states), self.totals
            finish(lanes, tails.days, Limit(row, tails.most))
            for total, found in zip(totals[:-1], lanes[eq.DEAD : eq.OUTPUT], strict=True):
                total[tails.pulses] = found
            if fully:
                pulses = tails.pulses[finished := lanes[row] <= tails.most]
                totals.output[pulses], self.exact.ravel()[pulses] = lanes[eq.OUTPUT][finished], True
            return len(tails.pulses)

        if whole := int(np.count_nonzero(wanted)):
            days = inputs.horizon_days + AFTERMATH_DAYS * (inputs.aftermath and inputs.renews)
            size = min(self.integrator.block_size(days), whole // THREADS.get() + 1)
            for done in accumulate(spread(grow, _batches(self._branches(durations, wanted, Limit(row, most)), size))):
                progress(done / whole, "")
        progress(1, "")

    def _branches(self, durations: slice, wanted: Mask, limit: Limit) -> Iterator[Tails]:
        """Duration by duration, raise the wanted pulses' floors to where they end, and give those within their limits.

        A branch stops once it has passed the limits of all the pulses that it still leads to.
        """
        starts, (_, count, width) = np.flatnonzero(wanted.any(axis=(1, 2))), self.grid.shape
        span = slice(starts[0], starts[-1] + 1)
        days, own = self._days[span, durations].T, limit.most[span].swapaxes(0, 1)
        most = own.copy().reshape(len(days), -1)
        for earlier, later in zip(most[-2::-1], most[::-1], strict=False):  # far quicker than `np.maximum.accumulate`
            np.maximum(earlier, later, out=earlier)
        lanes = np.ascontiguousarray(np.repeat(self._at_start[span].T, width, axis=1))
        start, intensity = np.divmod(np.arange(span.start * width, span.stop * width), width)
        isolation, first = self.grid.intensities[intensity], start * count * width + intensity
        policy, gaps = (1 - isolation, self.integrator.labour(isolation)), np.diff(days, axis=0, prepend=0)
        reached, left = lanes.reshape(eq.ROWS, -1, width), self._left - self._days
        for at, duration in enumerate(range(count)[durations]):
            self.integrator.advance(lanes, *policy, gaps[at].repeat(width), Limit(limit.row, most[at]))
            np.copyto(self._totals[:-1, span, duration], reached[eq.DEAD : eq.OUTPUT], where=wanted[span, at])
            if (going := np.flatnonzero(reached[limit.row] <= own[at])).size:
                pulses = first[going] + duration * width
                yield Tails(pulses, lanes.take(going, axis=1), left[start[going], duration], own[at].take(going))


def _batches(pieces: Iterable[Tails], size: int) -> Iterator[Tails]:
    """Of about that size. They are made as they are needed, so that their states stay in the processor's cache."""
    held: list[Tails] = []
    for piece in chain(pieces, [None]):
        held += [piece] if piece else []
        if (count := sum(len(each.pulses) for each in held)) >= (size / 2 if piece else 1):
            joined = held[0] if len(held) == 1 else [np.hstack(each) for each in zip(*held, strict=True)]
            held, step = [], -(-count // -(-count // size))
            for first in range(0, count, step):
                yield Tails._make(each[..., first : first + step] for each in joined)
