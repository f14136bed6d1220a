"""What `sirm-fit` answers."""

from models.framework.results import Summary


class FitSummary(Summary):
    """The table `parameters` has the standard errors and intervals."""

    transmission_rate: float
    """β, a day."""
    recovery_rate: float
    """γ, a day."""
    death_rate: float
    """μ, a day."""
    population: float
    """The effective population."""
    initial_infected: float
    """People infected on the first day."""
    r0: float
    """β / (γ + μ). It follows from γ, which is assumed unless it is fitted."""
    sum_of_squares: float
    """Of the totals' residuals, whichever loss was minimised."""
    intervals: str
    """What the intervals and the band assume."""
    last_day: int
    """The last observed day, counted from the first."""
    last_date: str | None
    """Its date, if the counts have dates."""
    last_susceptible: float
    """People susceptible on that day."""
    last_infected: float
    """People infected on that day."""
    last_recovered: float
    """People recovered by then."""
    last_dead: float
    """People dead by then."""
    last_effective_r: float
    """The people whom each case infects on that day."""
    earlier_cases: float
    """The cases that `wave_only` took off every total; add them to compare with the reported totals."""
    earlier_deaths: float
    """The deaths that it took off."""
    dataset_version: int | None
    """The version of the dataset that was fitted."""
    dataset_region: str | None
    """Its region, if its file named one."""
