"""Counts for the metrics. They are kept apart from the jobs, so that removing jobs does not lower them."""

from bisect import bisect_left
from typing import NamedTuple

import sqlalchemy as sa

from db.clock import NOW
from db.database import Database
from db.tables import jobs, tallies

BUCKETS = (0.01, 0.05, 0.25, 1, 5, 30, 120, 600, float("inf"))  # seconds; stored by position

_ADD = sa.text(
    "INSERT INTO tallies (process, event, bucket, jobs, seconds) VALUES (:process, :event, :bucket, 1, :seconds) "
    "ON CONFLICT (process, event, bucket) "
    "DO UPDATE SET jobs = tallies.jobs + 1, seconds = tallies.seconds + excluded.seconds"
)


class Tally(NamedTuple):
    process: str
    event: str
    bucket: int
    jobs: int
    seconds: float


class Load(NamedTuple):
    queued: int
    oldest_seconds: float
    running: int


def tally(connection: sa.Connection, process: str, event: str, seconds: float) -> None:
    values = {"process": process, "event": event, "bucket": bisect_left(BUCKETS, seconds), "seconds": seconds}
    connection.execute(_ADD, values)


def read_tallies(database: Database) -> list[Tally]:
    with database.read() as connection:
        return [Tally(*row) for row in connection.execute(sa.select(tallies).order_by(*tallies.primary_key))]


def read_load(database: Database) -> Load:
    """Queued jobs include the parts that a parent still holds back."""
    waiting = sa.select(sa.func.count(), NOW - sa.func.min(jobs.c.updated)).where(jobs.c.offered.is_not(None))
    parents = sa.select(jobs.c.parent_id).where(sa.or_(jobs.c.offered.is_not(None), jobs.c.lease_until.is_not(None)))
    held = sa.select(sa.func.count()).where(
        jobs.c.parent_id.in_(parents.correlate(None)), jobs.c.status == "accepted", jobs.c.offered.is_(None)
    )
    running = sa.select(sa.func.count()).where(jobs.c.lease_until.is_not(None))
    with database.read() as connection:
        offered, age = connection.execute(waiting).one()
        held_back, leased = (connection.execute(query).scalar_one() for query in (held, running))
    return Load(offered + held_back, age or 0, leased)
