"""What the pulse processes answer."""

from models.framework.results import Summary


class SeirsSolowSummary(Summary):
    objective: float
    """health_weight × burden_change − output_change. Below zero beats doing nothing."""
    burden_change: float
    """The relative change in the chosen burden: over the horizon, or with `aftermath` to the epidemic's end."""
    output_change: float
    """The relative change in output over the horizon."""
    annual_output_change: float
    """The same change, as a share of one 360-day year's output."""
    lasting_burden_change: float
    """The relative change in the burden when both runs go on, with nobody isolated, until the epidemic is over."""
    lasting_days: int | None
    """With waning, births or natural deaths it need never be over, and the lasting figures cover so many days."""
    lasting_spared: float
    """The lasting fall in the burden, as a share of the population."""
    lasting_spared_persons: float | None
    """The same in people, given `population` or a fit."""
    lasting_objective: float
    """The objective, with the lasting change in the burden."""
    lasting_peak: float
    """The largest share infected at once under the policy, after the horizon too."""


class SearchSummary(SeirsSolowSummary):
    start: int | None
    """The best pulse's first day; null when no pulse beats doing nothing."""
    duration: int
    """Its length in days; 0 when there is no pulse."""
    intensity: float
    """The share it isolates; 0 when there is no pulse."""
    start_date: str | None
    """With the input `start_date`, or a fit to dated counts, the first day of isolation."""
    end_date: str | None
    """Its last day."""
    feasible: bool
    """False if no pulse meets the constraints; the pulse is then only the nearest."""
    lasting_feasible: bool
    """Whether the constraints hold after the horizon too."""
    candidates: int
    """The pulses tried."""
