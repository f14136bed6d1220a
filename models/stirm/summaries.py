"""What `stirm` answers."""

from models.framework.results import Summary


class StirmSummary(Summary):
    """A reduction is 1 − run / `no_distancing`. Those without a prefix are of `pooled`, as in the paper."""

    peak_reduction: float
    """How much lower the peak is than with no distancing."""
    death_reduction: float
    """The share of deaths spared."""
    case_reduction: float
    """The share of cases spared."""
    peak_delay_days: int
    """How much later the peak comes."""
    two_group_peak_reduction: float
    """The peak's reduction, with the two groups kept apart."""
    two_group_death_reduction: float
    """The share of deaths spared, likewise."""
    two_group_case_reduction: float
    """The share of cases spared, likewise."""
    two_group_peak_delay_days: int
    """The peak's delay, likewise."""
    contact_ratio: float
    """m, as given or as derived from the activities."""
    distanced_transmission_rate: float
    """β1."""
    undistanced_transmission_rate: float
    """β2."""
    lasting_peak_reduction: float
    """The peak's reduction, with the runs continued until the epidemic is over, or to day 7,300."""
    lasting_death_reduction: float
    """The share of deaths spared by then."""
    lasting_case_reduction: float
    """The share of cases spared by then."""
    lasting_two_group_peak_reduction: float
    """The peak's reduction by then, with the two groups kept apart."""
    lasting_two_group_death_reduction: float
    """The share of deaths spared by then, likewise."""
    lasting_two_group_case_reduction: float
    """The share of cases spared by then, likewise."""
