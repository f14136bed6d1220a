"""From a region's inputs to the parameters of its economy."""

import math

from scipy.optimize import brentq

from models.framework.results import ModelError
from models.macro.contagion import solve_transmission
from models.macro.equations import Economy
from models.macro.equilibrium import Equilibrium
from models.macro.inputs import Calibration

MAX_CONGESTION = 1e6


def calibrate(inputs: Calibration) -> Economy:
    death = inputs.removal * inputs.number("fatality")
    recovery = inputs.removal - death
    discount, treatment = inputs.number("annual_discount") ** (1 / 52), inputs.number("treatment_rate")
    utility = math.log(inputs.number("weekly_income")) - 0.5
    healthy = utility / (1 - discount)
    ill_utility = utility + math.log(inputs.infected_productivity)
    cured = (1 - treatment) * recovery + treatment
    infected = (ill_utility + discount * cured * healthy) / (1 - (1 - treatment) * discount * (1 - inputs.removal))
    economy = Economy(
        *_channels(inputs),
        recovery=recovery,
        death=death,
        congestion=inputs.congestion or 0.0,
        productivity=inputs.infected_productivity,
        discount=discount,
        vaccine=inputs.number("vaccine_rate"),
        treatment=treatment,
        seed=inputs.seed,
        healthy_value=healthy,
        infected_value=infected,
    )
    if inputs.peak_fatality is None:
        return economy
    excess = inputs.removal * inputs.peak_fatality - death
    return economy._replace(congestion=_solve_congestion(economy, excess, inputs.horizon_weeks))


def _channels(inputs: Calibration) -> tuple[float, float, float]:
    if inputs.transmission:
        return inputs.channels(inputs.transmission)
    consumption, work = inputs.statistics.shares if inputs.statistics else inputs.shares or []
    total = solve_transmission(inputs.attack_rate, inputs.removal, inputs.seed, inputs.horizon_weeks)
    return consumption * total, work * total, max(1 - consumption - work, 0) * total


def _solve_congestion(economy: Economy, excess: float, weeks: int) -> float:
    """The κ at which κ I² peaks at `excess`. People fear congestion, so I itself falls as κ rises."""

    def peak(congestion: float) -> float:
        return float(Equilibrium(economy._replace(congestion=congestion), weeks).path.infected.max())

    if excess <= 0 or economy.seed == 0:
        return 0.0
    high = excess / peak(0.0) ** 2
    while high < MAX_CONGESTION and high * peak(high) ** 2 < excess:
        high *= 1.5
    if high >= MAX_CONGESTION:
        raise ModelError("No congestion gives this peak_fatality: too few are ever ill at once. Give congestion.")
    return brentq(lambda congestion: congestion * peak(congestion) ** 2 - excess, 0, high, rtol=1e-12)
