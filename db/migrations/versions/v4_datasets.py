"""Datasets, the copies of them that jobs keep, and schedules that watch them."""

import sqlalchemy as sa
from alembic import op

revision = "4"
down_revision = "3"


def upgrade() -> None:
    op.create_table(
        "datasets",
        *(sa.Column(name, sa.Text, primary_key=True) for name in ("owner", "name")),
        sa.Column("version", sa.Integer, primary_key=True),
        sa.Column("created", sa.Double, nullable=False),
        sa.Column("region", sa.Text),
        *(sa.Column(name, sa.JSON, nullable=False) for name in ("series", "warnings")),
    )
    op.add_column("jobs", sa.Column("datasets", sa.JSON))
    with op.batch_alter_table("schedules") as schedules:
        schedules.add_column(sa.Column("watches", sa.JSON))
        schedules.alter_column("cron", existing_type=sa.Text, nullable=True)
