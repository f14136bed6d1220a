"""Split a job into parts, and read what came of them."""

from collections.abc import Iterator, Sequence
from typing import Any
from uuid import uuid4

import sqlalchemy as sa

from db.attempts import is_held
from db.clock import NOW
from db.database import Database
from db.records import Claim, Offer, Status
from db.results import StoredResult, get_result
from db.tables import jobs
from db.transitions import offer_parts


def split_job(database: Database, claim: Claim, parts: Sequence[tuple[str, dict[str, Any]]]) -> list[Offer] | None:
    """Store the parts and give up the lease: the parent holds no worker while it waits. None if it was lost."""
    waiting = jobs.update().where(jobs.c.id == claim.id, is_held(claim))
    waiting = waiting.values(lease_until=None, parts=len(parts), message=f"0 of {len(parts)} parts done", updated=NOW)
    insert = jobs.insert().values(
        owner=claim.owner, parent_id=claim.id, status="accepted", message="Queued", created=NOW, updated=NOW
    )
    rows = [{"id": str(uuid4()), "process": process, "inputs": inputs} for process, inputs in parts]
    with database.write() as connection:
        if not connection.execute(waiting).rowcount:
            return None
        connection.execute(insert, rows)
        return offer_parts(connection, claim.id)


def read_parts(database: Database, parent_id: str) -> Iterator[tuple[str, Status, str, StoredResult | None]]:
    """Each part's id, status, message and result, in order, one result in memory at a time."""
    query = sa.select(jobs.c.id, jobs.c.status, jobs.c.message).where(jobs.c.parent_id == parent_id)
    with database.read() as connection:
        rows = connection.execute(query.order_by(jobs.c.seq)).all()
    for job_id, status, message in rows:
        yield job_id, status, message, get_result(database, job_id)
