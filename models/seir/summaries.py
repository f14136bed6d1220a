"""What `seir` answers."""

from models.framework.results import Summary


class SeirSummary(Summary):
    """The last scenario against the first. The table `comparison` has every scenario."""

    peak_infected: float
    """The largest share infectious at once, in the last scenario."""
    peak_day: int
    """The day of that peak."""
    final_size: float
    """The share exposed or infected at any time up to the horizon."""
    peak_change: float
    """The relative change in the peak."""
    peak_delay_days: int
    """How much later it comes than in the first scenario."""
    final_size_change: float
    """The relative change in the final size."""
