"""Simulate every pulse of a grid, sharing what they have in common.

All pulses follow one trunk until they start. Those with the same start and intensity follow one branch
until they end. Only the tail, from the pulse's end to the horizon, is a pulse's own.
"""

from typing import NamedTuple

import numpy as np

from language.messages import say
from models.framework.process import Progress, no_progress
from models.framework.results import Floats, Integers
from models.framework.threads import THREADS, spread
from models.pulse import equations as eq
from models.pulse.aftermath import run_out
from models.pulse.inputs import AFTERMATH_DAYS, Pulse, SearchInputs
from models.pulse.system import System, Totals, totals_of


class Grid(NamedTuple):
    starts: Integers
    durations: Integers
    intensities: Floats

    @classmethod
    def of(cls, inputs: SearchInputs) -> "Grid":
        starts, durations = inputs.first_days.values(), inputs.durations.values()
        return cls(starts.astype(np.int64), durations.astype(np.int64), inputs.intensities.values())

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.starts), len(self.durations), len(self.intensities)

    def at(self, index: Integers) -> dict[str, Floats | Integers]:
        """The pulses at these flat positions, as columns."""
        start, duration, intensity = np.unravel_index(index, self.shape)
        return {
            "start": self.starts[start],
            "duration": self.durations[duration],
            "intensity": self.intensities[intensity],
        }

    def pulse(self, index: int) -> Pulse:
        return Pulse.model_validate({name: values.item() for name, values in self.at(np.array([index])).items()})


def simulate_grid(inputs: SearchInputs, progress: Progress = no_progress) -> tuple[Totals, Totals]:
    """Totals of each pulse, flat in the order [start, duration, intensity], and those of no pulse."""
    system, grid, horizon = System(inputs, inputs.engine), Grid.of(inputs), inputs.horizon_days
    trunk = system.trace(np.zeros((horizon + 1, 1)))[:, :, 0]
    starts = np.minimum(grid.starts, horizon)
    ends = np.minimum(starts[:, None] + grid.durations, horizon)
    states = _grow_branches(system, trunk[starts], ends - starts[:, None], grid.intensities, progress)
    _grow_tails(system, states, horizon - ends, inputs.aftermath, progress)
    idle = run_out(system, trunk[-1, :, None])[:, 0] if inputs.aftermath else trunk[-1]
    # A pulse that isolates nobody is the trunk itself, to the last bit.
    totals, baseline = states[eq.TOTALS], idle[eq.TOTALS]
    totals[:, ends == starts[:, None]] = baseline[:, None, None]
    totals[..., grid.intensities == 0] = baseline[:, None, None, None]
    return Totals(*totals.reshape(len(baseline), -1)), totals_of(idle)


def _grow_branches(system: System, at_start: Floats, days: Integers, intensities: Floats, progress: Progress) -> Floats:
    """States [row, start, duration, intensity] as each pulse ends, after `days` [start, duration]."""
    states = np.empty((eq.ROWS, *days.shape, len(intensities)))
    size = min(system.block_size(int(days.max()), len(intensities)), -(-len(days) // THREADS.get()))

    def grow(block: slice) -> None:
        lanes = np.ascontiguousarray(np.repeat(at_start[block].T, len(intensities), axis=1))
        isolation = np.tile(intensities, len(days[block]))
        policy = 1 - isolation, system.labour(isolation)
        for duration, further in enumerate(np.diff(days[block], axis=1, prepend=0).T):
            system.advance(lanes, *policy, np.repeat(further, len(intensities)))
            states[:, block, duration] = lanes.reshape(eq.ROWS, -1, len(intensities))

    blocks = [slice(first, first + size) for first in range(0, len(days), size)]
    for done, _ in enumerate(spread(grow, blocks), 1):
        progress(0.05 * done / len(blocks), str(say("Simulating the pulses")))
    return states


def _grow_tails(system: System, states: Floats, days: Integers, aftermath: bool, progress: Progress) -> None:
    """Run the states on to the horizon, `days` [start, duration] away. Only their totals are kept."""
    windows = states.reshape(eq.ROWS, days.size, -1)
    intensities, left = windows.shape[2], days.ravel()
    work = left + AFTERMATH_DAYS * aftermath
    order = np.argsort(-left, kind="stable")[: np.count_nonzero(work)]
    size = system.block_size(int(left.max()) + AFTERMATH_DAYS * (aftermath and system.rates.renewal), intensities)

    def grow(block: Integers) -> int:
        lanes = np.take(windows, block, axis=1).reshape(eq.ROWS, -1)
        system.advance_freely(lanes, np.repeat(left[block], intensities))
        lanes = run_out(system, lanes) if aftermath else lanes
        windows[eq.TOTALS, block] = lanes[eq.TOTALS].reshape(-1, len(block), intensities)
        return int(work[block].sum())

    done, whole = 0, int(work.sum())
    for more in spread(grow, [order[first : first + size] for first in range(0, len(order), size)]):
        done += more
        progress(0.05 + 0.95 * done / whole, str(say("Simulating what follows each pulse")))
