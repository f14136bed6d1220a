"""The numba engine: many pulses at once, as SIMD lanes."""

import numpy as np

from models.framework.compiler import inline, kernel
from models.framework.results import Floats, Integers
from models.pulse import equations as eq
from models.pulse.equations import LIVING, ROWS, Rates, State

# Lanes advance in tiles of a fixed width: a tile stays in the L1 cache, and with a constant stride the
# compiler can tell that its rows do not overlap.
W = 32
FREE, LABOUR, FIRST, LIVED = range(ROWS, ROWS + 4)


def _copy(source: Floats, target: Floats, count: int) -> None:
    for j in range(count):
        target[j] = source[j]


def _load(values: Floats, row: Floats) -> None:
    _copy(values, row, len(values))
    row[len(values) : W] = values[0]  # the last tile is padded with copies


def _step_tile(t: Floats, periods: int, r: Rates) -> None:
    for _ in range(periods):
        for j in range(W):
            t[FIRST * W + j], t[LIVED * W + j] = t[LIVING * W + j], 0.0
        for _ in range(r.period):
            for j in range(W):
                x: State = t[j], t[W + j], t[2 * W + j], t[3 * W + j], t[4 * W + j], t[5 * W + j], t[6 * W + j]
                x, living = eq.step_epidemic(x, t[FREE * W + j], r)
                t[j], t[W + j], t[2 * W + j], t[3 * W + j], t[4 * W + j], t[5 * W + j], t[6 * W + j] = x
                t[LIVED * W + j] += living
        for j in range(W):
            y: State = t[7 * W + j], t[8 * W + j], t[9 * W + j]
            first, mean, last = t[FIRST * W + j], t[LIVED * W + j] / r.period, t[LIVING * W + j]
            y = eq.step_economy(y, t[LABOUR * W + j], first, mean, last, r)
            t[7 * W + j], t[8 * W + j], t[9 * W + j] = y


def _step_by_case(tile: Floats, periods: int, r: Rates) -> None:
    """Each call is compiled apart with its constants, so that no case pays for another's terms."""
    if r.flow:
        _step_tile(tile, periods, Rates(*r[:13], True, True))
    elif r.renewal:
        _step_tile(tile, periods, Rates(*r[:13], True, False))
    else:
        _step_tile(tile, periods, Rates(*r[:13], False, False))


inline(eq.dying, eq.epidemic, eq.probe, eq.blend, eq.step_epidemic, fastmath=True)
inline(eq.small_exp, eq.step_economy, _copy, _load, _step_tile, _step_by_case, fastmath=True)


@kernel(fastmath=True)
def advance(lanes: Floats, free: Floats, labour: Floats, periods: Integers, r: Rates) -> None:
    """Advance each lane (a column) in place by its own number of periods. `periods` must not increase."""
    memory = np.empty((ROWS + 4) * W + 8)
    tile = memory[(64 - memory.ctypes.data % 64) // 8 :]  # on a cache line, so that no vector straddles two
    for first in range(0, lanes.shape[1], W):
        end = min(first + W, lanes.shape[1])
        for row in range(ROWS):
            _load(lanes[row, first:end], tile[row * W :])
        _load(free[first:end], tile[FREE * W :])
        _load(labour[first:end], tile[LABOUR * W :])
        done, running = 0, end
        while running > first:
            _step_by_case(tile, periods[running - 1] - done, r)
            done, ended = periods[running - 1], running
            while running > first and periods[running - 1] == done:
                running -= 1
            for row in range(ROWS):
                _copy(tile[row * W + running - first :], lanes[row, running:], ended - running)
