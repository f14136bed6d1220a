"""What the SIR-macro processes answer."""

from models.framework.results import Summary


class SirMacroSummary(Summary):
    welfare_gain: float
    """U0 with the policy, less U0 without."""
    consumption_equivalent: float
    """The same gain, as a share of everyone's consumption for ever."""
    lives_saved: float
    """Persons, by `totals_week`, on the path where neither vaccine nor cure has arrived."""
    peak_rate: float
    """The highest containment rate."""
    peak_rate_week: int
    """The week of that rate."""
    value_of_life: float
    """U × c in the steady state, in the currency of the income."""
    pi1: float
    """π1: transmission in consumption."""
    pi2: float
    """π2: transmission at work."""
    pi3: float
    """π3: all other transmission."""
    congestion: float
    """κ, as given or as solved from the peak fatality."""
    residual: float
    """The largest error in any week's equilibrium conditions."""


class Convergence(Summary):
    converged: bool
    """Always true: a solver that does not converge fails the job."""
    iterations: int
    """The optimiser's steps."""
    projected_gradient: float
    """The largest slope of welfare that the bounds leave open, in the scaled rates."""


class RamseySummary(Convergence, SirMacroSummary):
    welfare_given_up: float
    """U0 lost to `start_week`, `end_week` and `hold_weeks`, against the optimum without them."""


class CommonSummary(Convergence):
    """Welfare is weighted by population. The table `regions` has each region's own figures."""

    welfare_gain: float
    """Against no containment."""
    welfare_given_up: float
    """Against each region's own optimum."""
    lives_saved: float
    """Persons, against no containment."""
    extra_deaths: float
    """Against each region's own optimum."""
    peak_rate: float
    """The highest containment rate."""
    peak_rate_week: int
    """The week of that rate."""
    residual: float
    """The largest error in any week's equilibrium conditions."""
