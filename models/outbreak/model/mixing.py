"""The measures, people's own caution beside them, and who meets whom under both.

A set of measures is an array of the cuts in attendance, in the order of `MEASURES`.
"""

from typing import NamedTuple

import numpy as np

from models.numerics.arrays import Floats

MEASURES = ("school", "work", "community")
SCHOOL, WORK, COMMUNITY = range(len(MEASURES))
UNBIDDEN = (0.0, 0.5, 1.0)  # how far people's own caution applies to each
NONE = np.zeros(len(MEASURES))

Contacts = tuple[Floats, Floats, Floats, Floats]  # those of a `Conduct`, by setting


class Conduct(NamedTuple):
    contacts: Floats  # K [setting, age, age]: at home, and where each measure applies
    output_costs: Floats  # of the square of each cut
    most_caution: float
    half_dying: float  # the last dying stage at which caution is half of that


def caution(dying: float, c: Conduct) -> tuple[float, float]:
    """The cut that people make unbidden, and its slope."""
    total = max(dying, 0.0) + c.half_dying
    return c.most_caution * (1 - c.half_dying / total), c.most_caution * c.half_dying / total**2


def kept(orders: Floats, own: float, measure: int) -> float:
    """The attendance that both the orders and caution leave."""
    attendance: float = (1 - orders[measure]) * (1 - own * UNBIDDEN[measure])
    return attendance


def mix(orders: Floats, own: float, c: Conduct, contacts: Contacts) -> tuple[Floats, float]:
    """M, and what caution costs. A contact needs both people, and about half of those at home are visits."""
    school, work, community = kept(orders, own, SCHOOL), kept(orders, own, WORK), kept(orders, own, COMMUNITY)
    (at_home, at_school, at_work, outside), cost = contacts, 0.0
    for measure in range(len(UNBIDDEN)):
        cost += c.output_costs[measure] * ((1 - kept(orders, own, measure)) ** 2 - orders[measure] ** 2)
    return at_home * ((1 + community**2) / 2) + at_school * school + at_work * work**2 + outside * community**2, cost


def pull_back(
    orders: Floats, own: float, c: Conduct, contacts: Contacts, by_mixing: Floats, by_cost: float, by_orders: Floats
) -> float:
    """Given the loss's slopes in what `mix` gives, add to its slope in the orders, and return that in caution."""
    (at_home, at_school, at_work, outside), by_own = contacts, 0.0
    by_contacts = (
        np.sum(by_mixing * at_school),
        np.sum(by_mixing * at_work) * 2 * kept(orders, own, WORK),
        np.sum(by_mixing * (at_home + 2 * outside)) * kept(orders, own, COMMUNITY),
    )
    for measure in range(len(UNBIDDEN)):
        price = 2 * by_cost * c.output_costs[measure]
        by_kept = by_contacts[measure] - price * (1 - kept(orders, own, measure))
        by_orders[measure] -= by_kept * (1 - own * UNBIDDEN[measure]) + price * orders[measure]
        by_own -= by_kept * (1 - orders[measure]) * UNBIDDEN[measure]
    return by_own


def shares_of(ages: list[float]) -> Floats:
    return np.divide(ages, sum(ages))


def contact_rates(tables: list[tuple[list[list[float]], list[float]]]) -> Floats:
    """K [setting, age, age]: contacts with each share of the population, so that a place can bring its own ages."""
    by_share = np.array([np.array(contacts) / shares_of(ages) for contacts, ages in tables])
    by_share /= min(by_share.max(), 1)  # β undoes any scale, but would overflow for a tiny one
    return np.asarray((by_share + by_share.transpose(0, 2, 1)) / 2)


def leading_mode(shares: Floats, matrix: Floats) -> tuple[float, Floats]:
    """The largest eigenvalue of diag(shares) · matrix, and its eigenvector scaled to add up to 1."""
    root = np.sqrt(np.maximum(shares, 0))
    values, vectors = np.linalg.eigh(root[:, None] * matrix * root)
    mode = np.abs(root * vectors[:, -1])
    return float(values[-1]), mode / max(mode.sum(), 1e-300)
