"""What `stirm` answers."""

from models.results import Summary


class StirmSummary(Summary):
    """A reduction is 1 − run / `no_distancing`. Those without a prefix are of `pooled`, as in the paper."""

    peak_reduction: float
    death_reduction: float
    case_reduction: float
    peak_delay_days: int
    two_group_peak_reduction: float
    two_group_death_reduction: float
    two_group_case_reduction: float
    two_group_peak_delay_days: int
    contact_ratio: float
    """m, as given or as derived from the activities."""
    distanced_transmission_rate: float
    """β1."""
    undistanced_transmission_rate: float
    """β2."""
