"""Subscribers, the callbacks to them, and the form in which a job's result was asked for."""

import sqlalchemy as sa
from alembic import op

revision = "8"
down_revision = "7"


def upgrade() -> None:
    op.add_column("schedules", sa.Column("subscriber", sa.JSON))
    op.add_column("jobs", sa.Column("subscriber", sa.JSON))
    op.add_column("jobs", sa.Column("selection", sa.JSON))
    op.create_table(
        "callbacks",
        sa.Column(
            "job_id", sa.Text, sa.ForeignKey("jobs.id", name="callbacks_job", ondelete="CASCADE"), primary_key=True
        ),
        sa.Column("event", sa.Text, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("url", "job_url", "lane", "state")),
        sa.Column("attempts", sa.Integer, nullable=False),
        *(sa.Column(name, sa.Double) for name in ("due", "tried")),
        sa.Column("message", sa.Text),
    )
    _index("jobs_subscribed", "jobs", ["status"], "subscriber IS NOT NULL")
    _index("callbacks_due", "callbacks", ["lane", "due"], "due IS NOT NULL")


def _index(name: str, table: str, columns: list[str], condition: str) -> None:
    op.create_index(name, table, columns, sqlite_where=sa.text(condition), postgresql_where=sa.text(condition))
