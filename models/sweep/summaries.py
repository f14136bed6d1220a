"""What a sweep answers."""

from models.framework.results import Summary


class SweepSummary(Summary):
    runs: int
    """The runs in all."""
    successful: int
    """Runs that gave a result."""
    failed: int
    """Runs that failed or were cancelled. Their rows give the reason."""
