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
    herd_immunity_day: int | None
    """The first day on which so few are susceptible that infections fall without interventions; null if that is not
    by the horizon."""
    lasting_peak_infected: float
    """The peak, with the run continued past the horizon until the epidemic is over, or to day 7,300."""
    lasting_peak_day: int
    """The day of that peak."""
    lasting_final_size: float
    """The share ever exposed or infected, likewise."""
    lasting_peak_change: float
    """The relative change in the peak, with both scenarios continued."""
    lasting_final_size_change: float
    """The relative change in the final size, likewise."""
