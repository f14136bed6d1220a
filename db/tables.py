"""The schema. Times are seconds since 1970. A test keeps it equal to the migrations."""

from typing import Any

import sqlalchemy as sa

metadata = sa.MetaData()
Serial = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def _where(condition: str) -> dict[str, Any]:
    return {"sqlite_where": sa.text(condition), "postgresql_where": sa.text(condition)}


jobs = sa.Table(
    "jobs",
    metadata,
    sa.Column("seq", Serial, primary_key=True),
    sa.Column("id", sa.Text, nullable=False),
    sa.Column("owner", sa.Text, nullable=False),
    sa.Column("process", sa.Text, nullable=False),
    sa.Column("status", sa.Text, nullable=False),
    sa.Column("progress", sa.Integer, nullable=False, server_default="0"),
    sa.Column("message", sa.Text, nullable=False),
    sa.Column("created", sa.Double, nullable=False),
    sa.Column("updated", sa.Double, nullable=False),
    sa.Column("started", sa.Double),
    sa.Column("finished", sa.Double),
    # Set while the job waits for a worker: when its message was last offered to the broker.
    sa.Column("offered", sa.Double),
    # Set while a worker holds the job.
    sa.Column("lease_until", sa.Double),
    # Counts claims. A worker can write only under the number that it claimed.
    sa.Column("attempt", sa.Integer, nullable=False, server_default="0"),
    # Counts leases that ran out.
    sa.Column("losses", sa.Integer, nullable=False, server_default="0"),
    sa.Column("parent_id", sa.Text, sa.ForeignKey("jobs.id", name="jobs_parent", ondelete="CASCADE")),
    # A parent that has split is running, with no lease and no offer, until all its parts have ended.
    sa.Column("parts", sa.Integer, nullable=False, server_default="0"),
    sa.Column("parts_ended", sa.Integer, nullable=False, server_default="0"),
    sa.Column("inputs", sa.JSON, nullable=False),
    sa.UniqueConstraint("id", name="jobs_id"),
    sa.CheckConstraint("status IN ('accepted', 'running', 'successful', 'failed', 'dismissed')", name="known_status"),
    sa.CheckConstraint("(finished IS NULL) = (status IN ('accepted', 'running'))", name="finished_once_ended"),
    sa.CheckConstraint("offered IS NULL OR (finished IS NULL AND lease_until IS NULL)", name="offered_while_free"),
    sa.CheckConstraint("lease_until IS NULL OR status = 'running'", name="leased_while_running"),
    sa.Index("jobs_offered", "offered", **_where("offered IS NOT NULL")),
    sa.Index("jobs_leased", "lease_until", **_where("lease_until IS NOT NULL")),
    sa.Index("jobs_by_parent", "parent_id", "status", "seq", **_where("parent_id IS NOT NULL")),
    sa.Index("jobs_by_owner", "owner", "seq", **_where("parent_id IS NULL")),
    sa.Index("jobs_by_status", "owner", "status", "seq", **_where("parent_id IS NULL")),
    sa.Index("jobs_by_process", "owner", "process", "seq", **_where("parent_id IS NULL")),
)

results = sa.Table(
    "results",
    metadata,
    sa.Column("job_id", sa.Text, sa.ForeignKey("jobs.id", name="results_job", ondelete="CASCADE"), primary_key=True),
    sa.Column("etag", sa.Text, nullable=False),
    sa.Column("model_version", sa.Text, nullable=False),
    sa.Column("body", sa.LargeBinary, nullable=False),  # JSON, gzipped
)

slots = sa.Table(
    "slots",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("seen", sa.Double, nullable=False),
)
