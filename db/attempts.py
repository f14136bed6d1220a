"""Jobs as workers see them: claim one, keep its lease, finish it.

Each write is conditional on the attempt that was claimed. A worker that lost its lease, or whose job was
cancelled, therefore changes nothing, and a duplicate message finds nothing to claim.
"""

import sqlalchemy as sa

from db.clock import NOW
from db.database import Database
from db.records import Claim, Offer
from db.results import StoredResult, add_result, delete_jobs
from db.tables import jobs
from db.transitions import REQUEUED, end_job, lock_parent, offer_parts

_CLAIM = (
    jobs.update()
    .where(jobs.c.id == sa.bindparam("job"), jobs.c.offered.is_not(None))
    .values(
        status="running",
        message="Running",
        attempt=jobs.c.attempt + 1,
        offered=None,
        lease_until=NOW + sa.bindparam("lease"),
        started=sa.func.coalesce(jobs.c.started, NOW),
        updated=NOW,
    )
    .returning(*jobs.c[Claim._fields])
)


def claim_job(database: Database, job_id: str, lease_seconds: float) -> tuple[Claim | None, list[Offer]]:
    with database.write() as connection:
        parent_id = lock_parent(connection, job_id)
        row = connection.execute(_CLAIM, {"job": job_id, "lease": lease_seconds}).first()
        if row is None:
            return None, []
        return Claim(*row), offer_parts(connection, parent_id) if parent_id else []


def renew_lease(database: Database, claim: Claim, lease_seconds: float, progress: int, message: str) -> bool:
    """False once the job is no longer this worker's."""
    furthest = sa.case((jobs.c.progress > progress, jobs.c.progress), else_=progress)
    update = jobs.update().where(jobs.c.id == claim.id, is_held(claim))
    update = update.values(lease_until=NOW + lease_seconds, progress=furthest, message=message, updated=NOW)
    with database.write() as connection:
        return connection.execute(update).rowcount == 1


def finish_job(
    database: Database, claim: Claim, message: str, result: StoredResult | None, keep_parts: bool = True
) -> list[Offer] | None:
    """Record a success, or with no result a failure. None if the job is no longer this worker's."""
    outcome = {"status": "successful", "progress": 100} if result else {"status": "failed"}
    if result:
        database.require_room(len(result.body))
    with database.write() as connection:
        offers = end_job(connection, claim.id, is_held(claim), message=message, **outcome)
        if offers is not None and result:
            add_result(connection, claim.id, claim.owner, result)
            if claim.parts and not keep_parts:
                delete_jobs(connection, jobs.c.parent_id == claim.id)
    return offers


def postpone_job(database: Database, claim: Claim) -> None:
    """Queue it again without counting a loss: a full disk is not the job's fault."""
    update = jobs.update().where(jobs.c.id == claim.id, is_held(claim))
    update = update.values(message="Queued again: the database's disk is full", **REQUEUED)
    database.make_room(lambda connection: connection.execute(update))


def is_held(claim: Claim) -> sa.ColumnElement[bool]:
    return sa.and_(jobs.c.attempt == claim.attempt, jobs.c.lease_until.is_not(None))
