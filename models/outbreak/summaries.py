"""What `outbreak` answers."""

from models.framework.results import Summary


class OutbreakSummary(Summary):
    """The figures of the scenario `policy`, over `weeks` and the two years after. Each scenario has its own."""

    loss: float
    """Output, learning and life-years lost, in years of the place's output. Lower is better."""
    deaths: float
    """Everyone who dies after day 0, or is bound to when the run ends."""
    life_years_lost: float
    """By those who are infected after day 0, or die for want of a bed."""
    infections: float
    """After day 0."""
    peak_icu: float
    """The most patients who need intensive care at once."""
    output_lost: float
    """To the measures and to sickness, in years of the place's output."""
    learning_lost: float
    """The worth of the schooling that is lost, in years of the place's output."""
    output_lost_money: float
    """The output lost, in the currency."""
    school_weeks_lost: float
    """The weeks of school that the average pupil misses."""
    peak_icu_day: int
    """The day of the peak in intensive care."""
    days_over_icu_capacity: int
    """The days on which some patients have no bed."""
    reproduction_number: float
    """The people whom one case infects on day 0, under the first period's measures."""
    lives_saved: float
    """Against no measures; negative if more die."""
    lives_saved_against_now: float | None
    """Against carrying on as now, if `measures_now` or `observed` is given."""
    icu_beds: float
    """The beds that were assumed."""
    currency: str
    """Of the money figures."""
    start_date: str | None
    """The date of day 0, if it has one."""
