"""Names and languages of jobs, temporary jobs, and the translations of a dataset's warnings."""

import sqlalchemy as sa
from alembic import op

revision = "11"
down_revision = "10"


def upgrade() -> None:
    op.add_column("jobs", sa.Column("name", sa.Text))
    op.add_column("jobs", sa.Column("language", sa.Text))
    op.add_column("jobs", sa.Column("temporary", sa.Boolean))
    op.add_column("schedules", sa.Column("language", sa.Text))
    op.add_column("datasets", sa.Column("translations", sa.JSON))
    temporary = sa.text('"temporary" IS NOT NULL')
    op.create_index("jobs_temporary", "jobs", ["finished"], sqlite_where=temporary, postgresql_where=temporary)
