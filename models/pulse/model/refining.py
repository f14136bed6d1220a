"""From floors under every pulse's merit and violation to the exact figures of the best few."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from models.numerics.arrays import Floats, Integers
from models.numerics.progress import Progress
from models.pulse.model import ranking
from models.pulse.model.bounds import MARGIN
from models.pulse.model.grid import Grid
from models.pulse.model.screening import Judged
from models.pulse.model.tree import PulseTree

if TYPE_CHECKING:
    from models.pulse.inputs.pulses import SearchInputs

FAVOURITES = 50  # for each place; their exact figures set the bar for the others


class Floors(NamedTuple):
    """Each has a value a pulse and a last for doing nothing. Where a pulse is `inexact`, its figures are too good."""

    merit: Floats
    violation: Floats
    inexact: ranking.Mask

    def most_violation(self, among: ranking.Mask, places: int) -> float:
        """With more, a pulse cannot take one of the first places. It is 0 once anything is known to be feasible."""
        known = among & ~self.inexact[:-1]
        if self.violation[-1] == 0 or (known & (self.violation[:-1] == 0)).any():
            return 0
        return ranking.last_runner(self.violation[:-1], known, places)

    def doubts(self, among: ranking.Mask, places: int) -> Iterator[Integers]:
        """The inexact pulses that could take one of the first places: the likeliest, and then all that remain.

        The caller corrects the figures of each batch before it asks for the next.
        """
        merit, violation, inexact = self.merit[:-1], self.violation[:-1], self.inexact[:-1]
        for count in (FAVOURITES * places, merit.size):
            most = self.most_violation(among, places)
            bar = np.inf if most else ranking.last_runner(merit, among & ~inexact & (violation == 0), places)
            doubtful = among & inexact & (violation <= most + MARGIN) & (merit <= bar + MARGIN)
            if not doubtful.any():
                return
            yield ranking.lowest(np.where(violation > 0, 1e6 + violation, merit), doubtful, count)


def simulate(inputs: SearchInputs, positions: Integers, progress: Progress) -> tuple[Floats, Floats]:
    """The objectives and violations of the pulses at these positions of the grid."""
    grid, within = Grid.of(inputs).around(positions)
    allowed = np.full(grid.shape, -np.inf)
    allowed.flat[within] = np.inf
    (tree := PulseTree(inputs, grid)).run(allowed, progress=progress)
    judged = Judged.of(tree)
    return judged.scores.objective[within], judged.violation[within]
