"""When a schedule is next due."""

from datetime import datetime
from zoneinfo import ZoneInfo

from cronsim import CronSim


def next_due(cron: str | None, timezone: str, after: float) -> float | None:
    """As in Debian's cron, a fixed time that daylight saving skips runs at the change, and one that it repeats
    runs once. Within a repeated hour cronsim can offer that hour's first pass, which is past: skip it."""
    if not cron:
        return None
    times = (moment.timestamp() for moment in CronSim(cron, datetime.fromtimestamp(after, ZoneInfo(timezone))))
    return next((time for time in times if time > after), None)
