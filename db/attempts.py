"""Jobs as workers see them: claim one, keep its lease, finish it.

Each write is conditional on the attempt that was claimed. A worker that lost its lease, or whose job was
cancelled, therefore changes nothing, and a duplicate message finds nothing to claim.
"""

import sqlalchemy as sa

from db.clock import NOW
from db.database import Database
from db.jobs import ENDED
from db.records import Claim
from db.results import StoredResult
from db.tables import jobs, results


def claim_job(database: Database, job_id: str, lease_seconds: float) -> Claim | None:
    update = jobs.update().where(jobs.c.id == job_id, jobs.c.offered.is_not(None))
    update = update.values(
        status="running",
        message="Running",
        attempt=jobs.c.attempt + 1,
        offered=None,
        lease_until=NOW + lease_seconds,
        started=sa.func.coalesce(jobs.c.started, NOW),
        updated=NOW,
    )
    with database.write() as connection:
        row = connection.execute(update.returning(*jobs.c[Claim._fields])).first()
    return Claim(*row) if row else None


def renew_lease(database: Database, claim: Claim, lease_seconds: float, progress: int, message: str) -> bool:
    """False once the job is no longer this worker's."""
    furthest = sa.case((jobs.c.progress > progress, jobs.c.progress), else_=progress)
    update = _held(claim).values(lease_until=NOW + lease_seconds, progress=furthest, message=message, updated=NOW)
    with database.write() as connection:
        return connection.execute(update).rowcount == 1


def finish_job(database: Database, claim: Claim, message: str, result: StoredResult | None) -> bool:
    """Record a success, or with no result a failure. False if the job is no longer this worker's."""
    outcome = {"status": "successful", "progress": 100} if result else {"status": "failed"}
    with database.write() as connection:
        if not connection.execute(_held(claim).values(message=message, **outcome, **ENDED)).rowcount:
            return False
        if result:
            connection.execute(results.insert(), {"job_id": claim.id, **result._asdict()})
    return True


def _held(claim: Claim) -> sa.Update:
    return jobs.update().where(jobs.c.id == claim.id, jobs.c.attempt == claim.attempt, jobs.c.lease_until.is_not(None))
