"""What `plan` answers."""

from models.outbreak.summaries import OutbreakSummary


class PlanSummary(OutbreakSummary):
    """The figures of the best plan, which is the scenario `policy`. The table `measures` has every period."""

    school: float
    """The cut in school attendance, in the first period."""
    work: float
    """The cut at workplaces, in the first period."""
    community: float
    """The cut in the community, in the first period."""
    until_week: int
    """The week in which the first period ends, and the plan should be made again."""
    until_date: str | None
    """Its date, if day 0 has one."""
    feasible: bool
    """False if no plan was found within the limits; this one is then only the nearest."""
    iterations: int
    """The optimiser's steps from the start that did best."""
