"""Keys, schedules, tallies, idempotency and the reuse of results."""

import sqlalchemy as sa
from alembic import op

revision = "3"
down_revision = "2"


def upgrade() -> None:
    op.create_table(
        "keys",
        sa.Column("id", sa.Text, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("owner", "digest")),
        sa.Column("read_only", sa.Boolean, nullable=False),
        sa.Column("created", sa.Double, nullable=False),
        sa.Column("revoked", sa.Double),
        sa.UniqueConstraint("digest", name="keys_digest"),
    )
    op.create_table(
        "schedules",
        sa.Column("id", sa.Text, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("owner", "name", "cron", "timezone", "process")),
        sa.Column("inputs", sa.JSON, nullable=False),
        sa.Column("paused", sa.Boolean, nullable=False),
        sa.Column("next_due", sa.Double),
        sa.Column("edits", sa.Integer, nullable=False, server_default="0"),
        sa.UniqueConstraint("owner", "name", name="schedules_name"),
    )
    op.create_index("schedules_due", "schedules", ["next_due"])
    op.create_table(
        "tallies",
        *(sa.Column(name, sa.Text, primary_key=True) for name in ("process", "event")),
        sa.Column("bucket", sa.Integer, primary_key=True),
        sa.Column("jobs", sa.BigInteger, nullable=False),
        sa.Column("seconds", sa.Double, nullable=False),
    )
    with op.batch_alter_table("jobs") as jobs:
        for name in ("fingerprint", "reused_from", "idempotency_key", "request_digest", "schedule_id"):
            jobs.add_column(sa.Column(name, sa.Text))
        jobs.create_foreign_key("jobs_schedule", "schedules", ["schedule_id"], ["id"], ondelete="SET NULL")
    _index("jobs_by_fingerprint", ["fingerprint", "status", "seq"], "fingerprint IS NOT NULL")
    _index("jobs_by_schedule", ["schedule_id", "seq"], "schedule_id IS NOT NULL")
    _index("jobs_by_end", ["finished"], "parent_id IS NULL AND finished IS NOT NULL")
    _index("jobs_idempotency", ["owner", "idempotency_key"], "idempotency_key IS NOT NULL", unique=True)


def _index(name: str, columns: list[str], condition: str, unique: bool = False) -> None:
    where = sa.text(condition)
    op.create_index(name, "jobs", columns, unique=unique, sqlite_where=where, postgresql_where=where)
