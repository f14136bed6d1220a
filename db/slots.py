"""Which worker slots are alive."""

import sqlalchemy as sa

from db.clock import NOW
from db.database import Database
from db.tables import slots

SILENCE_SECONDS = 10  # after which a slot counts as gone


def report_slot(database: Database, name: str) -> None:
    with database.write() as connection:
        if not connection.execute(slots.update().where(slots.c.name == name).values(seen=NOW)).rowcount:
            connection.execute(slots.delete().where(slots.c.seen < NOW - 3600))
            connection.execute(slots.insert().values(name=name, seen=NOW))


def forget_slots(database: Database, prefix: str = "") -> None:
    """Those of one worker, or all of them."""
    with database.write() as connection:
        connection.execute(slots.delete().where(slots.c.name.startswith(prefix, autoescape=True)))


def count_slots(database: Database) -> int:
    with database.read() as connection:
        return connection.execute(sa.select(sa.func.count()).where(slots.c.seen > NOW - SILENCE_SECONDS)).scalar_one()
