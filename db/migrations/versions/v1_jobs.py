"""Jobs, their results, and the workers' slots."""

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "jobs",
        sa.Column("seq", sa.BigInteger().with_variant(sa.Integer, "sqlite"), primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("id", "owner", "process", "status", "message")),
        *(
            sa.Column(name, sa.Integer, nullable=False, server_default="0")
            for name in ("progress", "attempt", "losses")
        ),
        *(sa.Column(name, sa.Double, nullable=False) for name in ("created", "updated")),
        *(sa.Column(name, sa.Double) for name in ("started", "finished", "offered", "lease_until")),
        sa.Column("inputs", sa.JSON, nullable=False),
        sa.UniqueConstraint("id", name="jobs_id"),
        sa.CheckConstraint(
            "status IN ('accepted', 'running', 'successful', 'failed', 'dismissed')", name="known_status"
        ),
        sa.CheckConstraint("(finished IS NULL) = (status IN ('accepted', 'running'))", name="finished_once_ended"),
        sa.CheckConstraint("offered IS NULL OR (finished IS NULL AND lease_until IS NULL)", name="offered_while_free"),
        sa.CheckConstraint("lease_until IS NULL OR status = 'running'", name="leased_while_running"),
    )
    for name, column in (("jobs_offered", "offered"), ("jobs_leased", "lease_until")):
        where = sa.text(f"{column} IS NOT NULL")
        op.create_index(name, "jobs", [column], sqlite_where=where, postgresql_where=where)
    op.create_index("jobs_by_owner", "jobs", ["owner", "seq"])
    op.create_index("jobs_by_status", "jobs", ["owner", "status", "seq"])
    op.create_index("jobs_by_process", "jobs", ["owner", "process", "seq"])
    job = sa.ForeignKey("jobs.id", name="results_job", ondelete="CASCADE")
    op.create_table(
        "results",
        sa.Column("job_id", sa.Text, job, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("etag", "model_version")),
        sa.Column("body", sa.LargeBinary, nullable=False),
    )
    op.create_table("slots", sa.Column("name", sa.Text, primary_key=True), sa.Column("seen", sa.Double, nullable=False))
