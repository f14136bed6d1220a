"""Remove old jobs."""

import sqlalchemy as sa

from db.clock import NOW
from db.database import Database
from db.results import delete_jobs
from db.tables import jobs

BATCH = 100


def remove_old_jobs(database: Database, seconds: float) -> int:
    """One batch of the jobs that ended so long ago, with their parts and results. A schedule keeps its latest."""
    old, later = jobs.alias("old"), jobs.alias("later")
    superseded = sa.exists().where(
        later.c.schedule_id == old.c.schedule_id, later.c.status == "successful", later.c.seq > old.c.seq
    )
    expendable = sa.or_(old.c.schedule_id.is_(None), old.c.status != "successful", superseded)
    batch = sa.select(old.c.seq).where(old.c.parent_id.is_(None), old.c.finished < NOW - seconds, expendable)
    return database.make_room(lambda connection: delete_jobs(connection, jobs.c.seq.in_(batch.limit(BATCH))))
