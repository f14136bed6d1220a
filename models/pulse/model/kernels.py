"""The numba engine: many pulses at once, as SIMD lanes."""

import numpy as np

from models.numerics.arrays import Floats, Integers
from models.numerics.compiler import inline, kernel
from models.numerics.vectors import load, store
from models.pulse.model import equations as eq
from models.pulse.model.equations import LIVING, ROWS, Rates, State

W = 16  # lanes in a tile: fewer leave the processor waiting for results, and more do not fit its registers
FREE, LABOUR = ROWS, ROWS + 1
LOOK_STEPS = 30  # between looks at the ceilings


def _row(tile: Floats, row: int) -> Floats:
    return load(tile, row * W, W)


def _step_tile(t: Floats, periods: int, r: Rates) -> None:
    x: State = _row(t, 0), _row(t, 1), _row(t, 2), _row(t, 3), _row(t, 4), _row(t, 5), _row(t, 6)
    y: State = _row(t, 7), _row(t, 8), _row(t, 9)
    for _ in range(periods):
        first, lived = x[LIVING], 0 * x[LIVING]
        for _ in range(r.period):
            x, living = eq.step_epidemic(x, _row(t, FREE), r)
            lived += living
        if r.investment:  # a rough run has no economy
            y = eq.step_economy(y, _row(t, LABOUR), first, lived / r.period, x[LIVING], r)
    store(t, 0, x + y)


def _step_by_case(tile: Floats, periods: int, r: Rates) -> None:
    """Each call is compiled apart with its constants, so that no case pays for another's terms."""
    if r.flow:
        _step_tile(tile, periods, Rates(*r[:13], True, True))
    elif r.renewal:
        _step_tile(tile, periods, Rates(*r[:13], True, False))
    else:
        _step_tile(tile, periods, Rates(*r[:13], False, False))


inline(eq.dying, eq.epidemic, eq.probe, eq.blend, eq.step_epidemic, fastmath=True)
inline(eq.small_exp, eq.step_economy, _row, _step_tile, _step_by_case, fastmath=True)


@kernel()
def advance(lanes: Floats, free: Floats, labour: Floats, periods: Integers, r: Rates, row: int, most: Floats) -> None:
    """Advance each lane (a column) in place by its own number of periods, or until its `row` has passed its `most`.

    A lane that ends gives its place in the tile to the next that waits.
    """
    memory = np.ones((ROWS + 2) * W + 8)
    tile = memory[(64 - memory.ctypes.data % 64) // 8 :]  # on a cache line, so that no vector straddles two
    held, ends = np.full(W, -1), np.zeros(W, np.int64)
    now, waiting, look = 0, 0, max(LOOK_STEPS // r.period, 1)
    while True:
        until, busy = now + look, False
        for j in range(W):
            lane = held[j]
            if lane >= 0 and (ends[j] == now or tile[row * W + j] > most[lane]):
                for each in range(ROWS):
                    lanes[each, lane] = tile[each * W + j]
                held[j] = -1
            while held[j] < 0 and waiting < len(periods):
                lane, waiting = waiting, waiting + 1
                if periods[lane] > 0 and lanes[row, lane] <= most[lane]:
                    for each in range(ROWS):
                        tile[each * W + j] = lanes[each, lane]
                    tile[FREE * W + j], tile[LABOUR * W + j] = free[lane], labour[lane]
                    held[j], ends[j] = lane, now + periods[lane]
            if held[j] >= 0:
                until, busy = min(until, ends[j]), True
        if not busy:
            return
        _step_by_case(tile, until - now, r)
        now = until
