"""Jobs that split into parts."""

import sqlalchemy as sa
from alembic import op

revision = "2"
down_revision = "1"

LISTS = {"jobs_by_owner": [], "jobs_by_status": ["status"], "jobs_by_process": ["process"]}


def upgrade() -> None:
    for name in LISTS:
        op.drop_index(name)
    with op.batch_alter_table("jobs") as jobs:
        jobs.add_column(sa.Column("parent_id", sa.Text))
        jobs.add_column(sa.Column("parts", sa.Integer, nullable=False, server_default="0"))
        jobs.add_column(sa.Column("parts_ended", sa.Integer, nullable=False, server_default="0"))
        jobs.create_foreign_key("jobs_parent", "jobs", ["parent_id"], ["id"], ondelete="CASCADE")
    for name, columns in LISTS.items():
        where = sa.text("parent_id IS NULL")
        op.create_index(name, "jobs", ["owner", *columns, "seq"], sqlite_where=where, postgresql_where=where)
    where = sa.text("parent_id IS NOT NULL")
    op.create_index(
        "jobs_by_parent", "jobs", ["parent_id", "status", "seq"], sqlite_where=where, postgresql_where=where
    )
