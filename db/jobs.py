"""Jobs as clients see them: add, read, list, dismiss."""

from collections.abc import Collection, Sequence
from typing import NamedTuple
from uuid import uuid4

import sqlalchemy as sa

from db.clock import NOW
from db.database import Database
from db.records import JOB_COLUMNS, Job, Order
from db.tables import jobs

ENDED = {"finished": NOW, "updated": NOW, "offered": None, "lease_until": None}
_BY_ID = sa.select(*JOB_COLUMNS).where(jobs.c.id.in_(sa.bindparam("ids", expanding=True)))

Span = tuple[float | None, float | None]


class Filter(NamedTuple):
    owner: str
    statuses: Sequence[str] = ()
    processes: Sequence[str] = ()
    created: Span = (None, None)
    duration: Span = (None, None)
    before: int | None = None  # the cursor: a job's `seq`


def add_job(database: Database, order: Order) -> Job:
    insert = jobs.insert().values(
        id=str(uuid4()), **order._asdict(), status="accepted", message="Queued", created=NOW, updated=NOW, offered=NOW
    )
    with database.write() as connection:
        return Job(*connection.execute(insert.returning(*JOB_COLUMNS)).one())


def get_jobs(database: Database, ids: Collection[str]) -> dict[str, Job]:
    with database.read() as connection:
        return {row[1]: Job(*row) for row in connection.execute(_BY_ID, {"ids": list(ids)})}


def list_jobs(database: Database, wanted: Filter, limit: int) -> list[Job]:
    """Newest first."""
    conditions = [
        jobs.c.owner == wanted.owner,
        *_within(jobs.c.created, wanted.created),
        *_within(sa.func.coalesce(jobs.c.finished, NOW) - jobs.c.started, wanted.duration),
    ]
    if wanted.statuses:
        conditions.append(jobs.c.status.in_(wanted.statuses))
    if wanted.processes:
        conditions.append(jobs.c.process.in_(wanted.processes))
    if wanted.before is not None:
        conditions.append(jobs.c.seq < wanted.before)
    query = sa.select(*JOB_COLUMNS).where(*conditions).order_by(jobs.c.seq.desc()).limit(limit)
    with database.read() as connection:
        return [Job(*row) for row in connection.execute(query)]


def _within(value: sa.ColumnElement[float], span: Span) -> list[sa.ColumnElement[bool]]:
    low, high = span
    return ([] if low is None else [value >= low]) + ([] if high is None else [value <= high])


def cancel_job(database: Database, job_id: str) -> Job | None:
    """End a job, unless it has ended. Its worker finds out when it next renews its lease."""
    update = jobs.update().where(jobs.c.id == job_id, jobs.c.finished.is_(None))
    update = update.values(status="dismissed", message="Cancelled", **ENDED)
    with database.write() as connection:
        row = connection.execute(update.returning(*JOB_COLUMNS)).first()
    return Job(*row) if row else None


def remove_job(database: Database, job_id: str) -> None:
    with database.write() as connection:
        connection.execute(jobs.delete().where(jobs.c.id == job_id, jobs.c.finished.is_not(None)))
