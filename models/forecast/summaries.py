"""What `forecast` answers."""

from typing import Literal

from models.framework.results import Summary


class ForecastSummary(Summary):
    """The table `forecast` has every week and quantile. The figures of a measure that is missing are null."""

    trend: Literal["rising", "falling", "turning", "unclear", "too_few"]
    """Of the cases, or of the deaths if there are none. `turning` means that the outlook goes against the last week."""
    probability_rising: float | None
    """The chance that R is above 1."""
    r: float | None
    """The people whom each case infected over the last week; null if there are almost no cases."""
    r_low: float | None
    """The low end of its 95% interval, which allows for the noise of reporting."""
    r_high: float | None
    """The high end."""
    doubling_days: float | None
    """At that R; negative when the counts are halving."""
    last_date: str
    """The last day of the counts that were used."""
    week_ending: str
    """The Saturday that ends the week of the figures below: the first that lies wholly or almost wholly ahead."""
    cases: float | None = None
    """The median forecast of new cases in that week."""
    cases_low: float | None = None
    """The low end of its 95% interval."""
    cases_high: float | None = None
    """The high end."""
    recent_cases: float | None = None
    """New cases in the last 7 days that can be trusted, without any backlog."""
    deaths: float | None = None
    """The median forecast of deaths in that week."""
    deaths_low: float | None = None
    """The low end of its 95% interval."""
    deaths_high: float | None = None
    """The high end."""
    recent_deaths: float | None = None
    """Deaths in the last 7 days that can be trusted, without any backlog."""
    dataset_version: int | None
    """The version of the dataset that was read."""
    dataset_region: str | None
    """Its region, if its file named one."""
