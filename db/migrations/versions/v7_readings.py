"""How each version of a dataset was read."""

import sqlalchemy as sa
from alembic import op

revision = "7"
down_revision = "6"


def upgrade() -> None:
    op.add_column("datasets", sa.Column("reading", sa.JSON))
