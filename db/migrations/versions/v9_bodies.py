"""Store a result's text once, however many jobs reuse it."""

import sqlalchemy as sa
from alembic import op

revision = "9"
down_revision = "8"


def upgrade() -> None:
    op.create_table(
        "bodies",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("owner", sa.Text, nullable=False),
        sa.Column("size", sa.BigInteger, nullable=False),
        sa.Column("body", sa.LargeBinary, nullable=False),
    )
    op.create_index("bodies_by_owner", "bodies", ["owner", "size"])
    op.execute(
        "CREATE TEMPORARY TABLE sharing AS SELECT job_id, owner, etag, model_version, "
        "min(job_id) OVER (PARTITION BY owner, etag) AS body_id FROM results JOIN jobs ON jobs.id = job_id"
    )
    op.execute(
        "INSERT INTO bodies (id, owner, size, body) SELECT body_id, owner, length(body), body "
        "FROM sharing JOIN results ON results.job_id = body_id WHERE sharing.job_id = body_id"
    )
    op.drop_table("results")
    op.create_table(
        "results",
        sa.Column(
            "job_id", sa.Text, sa.ForeignKey("jobs.id", name="results_job", ondelete="CASCADE"), primary_key=True
        ),
        sa.Column("etag", sa.Text, nullable=False),
        sa.Column("model_version", sa.Text, nullable=False),
        sa.Column("body_id", sa.Text, sa.ForeignKey("bodies.id", name="results_body"), nullable=False),
    )
    op.execute("INSERT INTO results SELECT job_id, etag, model_version, body_id FROM sharing")
    op.create_index("results_by_body", "results", ["body_id"])
    op.execute("DROP TABLE sharing")
