"""What `seir` answers."""

from models.results import Summary


class SeirSummary(Summary):
    """The last scenario against the first. The table `comparison` has every scenario."""

    peak_infected: float
    peak_day: int
    final_size: float
    """The share exposed or infected at any time up to the horizon."""
    peak_change: float
    """The relative change in the peak."""
    peak_delay_days: int
    final_size_change: float
    """The relative change in the final size."""
