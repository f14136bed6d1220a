"""What `sirm-fit` answers."""

from models.results import Summary


class FitSummary(Summary):
    """The table `parameters` has the standard errors and intervals."""

    transmission_rate: float
    recovery_rate: float
    death_rate: float
    population: float
    """The effective population."""
    initial_infected: float
    r0: float
    """β / (γ + μ)."""
    sum_of_squares: float
    """Of the totals' residuals, whichever loss was minimised."""
    intervals: str
    """What the intervals and the band assume."""
    last_day: int
    """The last observed day, counted from the first. The `last_*` figures are the fitted state then, in persons."""
    last_date: str | None
    last_susceptible: float
    last_infected: float
    last_recovered: float
    last_dead: float
    dataset_version: int | None
