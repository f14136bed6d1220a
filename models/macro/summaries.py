"""What the SIR-macro processes answer."""

from models.framework.results import Summary


class Effects(Summary):
    """A policy against no containment. Unless a field says otherwise, neither vaccine nor cure comes."""

    lives_saved: float
    """Persons, by `totals_week`, on the path where neither vaccine nor cure has arrived."""
    lasting_lives_saved: float
    """The same by the epidemic's end, with no containment after the horizon."""
    expected_lives_saved: float
    """Persons, by the epidemic's end, given the chances that a vaccine or a cure arrives."""
    expected_deaths: float
    """Persons who die under the policy from week 0 to the epidemic's end, given those chances."""
    infections_avoided: float
    """Persons, by `totals_week`."""
    peak_infected_avoided: float
    """How many fewer persons are infected at the peak."""
    peak_fatality_change: float
    """The highest share of cases that end in death, less that without the policy."""
    consumption_trough_change: float
    """The lowest consumption, less that without the policy, as a share of the steady state."""
    hours_trough_change: float
    """The same for hours worked."""
    peak_rate: float
    """The highest containment rate."""
    peak_rate_week: int
    """The week of that rate."""
    lowest_rate: float
    """The lowest containment rate; below 0 it is a subsidy."""


class SirMacroSummary(Effects):
    welfare_gain: float
    """U0 with the policy, less U0 without."""
    consumption_equivalent: float
    """The same gain, as a share of everyone's consumption for ever."""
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


class CommonSummary(Convergence, Effects):
    """Welfare is weighted by population. The table `regions` has each region's own figures."""

    welfare_gain: float
    """Against no containment."""
    welfare_given_up: float
    """Against each region's own optimum."""
    extra_deaths: float
    """Against each region's own optimum."""
    residual: float
    """The largest error in any week's equilibrium conditions."""
