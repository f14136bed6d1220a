"""Callbacks that are owed, and what came of them.

A job's row keeps its subscriber until the callback for its end is in this table, and one transaction does both.
So however and wherever a job ends, it owes exactly one such callback.
"""

from typing import Any, Literal, NamedTuple
from urllib.parse import urlsplit

import sqlalchemy as sa

from db.clock import NOW
from db.database import Database
from db.tables import callbacks, jobs

BATCH = 200

Event = Literal["inProgress", "success", "failed"]
State = Literal["pending", "delivered", "abandoned"]
EVENTS: dict[str, Event] = {"running": "inProgress", "successful": "success", "failed": "failed", "dismissed": "failed"}


class Callback(NamedTuple):
    job_id: str
    event: Event
    url: str
    job_url: str
    lane: str
    state: State = "pending"
    attempts: int = 0
    due: float | None = None
    tried: float | None = None
    message: str | None = None


_COLUMNS = callbacks.c[Callback._fields]
_SUBSCRIBED = sa.select(jobs.c.id, jobs.c.owner, jobs.c.status, jobs.c.subscriber).where(jobs.c.subscriber.is_not(None))
_STARTED = sa.and_(jobs.c.status == "running", jobs.c.subscriber["inProgressUri"].as_string().is_not(None))
_OWING = _SUBSCRIBED.where(_STARTED | jobs.c.status.in_(["successful", "failed", "dismissed"])).limit(BATCH)


def collect_callbacks(database: Database) -> None:
    """Enter the callbacks of jobs that have started or ended."""
    with database.read() as connection:
        if connection.execute(_OWING).first() is None:
            return
    with database.write() as connection:
        for job in connection.execute(_OWING.with_for_update(skip_locked=True, key_share=True)).all():
            if callback := _owed(*job):
                connection.execute(callbacks.insert().values(callback._asdict() | {"due": NOW}))
            rest = {name: url for name, url in job.subscriber.items() if name != "inProgressUri"}
            update = jobs.update().where(jobs.c.id == job.id)
            connection.execute(update.values(subscriber=rest if job.status == "running" else None))


def _owed(job_id: str, owner: str, status: str, subscriber: dict[str, str]) -> Callback | None:
    if (event := EVENTS.get(status)) and (url := subscriber.get(f"{event}Uri")):
        return Callback(job_id, event, url, f"{subscriber['root']}/jobs/{job_id}", f"{owner} {urlsplit(url).netloc}")
    return None


def list_callbacks(database: Database, job_id: str) -> list[Callback]:
    """With the one that is owed but not yet entered, the job's end last."""
    with database.read() as connection:
        owed = [_owed(*job) for job in connection.execute(_SUBSCRIBED.where(jobs.c.id == job_id))]
        entered = [Callback(*row) for row in connection.execute(sa.select(*_COLUMNS).filter_by(job_id=job_id))]
    found = {callback.event: callback for callback in [*owed, *entered] if callback}
    return sorted(found.values(), key=lambda callback: callback.event != "inProgress")


def due_lanes(database: Database) -> dict[str, int]:
    """How many callbacks are due in each lane, the lane that has waited longest first."""
    query = sa.select(callbacks.c.lane, sa.func.count()).where(callbacks.c.due <= NOW).group_by(callbacks.c.lane)
    with database.read() as connection:
        return dict(connection.execute(query.order_by(sa.func.min(callbacks.c.due))).all())


def claim_callback(database: Database, lane: str, seconds: float) -> Callback | None:
    """It is due again after that many seconds, in case its sender dies."""
    query = sa.select(*_COLUMNS).where(callbacks.c.lane == lane, callbacks.c.due <= NOW).order_by(callbacks.c.due)
    with database.write() as connection:
        if (row := connection.execute(query.limit(1).with_for_update(skip_locked=True)).first()) is None:
            return None
        update = _update(Callback(*row), attempts=row.attempts + 1, due=NOW + seconds, tried=NOW)
        return Callback(*connection.execute(update.returning(*_COLUMNS)).one())


def settle_callback(database: Database, callback: Callback, state: State, message: str, pause: float) -> None:
    """One that stays pending is due after the pause. Nothing changes if another sender has claimed it since."""
    due = NOW + pause if state == "pending" else None
    with database.write() as connection:
        connection.execute(_update(callback, state=state, message=message, due=due))


def _update(callback: Callback, **values: Any) -> sa.Update:
    update = callbacks.update().filter_by(job_id=callback.job_id, event=callback.event, attempts=callback.attempts)
    return update.values(values)
