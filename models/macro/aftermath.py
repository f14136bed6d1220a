"""The deaths that a path's own totals leave out: those after its horizon, and those to expect if help may come."""

from typing import NamedTuple

import numpy as np

from models.framework.results import Floats, ModelError
from models.macro import kernels
from models.macro.equations import Economy, Triple, next_people, week
from models.macro.equilibrium import Equilibrium, Path

STRETCH_WEEKS, MAX_STRETCHES = 400, 10
NEGLIGIBLE = 1e-4  # infections still to come, as a share of those so far


class Toll(NamedTuple):
    """Shares of the population who die from week 0 until the epidemic is over."""

    final: float  # if neither vaccine nor cure comes
    expected: float  # given their chances


def toll(path: Path, p: Economy) -> Toll:
    """Containment ends at the horizon, and the epidemic runs on."""
    infected, people = path.infected, path.last_people
    for _ in range(MAX_STRETCHES):
        if is_over(people, path.susceptible[0] + p.seed - people[0], p):
            break
        more, people = _run_on(people, p)
        infected = np.concatenate([infected, more])
    return Toll(float(infected @ (p.death + p.congestion * infected**2)), kernels.expected_deaths(infected, p))


def is_over(people: Triple, cases: float, p: Economy) -> bool:
    """Few infected are not enough: too few must be susceptible for a new wave."""
    susceptible, infected, _ = people
    reproduction = susceptible * (p.by_consumption + p.by_work + p.by_chance) / (p.recovery + p.death)
    return infected <= NEGLIGIBLE * cases * max(1 - reproduction, 0)


def _run_on(people: Triple, p: Economy) -> tuple[Floats, Triple]:
    try:
        path = Equilibrium(p._replace(seed=people[1], recovered=people[2], dead=1 - sum(people)), STRETCH_WEEKS).path
    except ModelError:  # a wave too violent for an equilibrium: count it with conduct unchanged
        return _run_heedless(people, p)
    return path.infected, path.last_people


def _run_heedless(people: Triple, p: Economy) -> tuple[Floats, Triple]:
    infected = np.empty(STRETCH_WEEKS)
    for t in range(STRETCH_WEEKS):
        infected[t], w = people[1], week(people[1], (1.0, 0.0), 0.0, p)
        people = next_people(people, w._replace(risk=min(w.risk, 1), death=min(w.death, 1 - p.recovery)), p)
    return infected, people
