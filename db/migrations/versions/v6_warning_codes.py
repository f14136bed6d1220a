"""The code of each of a dataset's warnings."""

import sqlalchemy as sa
from alembic import op

revision = "6"
down_revision = "5"


def upgrade() -> None:
    op.add_column("datasets", sa.Column("warning_codes", sa.JSON))
