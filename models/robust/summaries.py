"""What the robust search, and each of its chunks, answers."""

from models.pulse.summaries import SearchSummary
from models.results import Summary


class RobustSummary(SearchSummary):
    """The objective and the changes are means over the draws. `nominal_*` is the best pulse for the given inputs."""

    samples: int
    share_beating_nothing: float
    """The share of draws in which the pulse beats doing nothing."""
    worst_regret: float
    """Its largest shortfall from a draw's own best objective."""
    nominal_start: int | None
    nominal_duration: int
    nominal_intensity: float
    nominal_objective: float
    nominal_share_beating_nothing: float
    nominal_worst_regret: float


class ChunkSummary(Summary):
    """Arrays are float64 in base 64, with one value a pulse and a last for doing nothing."""

    merit: str
    """The sum of the objectives, or the largest regret."""
    violation: str | None
    best: list[float]
    """Each draw's own best objective."""
