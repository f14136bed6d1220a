"""What the pulse processes answer."""

from models.framework.results import Summary


class SeirsSolowSummary(Summary):
    objective: float
    """health_weight × burden_change − output_change. Below zero beats doing nothing."""
    burden_change: float
    """The relative change in the chosen burden."""
    output_change: float
    """The relative change in output over the horizon."""
    annual_output_change: float
    """The same change, as a share of one 360-day year's output."""


class SearchSummary(SeirsSolowSummary):
    start: int | None
    """The best pulse's first day; null when no pulse beats doing nothing."""
    duration: int
    """Its length in days; 0 when there is no pulse."""
    intensity: float
    """The share it isolates; 0 when there is no pulse."""
    start_date: str | None
    """With a fit to dated counts, the first day of isolation."""
    end_date: str | None
    """Its last day."""
    feasible: bool
    """False if no pulse meets the constraints; the pulse is then only the nearest."""
    candidates: int
    """The pulses tried."""
