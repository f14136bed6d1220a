"""Find whose turn it is without reading every waiting job."""

import sqlalchemy as sa
from alembic import op

revision = "10"
down_revision = "9"


def upgrade() -> None:
    for name, columns, condition in (
        ("jobs_waiting", ["owner", "created", "seq"], "offered IS NOT NULL"),
        ("parts_waiting", ["owner", "offered", "seq"], "offered IS NOT NULL AND parent_id IS NOT NULL"),
        ("jobs_served", ["owner", "updated"], "attempt > 0"),
    ):
        op.create_index(name, "jobs", columns, sqlite_where=sa.text(condition), postgresql_where=sa.text(condition))
