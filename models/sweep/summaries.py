"""What a sweep answers."""

from models.results import Summary


class SweepSummary(Summary):
    runs: int
    successful: int
    failed: int
    """Runs that failed or were cancelled. Their rows give the reason."""
