"""Whose turn it is. A message is only a ticket: the slot that takes one claims the job that is fairest to run."""

import sqlalchemy as sa

from db.attempts import claim_job
from db.database import Database
from db.records import Claim, Offer
from db.tables import jobs

_WAITS = jobs.c.offered.is_not(None)

# One step through an index for each owner, where DISTINCT would read every waiting job.
_first_owner = sa.select(jobs.c.owner).where(_WAITS).order_by(jobs.c.owner).limit(1)
_owners = sa.select(_first_owner.scalar_subquery().label("owner")).cte("owners", recursive=True)
_next_owner = _first_owner.where(jobs.c.owner > _owners.c.owner).correlate(_owners).scalar_subquery()
_owners = _owners.union_all(sa.select(_next_owner).where(_owners.c.owner.is_not(None)))

_own = jobs.c.owner == _owners.c.owner
_leases = sa.select(jobs.c.owner).where(jobs.c.lease_until.is_not(None)).cte("leases").prefix_with("MATERIALIZED")
_slots = sa.select(sa.func.count()).where(_leases.c.owner == _owners.c.owner).scalar_subquery()
_served = sa.select(jobs.c.updated).where(_own, jobs.c.attempt > sa.literal_column("0"))
_served = _served.order_by(jobs.c.updated.desc()).limit(1)
_was_split = _served.with_only_columns(sa.or_(jobs.c.parent_id.is_not(None), jobs.c.parts > 0))
_waiting = sa.select(jobs.c.id).where(_own, _WAITS, jobs.c.id.not_in(sa.bindparam("missed", expanding=True))).limit(1)
_whole = _waiting.where(jobs.c.parent_id.is_(None)).order_by(jobs.c.created, jobs.c.seq)
_part = _waiting.where(jobs.c.parent_id.is_not(None)).order_by(jobs.c.offered, jobs.c.seq)

_TURNS = (
    sa.select(_whole.scalar_subquery(), _part.scalar_subquery(), _was_split.scalar_subquery())
    .select_from(_owners)
    .where(_owners.c.owner.is_not(None))
    .order_by(_slots, sa.func.coalesce(_served.scalar_subquery(), 0), _owners.c.owner)
)


def claim_next(database: Database, lease_seconds: float) -> tuple[Claim | None, list[Offer]]:
    """A slot that another beats to a job chooses again, so a ticket is wasted only if no job waits."""
    database.require_room()
    missed: list[str] = []
    while job_id := _fairest(database, missed):
        claim, offers = claim_job(database, job_id, lease_seconds)
        if claim:
            return claim, offers
        missed.append(job_id)
    return None, []


def _fairest(database: Database, missed: list[str]) -> str | None:
    """A job of the owner who holds the fewest slots, and among those was served longest ago.

    An owner's whole jobs and parts alternate, so that neither kind waits behind all of the other.
    """
    with database.read() as connection:
        turns = connection.execute(_TURNS, {"missed": missed}).all()
    heads = ((whole or part) if was_split else (part or whole) for whole, part, was_split in turns)
    return next(filter(None, heads), None)
