"""The equilibrium by Newton's method, and the exact gradient of welfare, both linear in the horizon.

The unknowns are two numbers a week. Given them, people follow forwards and values backwards, exactly.
The stacked Jacobian is block-tridiagonal, so one backward sweep eliminates it week by week.
"""

from typing import Any

import numpy as np

from models.macro.model import equations as eq
from models.macro.model.equations import Economy, Triple, Week
from models.numerics.arrays import Floats
from models.numerics.compiler import inline, kernel
from models.numerics.vectors import load, store

# Columns of a path, which has a row a week and one more for the horizon.
PEOPLE, VALUES, WEEK, ERRORS, PATH_WIDTH = 0, 3, 6, 14, 16

# A week's block has the derivatives of next week's people, this week's choice and this week's values. Its columns are
# the choice, and the givens: this week's people, the part of next week's values that its people do not explain, the
# rate and the errors.
NEXT_ROW, CHOICE_ROW, VALUES_ROW, EQUATIONS = 0, 3, 5, 8
CHOICE, NOW, AHEAD, RATE, CONSTANT, WIDTH = 0, 2, 5, 8, 9, 10
BLOCK = EQUATIONS * WIDTH

TOLERANCE = 1e-12
NEARLY = 1e-8  # a step from so small an error leaves the derivatives as they were, to as many digits
MAX_NEWTON_STEPS = 60
_UNITS = np.eye(WIDTH)


def _triple(row: Floats, first: int) -> Triple:
    return row[first], row[first + 1], row[first + 2]


def _week(row: Floats) -> Week:
    return Week(*_triple(row, WEEK), *_triple(row, WEEK + 3), row[WEEK + 6], row[WEEK + 7])


def _unit(column: int) -> Any:
    """A vector of slopes, which the equations' derivatives take in place of one."""
    return load(_UNITS, column * WIDTH, WIDTH)


def _value_ahead(later: Floats, k: int, dnext: Triple) -> Any:
    """Next week's value follows next week's people, as that week's block says."""
    return _unit(AHEAD + k) + _apply(later, VALUES_ROW + k, NOW, dnext)


def _linearise(
    row: Floats, ahead: Triple, rebate: float, rate: float, p: Economy, later: Floats, block: Floats
) -> None:
    """Fill a week's block, with its choice solved for so that the errors vanish."""
    people, w = _triple(row, PEOPLE), _week(row)
    dpeople, dchoice = (_unit(NOW), _unit(NOW + 1), _unit(NOW + 2)), (_unit(CHOICE), _unit(CHOICE + 1))
    dw = eq.week_slope(people[1], rate, w, dpeople[1], dchoice, _unit(RATE), p)
    dnext = eq.next_people_slope(people, w, dpeople, dw, p)
    dahead = _value_ahead(later, 0, dnext), _value_ahead(later, 1, dnext), _value_ahead(later, 2, dnext)
    work, budget = eq.errors_slope((people, ahead, rebate, rate, w), (dpeople, dahead, dchoice[1], _unit(RATE), dw), p)
    first, second = work + row[ERRORS] * _unit(CONSTANT), budget + row[ERRORS + 1] * _unit(CONSTANT)
    determinant = first[CHOICE] * second[CHOICE + 1] - first[CHOICE + 1] * second[CHOICE]
    solved = (
        (first[CHOICE + 1] * second - second[CHOICE + 1] * first) / determinant,
        (second[CHOICE] * first - first[CHOICE] * second) / determinant,
    )
    store(block, 0, (*_chosen(dnext, solved), *solved, *_chosen(eq.values_slope(ahead, w, dahead, dw, p), solved)))


def _chosen(rows: Any, choice: Any) -> Any:
    """Three rows, with the choice put in."""
    a, b, c = rows
    return (
        a + a[CHOICE] * choice[0] + a[CHOICE + 1] * choice[1],
        b + b[CHOICE] * choice[0] + b[CHOICE + 1] * choice[1],
        c + c[CHOICE] * choice[0] + c[CHOICE + 1] * choice[1],
    )


def _apply(block: Floats, row: int, first: int, given: Triple) -> Any:
    at = row * WIDTH + first
    return block[at] * given[0] + block[at + 1] * given[1] + block[at + 2] * given[2]


inline(eq.safe_hours, eq.week, eq.next_people, eq.utility_gap, eq.infection_cost, eq.values, eq.errors)
inline(eq.first_people, eq.spared, eq.overwork, eq.lesser)
inline(eq.week_slope, eq.next_people_slope, eq.values_slope, eq.errors_slope)
inline(_triple, _week, _unit, _value_ahead, _linearise, _chosen, _apply, _nrt=False)


@kernel()
def trace(choices: Floats, rates: Floats, p: Economy, path: Floats) -> float:
    """Fill the path that follows from the choices. Return the errors' norm; infinity if it is impossible."""
    people = eq.first_people(p)
    for t in range(len(rates)):
        w = eq.week(people[1], (choices[t, 0], choices[t, 1]), rates[t], p)
        if not (w.cs > 0 and w.risk <= 1 and p.recovery + w.death <= 1):
            return np.inf
        path[t, PEOPLE], path[t, PEOPLE + 1], path[t, PEOPLE + 2] = people
        for j in range(len(w)):
            path[t, WEEK + j] = w[j]
        people = eq.next_people(people, w, p)
    path[-1, PEOPLE], path[-1, PEOPLE + 1], path[-1, PEOPLE + 2] = people
    ahead, total = (0.0, 0.0, 0.0), 0.0
    for t in range(len(rates) - 1, -1, -1):
        row = path[t]
        w = _week(row)
        row[ERRORS], row[ERRORS + 1] = eq.errors(_triple(row, PEOPLE), ahead, choices[t, 1], rates[t], w, p)
        total += row[ERRORS] ** 2 + row[ERRORS + 1] ** 2
        ahead = eq.values(ahead, w, p)
        row[VALUES], row[VALUES + 1], row[VALUES + 2] = ahead
    return float(np.sqrt(total))


@kernel()
def factor(choices: Floats, rates: Floats, p: Economy, path: Floats, blocks: Floats) -> None:
    """Linearise and eliminate each week, from the last to the first."""
    for t in range(len(rates) - 1, -1, -1):
        _linearise(path[t], _triple(path[t + 1], VALUES), choices[t, 1], rates[t], p, blocks[t + 1], blocks[t])


@kernel()
def respond(blocks: Floats, drates: Floats, correct: float) -> Floats:
    """The change in the choices that answers a change in the rates, and removes `correct` of the errors."""
    weeks = len(drates)
    dchoices, free = np.empty((weeks, 2)), np.zeros((weeks + 1, 3))
    for t in range(weeks - 1, -1, -1):
        for k in range(3):
            free[t, k] = _forced(blocks[t], VALUES_ROW + k, _triple(free[t + 1], 0), drates[t], correct)
    dpeople, solved = (0.0, 0.0, 0.0), np.empty(VALUES_ROW)
    for t in range(weeks):
        for k in range(VALUES_ROW):
            forced = _forced(blocks[t], k, _triple(free[t + 1], 0), drates[t], correct)
            solved[k] = forced + _apply(blocks[t], k, NOW, dpeople)
        dpeople = _triple(solved, NEXT_ROW)
        dchoices[t, 0], dchoices[t, 1] = solved[CHOICE_ROW], solved[CHOICE_ROW + 1]
    return dchoices


def _forced(block: Floats, row: int, ahead: Triple, drate: float, correct: float) -> float:
    at = row * WIDTH
    return float(_apply(block, row, AHEAD, ahead) + block[at + RATE] * drate + block[at + CONSTANT] * correct)


inline(_forced)


@kernel()
def gradient(blocks: Floats, people: Triple) -> Floats:
    """dU0/dμ_t for every week: the backward recursion of the values, transposed."""
    slopes, weights = np.empty(len(blocks) - 1), people
    for t in range(len(slopes)):
        slopes[t] = _weigh(blocks[t], RATE, weights)
        b = blocks[t]
        weights = _weigh(b, AHEAD, weights), _weigh(b, AHEAD + 1, weights), _weigh(b, AHEAD + 2, weights)
    return slopes


def _weigh(block: Floats, column: int, weights: Triple) -> float:
    at = VALUES_ROW * WIDTH + column
    return float(block[at] * weights[0] + block[at + WIDTH] * weights[1] + block[at + 2 * WIDTH] * weights[2])


inline(_weigh)


@kernel()
def newton(guess: Floats, rates: Floats, p: Economy, path: Floats, blocks: Floats) -> tuple[Floats, float]:
    """Damped Newton steps from the guess: the choices and their errors' norm, with `path` and `blocks` at them."""
    choices, error, still = guess, trace(guess, rates, p, path), np.zeros(len(rates))
    for _ in range(MAX_NEWTON_STEPS):
        if not error < np.inf:
            break
        factor(choices, rates, p, path, blocks)
        if error < TOLERANCE:
            break
        step, length, trial_error = respond(blocks, still, 1.0), 2.0, np.inf
        while not trial_error < error:
            length /= 2
            if length < 1e-3:
                return choices, trace(choices, rates, p, path)
            trial_error = trace(choices + length * step, rates, p, path)
        choices, before, error = choices + length * step, error, trial_error
        if error < TOLERANCE and before < NEARLY:
            break
    return choices, error


@kernel()
def expected_deaths(infected: Floats, p: Economy) -> float:
    """The mean over the weeks in which a vaccine and a cure may come, given the infected while neither has.

    A cure ends all dying. A vaccine ends infection, and those already ill go on to recover or die.
    """
    total, neither = 0.0, 1.0
    for t in range(len(infected)):
        ill, chance = infected[t], neither * (1 - p.treatment)
        total += chance * (p.death + p.congestion * ill * ill) * ill
        neither, chance = chance * (1 - p.vaccine), chance * p.vaccine
        while chance * ill > 1e-15:
            ill *= 1 - p.recovery - p.death - p.congestion * ill * ill
            chance *= 1 - p.treatment
            total += chance * (p.death + p.congestion * ill * ill) * ill
    return total


@kernel()
def run_heedless(people: Triple, p: Economy, weeks: int) -> Floats:
    """The infected, if everyone behaves as before the epidemic, until it has died out or for `weeks`."""
    infected, transmission = np.empty(weeks), p.by_consumption + p.by_work + p.by_chance
    for t in range(weeks):
        s, i, _ = people
        if i < 1e-12 and s * transmission < p.recovery + p.death:
            return infected[:t]
        infected[t], death = i, min(p.death + p.congestion * i * i, 1 - p.recovery)
        people = eq.next_people(people, Week(1.0, 1.0, 1.0, 1.0, 1.0, 1.0, min(transmission * i, 1.0), death), p)
    return infected
