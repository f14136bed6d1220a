"""Bring a database to this release's schema, or check that it is there."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from db.database import Database

_MIGRATION_LOCK = 0x65706965636F6E  # "epiecon"


class SchemaError(Exception):
    """The database is at a revision that this release cannot use."""


def migrate(database: Database, revision: str = "head") -> None:
    """All or nothing, and safe when several processes do it at once."""
    with database.read() as connection:
        if database.is_sqlite:
            # SQLite alters a table by copying and dropping it, which must not cascade to the results.
            connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.exec_driver_sql("BEGIN")
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})")
        _refuse_newer(_revision(connection))
        config = _config()
        config.attributes["connection"] = connection
        command.upgrade(config, revision)
        connection.commit()
        connection.invalidate()  # its foreign keys are off


def check_schema(database: Database) -> None:
    with database.read() as connection:
        found = _revision(connection)
    _refuse_newer(found)
    if found != ScriptDirectory.from_config(_config()).get_current_head():
        raise SchemaError("The database is not at this release's schema. Run `epiecon migrate` first.")


def _revision(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def _refuse_newer(found: str | None) -> None:
    known = {script.revision for script in ScriptDirectory.from_config(_config()).walk_revisions()}
    if found is not None and found not in known:
        raise SchemaError(f"The database is at revision {found}, from a newer epiecon. Upgrade this one.")


def _config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
    return config
