"""Datasets. A version, once stored, never changes."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import sqlalchemy as sa
from sqlalchemy.exc import IntegrityError

from db.clock import NOW
from db.database import Database
from db.quotas import check_quotas
from db.tables import datasets, jobs, schedules


class Content(NamedTuple):
    region: str | None
    series: dict[str, list[Any]]
    warnings: list[str]
    warning_codes: list[str] | None
    reading: dict[str, dict[str, Any]] | None = None  # by measure
    translations: dict[str, list[str]] | None = None  # of the warnings, which are English; by the language's code


class Version(NamedTuple):
    name: str
    version: int
    created: float
    content: Content


def _select(owner: str) -> sa.Select[Any]:
    return sa.select(*datasets.c["name", "version", "created", *Content._fields]).where(datasets.c.owner == owner)


def _version(row: sa.Row[Any]) -> Version:
    return Version(row.name, row.version, row.created, Content(*(getattr(row, name) for name in Content._fields)))


def get_dataset(database: Database, owner: str, name: str, version: int | None = None) -> Version | None:
    """The newest version, unless one is named."""
    query = _select(owner).where(
        datasets.c.name == name, sa.true() if version is None else datasets.c.version == version
    )
    with database.read() as connection:
        row = connection.execute(query.order_by(datasets.c.version.desc()).limit(1)).first()
    return _version(row) if row else None


def list_datasets(database: Database, owner: str) -> list[Version]:
    later = datasets.alias()
    newer = sa.exists().where(
        later.c.owner == owner, later.c.name == datasets.c.name, later.c.version > datasets.c.version
    )
    with database.read() as connection:
        return [_version(row) for row in connection.execute(_select(owner).where(~newer).order_by(datasets.c.name))]


def put_dataset(
    database: Database, owner: str, name: str, revise: Callable[[Content | None], Content]
) -> tuple[Version, bool]:
    """The newest version, and whether this made it. Of two uploads at once, the second builds on the first.

    An upload that changes nothing is not stored, but comes back with its own warnings and reading.
    """
    while True:
        previous = get_dataset(database, owner, name)
        content = revise(previous.content if previous else None)
        if previous and (previous.content.series, previous.content.region) == (content.series, content.region):
            return previous._replace(content=content), False
        check_quotas(database, owner, adds_version=True)
        database.require_room()
        number = previous.version + 1 if previous else 1
        insert = datasets.insert().values(owner=owner, name=name, version=number, created=NOW, **content._asdict())
        with suppress(IntegrityError), database.write() as connection:
            created = connection.execute(insert.returning(datasets.c.created)).scalar_one()
            _wake_watchers(connection, owner, name)
            return Version(name, number, created, content), True


def _wake_watchers(connection: sa.Connection, owner: str, name: str) -> None:
    watchers = connection.execute(sa.select(schedules.c.id, schedules.c.watches).where(schedules.c.owner == owner))
    if woken := [schedule for schedule, watches in watchers if name in (watches or ())]:
        connection.execute(schedules.update().where(schedules.c.id.in_(woken)).values(next_due=NOW))


def remove_dataset(database: Database, owner: str, name: str) -> None:
    delete = datasets.delete().where(datasets.c.owner == owner, datasets.c.name == name)
    database.make_room(lambda connection: connection.execute(delete))


def datasets_of_job(database: Database, job_id: str) -> list[dict[str, Any]]:
    with database.read() as connection:
        return connection.execute(sa.select(jobs.c.datasets).where(jobs.c.id == job_id)).scalar() or []
