import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from db.database import Database
from db.schema import SchemaError, check_schema, migrate
from db.tables import metadata


def test_the_migrations_build_the_declared_tables(database):
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_an_empty_database_asks_for_a_migration(database_url):
    with pytest.raises(SchemaError, match="epiecon migrate"):
        check_schema(Database(database_url))


def test_a_newer_database_is_left_alone(database_url):
    migrate(database := Database(database_url))
    with database.write() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '999'")
    with pytest.raises(SchemaError, match="newer epiecon"):
        migrate(database)
