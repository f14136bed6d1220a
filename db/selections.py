"""The outputs that a job was asked for, and their form."""

from typing import Any

import sqlalchemy as sa

from db.database import Database
from db.tables import jobs


def get_selection(database: Database, job_id: str) -> dict[str, Any] | None:
    with database.read() as connection:
        return connection.execute(sa.select(jobs.c.selection).where(jobs.c.id == job_id)).scalar()
