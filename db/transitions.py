"""Steps that several changes of state share, inside the caller's transaction.

A parent's parts are held back, and offered to the broker a few at a time as workers take them. A large
sweep therefore fills every free slot, yet no other job ever waits behind all of it.
"""

from typing import Any

import sqlalchemy as sa

from db.clock import NOW
from db.records import Offer
from db.tables import jobs
from db.tallies import tally

BACKLOG = 4  # parts of one parent that wait in the broker
ENDED = {"finished": NOW, "updated": NOW, "offered": None, "lease_until": None}
REQUEUED = {"status": "accepted", "updated": NOW, "offered": NOW, "lease_until": None}

_part = jobs.alias("part")
_PARENT = (
    sa.select(jobs.c.id)
    .where(jobs.c.id == sa.select(_part.c.parent_id).where(_part.c.id == sa.bindparam("job")).scalar_subquery())
    .with_for_update(key_share=True)
)
_NEXT = (
    sa.select(jobs.c.id, jobs.c.offered)
    .where(jobs.c.parent_id == sa.bindparam("parent"), jobs.c.status == "accepted")
    .order_by(jobs.c.seq)
    .limit(BACKLOG)
)
_OFFER = jobs.update().where(jobs.c.id.in_(sa.bindparam("ids", expanding=True))).values(offered=NOW)
_COUNT = (
    jobs.update()
    .where(jobs.c.id == sa.bindparam("parent"), jobs.c.finished.is_(None))
    .values(
        parts_ended=jobs.c.parts_ended + 1,
        progress=99 * (jobs.c.parts_ended + 1) // jobs.c.parts,
        message=sa.cast(jobs.c.parts_ended + 1, sa.Text) + " of " + sa.cast(jobs.c.parts, sa.Text) + " parts done",
        offered=sa.case((jobs.c.parts_ended + 1 == jobs.c.parts, NOW)),
        updated=NOW,
    )
    .returning(jobs.c.offered)
)


def lock_parent(connection: sa.Connection, job_id: str) -> str | None:
    """Whoever changes a part locks its parent first, so that none deadlocks with the parent's cancelling."""
    return connection.execute(_PARENT, {"job": job_id}).scalar()


def offer_parts(connection: sa.Connection, parent_id: str) -> list[Offer]:
    held = [part for part, offered in connection.execute(_NEXT, {"parent": parent_id}) if offered is None]
    if held:
        connection.execute(_OFFER, {"ids": held})
    return [Offer(part) for part in held]


def end_job(connection: sa.Connection, job_id: str, condition: Any, **values: Any) -> list[Offer] | None:
    """End a job and its parts, and tell its parent. Returns what to send, or None if the condition fails."""
    parent_id = lock_parent(connection, job_id)
    update = jobs.update().where(jobs.c.id == job_id, jobs.c.finished.is_(None), condition)
    seconds = NOW - sa.func.coalesce(jobs.c.started, NOW)
    update = update.values(**values, **ENDED).returning(jobs.c.process, seconds, jobs.c.parts - jobs.c.parts_ended)
    if (ended := connection.execute(update).first()) is None:
        return None
    process, duration, unfinished_parts = ended
    if unfinished_parts:
        update = jobs.update().where(jobs.c.parent_id == job_id, jobs.c.finished.is_(None))
        connection.execute(update.values(status="dismissed", message="Cancelled with its parent", **ENDED))
    offers = _tell_parent(connection, parent_id, values["status"] == "successful") if parent_id else []
    tally(connection, process, values["status"], duration)  # last: every ending wants this row
    return offers


def _tell_parent(connection: sa.Connection, parent_id: str, succeeded: bool) -> list[Offer]:
    if not succeeded:  # a result with a hole must not be reused
        connection.execute(jobs.update().where(jobs.c.id == parent_id).values(fingerprint=None))
    offered = connection.execute(_COUNT, {"parent": parent_id}).scalar_one()
    return offer_parts(connection, parent_id) if offered is None else [Offer(parent_id)]
