"""When a schedule is next due."""

from datetime import datetime
from zoneinfo import ZoneInfo

from cronsim import CronSim


def next_due(cron: str | None, timezone: str, after: float) -> float | None:
    """As in Debian's cron, a fixed time that daylight saving skips runs at the change, and one that it repeats
    runs once. cronsim does that only for five fields, so it finds the minutes and the seconds are added here.
    Within a repeated hour it can offer that hour's first pass, which is past: skip it."""
    if not cron:
        return None
    start = datetime.fromtimestamp(after - 60, ZoneInfo(timezone))  # this minute may have seconds to come
    seconds = sorted(CronSim(cron, start).seconds)
    minutes = CronSim(" ".join(cron.split()[-5:]), start)
    times = (minute.timestamp() + second for minute in minutes for second in seconds)
    return next((time for time in times if time > after), None)
