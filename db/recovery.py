"""Find the jobs whose worker or message was lost."""

import sqlalchemy as sa

from db.clock import NOW
from db.database import Database
from db.records import Offer
from db.tables import jobs
from db.tallies import tally
from db.transitions import REQUEUED, end_job, lock_parent

_EXPIRED = jobs.c.lease_until < NOW


def reclaim_jobs(database: Database, max_attempts: int) -> list[Offer]:
    """Queue again each job whose lease has run out, or fail it at the cap."""
    with database.read() as connection:
        expired = connection.execute(sa.select(jobs.c.id, jobs.c.losses).where(_EXPIRED)).all()
    offers = []
    for job_id, losses in expired:
        with database.write() as connection:
            if losses + 1 < max_attempts:
                offers += _requeue(connection, job_id)
            else:
                reason = f"The job lost its worker {losses + 1} times, the most allowed. It may be what kills them."
                offers += end_job(connection, job_id, _EXPIRED, status="failed", message=reason) or []
    return offers


def _requeue(connection: sa.Connection, job_id: str) -> list[Offer]:
    lock_parent(connection, job_id)
    update = jobs.update().where(jobs.c.id == job_id, _EXPIRED)
    update = update.values(message="Queued again: its worker was lost", losses=jobs.c.losses + 1, **REQUEUED)
    if (process := connection.execute(update.returning(jobs.c.process)).scalar()) is None:
        return []
    tally(connection, process, "retried", 0)
    return [Offer(job_id)]


def list_offers(database: Database, older_than: float) -> list[tuple[Offer, bool]]:
    """Every job that waits for a worker, the longest first, and whether it has waited that many seconds."""
    query = sa.select(jobs.c.offered < NOW - older_than, jobs.c.id).where(jobs.c.offered.is_not(None))
    with database.read() as connection:
        return [(Offer(job), bool(stale)) for stale, job in connection.execute(query.order_by(jobs.c.offered))]


def renew_offers(database: Database, ids: list[str], older_than: float) -> set[str]:
    """The ones that this sweeper, and no other, is to send again."""
    stale = sa.select(jobs.c.id).where(jobs.c.id.in_(ids), jobs.c.offered < NOW - older_than)
    update = jobs.update().where(jobs.c.id.in_(stale.with_for_update(skip_locked=True, key_share=True)))
    with database.write() as connection:
        return set(connection.execute(update.values(offered=NOW).returning(jobs.c.id)).scalars())
