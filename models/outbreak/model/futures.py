"""The epidemics that might be the true one: a fixed set of draws, the same in every run, from which bands are read."""

import math
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from models.forecast.model.method import QUANTILES
from models.forecast.model.scores import MEDIAN
from models.numerics.arrays import Floats
from models.outbreak.model import counts, past
from models.outbreak.model import equations as eq
from models.outbreak.model.counts import AHEAD
from models.outbreak.model.kernels import Calendar, advance
from models.outbreak.model.mixing import NONE
from models.outbreak.model.start import Estimate, Start, has_scale
from models.outbreak.model.system import Model

COUNT = 41
DRAWS = ndtri((np.arange(COUNT)[:, None] * [1, 11, 17, 6] % COUNT + 0.5) / COUNT)  # a lattice, to cover them evenly
SPREADS = 0.08, 0.25, 4.0  # judgement: of ln R0, of ln severity, and of the vaccine's date in weeks
LEANING = 0.75  # how far the middle of the draws lies from the model's deaths towards the forecast's
FURTHEST = 20.0  # times the infected, or a share of them, that a draw can have
MEMORY = 26  # weeks, over which transmission forgets where it had drifted


class Doubts(NamedTuple):
    """Of a start from counts, as standard deviations of logarithms."""

    level: float  # of the infected and the ill, as a multiple of the doubt in the forecast
    transmission: float  # today
    drift: float  # of transmission, in a week


TUNED = Doubts(level=0.6, transmission=0.1, drift=0.14)  # on nine Brazilian states; see docs/validation.md


class Future(NamedTuple):
    model: Model  # for its rates, which the futures of a start from counts share
    first: Floats
    calendar: Calendar

    def run(self, measures: Floats) -> Floats:
        """States [day, place], in persons."""
        model, orders = self.model, np.vstack([measures, NONE])
        return advance(self.first, orders, self.calendar, model.conduct, model.rates) * model.inputs.people


def futures(start: Start, doubts: Doubts = TUNED) -> list[Future]:
    model, found, now = start.model, start.estimate, start.now
    transmissions, severities, delays = (DRAWS[:, :3] * SPREADS * [1, 1, model.inputs.awaits_vaccine]).T
    if found is None or now is None:
        varied = map(model.varied, np.exp(transmissions), np.exp(severities), delays)
        return [Future(each, each.first, each.calendar) for each in varied]
    drifts = np.exp(doubts.transmission * DRAWS[:, :1] + doubts.drift * _walks(len(model.calendar.period)))
    severities = np.minimum(np.exp(severities), 1 / max(*model.rates.fatality, *model.rates.care, 1e-9))
    levels = np.exp(doubts.level * found.doubt * DRAWS[:, 3])
    if has_scale(model, found.forecasts):
        month = unchanging(model, AHEAD)
        drawn = [_future(found, month, *each) for each in zip(levels, drifts, severities, strict=True)]
        deaths = [each.run(now)[-1, eq.DEATHS] for each in (Future(model, model.first, month), *drawn)]
        levels *= _corrections(found, max(deaths[0], 0), np.maximum(deaths[1:], 0))
    calendars = [replace(model, vaccine_delay=delay).calendar if delay else model.calendar for delay in delays]
    return [_future(found, *each) for each in zip(calendars, levels, drifts, severities, strict=True)]


def _future(found: Estimate, calendar: Calendar, level: float, drift: Floats, severity: float) -> Future:
    model = found.model
    first = past.rescaled(model.first, min(max(level, 1 / FURTHEST), FURTHEST))
    if found.patients_known:
        first[eq.PATIENTS] = model.first[eq.PATIENTS]
    transmission = calendar.transmission * drift[: len(calendar.period)]
    fastest = model.r0 * model.rates.recovery * transmission.max() / max(model.beta, 1e-300)
    steps = max(calendar.steps, math.ceil(fastest / 1.5))
    return Future(
        model, first, calendar._replace(transmission=transmission, severity=calendar.severity * severity, steps=steps)
    )


def _corrections(found: Estimate, expected: float, drawn: Floats) -> Floats:
    """The factors that give the draws' deaths in four weeks the forecast's spread, and keep their order."""
    forecast = np.log1p(counts.coming(found.forecasts, "deaths"))
    leaning = LEANING * found.trust * (found.guide != "admissions")  # its deaths know nothing of admissions
    middle = leaning * forecast[MEDIAN] + (1 - leaning) * np.log1p(expected)
    wanted = middle + np.interp((drawn.argsort().argsort() + 0.5) / COUNT, QUANTILES, forecast - forecast[MEDIAN])
    return np.asarray((np.expm1(wanted).clip(0) + 0.1) / (drawn + 0.1))


def unchanging(model: Model, days: int) -> Calendar:
    """The coming days as a forecast sees them, with one set of measures and no variant gaining ground."""
    calendar = model.calendar_from(0, np.zeros(days, np.int64), model.covered_already)
    return calendar._replace(
        transmission=np.full(days, calendar.transmission[0]),
        severity=np.full(days, calendar.severity[0]),
        escaped=np.zeros(days),
    )


def _walks(days: int) -> Floats:
    """[draw, day], from 0 in weekly steps of standard deviation 1. Half mirror the others, and one stays still."""
    steps = np.random.default_rng(0).standard_normal((days // 7, COUNT // 2))
    steps = np.pad(steps / np.sqrt((steps**2).mean(axis=1, keepdims=True)), ((1, 0), (0, 0)))
    weekly = np.array([*accumulate(steps, lambda walk, step: walk * (1 - 1 / MEMORY) + step)]).T
    walks = np.array([np.interp(np.arange(days) / 7, np.arange(len(steps)), each) for each in weekly])
    return np.vstack([walks, np.zeros(days), -walks[::-1]])
