"""Remove old jobs."""

import sqlalchemy as sa

from db.clock import NOW
from db.database import Database
from db.results import delete_jobs
from db.tables import jobs

BATCH = 100
TEMPORARY_SECONDS = 600


def remove_old_jobs(database: Database, seconds: float) -> int:
    """One batch of the jobs that ended so long ago, with their parts and results. A schedule keeps its latest."""
    old, later = jobs.alias("old"), jobs.alias("later")
    superseded = sa.exists().where(
        later.c.schedule_id == old.c.schedule_id, later.c.status == "successful", later.c.seq > old.c.seq
    )
    expendable = sa.or_(old.c.schedule_id.is_(None), old.c.status != "successful", superseded)
    batch = sa.select(old.c.seq).where(old.c.parent_id.is_(None), old.c.finished < NOW - seconds, expendable)
    return database.make_room(lambda connection: delete_jobs(connection, jobs.c.seq.in_(batch.limit(BATCH))))


def remove_temporary_jobs(database: Database, seconds: float = TEMPORARY_SECONDS) -> int:
    """One batch. It looks before it writes, as there are usually none."""
    batch = sa.select(jobs.c.seq).where(jobs.c.temporary.is_not(None), jobs.c.finished < NOW - seconds).limit(BATCH)
    with database.read() as connection:
        found = connection.execute(batch).scalars().all()
    return database.make_room(lambda connection: delete_jobs(connection, jobs.c.seq.in_(found))) if found else 0
