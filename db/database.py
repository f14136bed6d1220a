"""Connections and transactions, alike on SQLite and PostgreSQL."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, make_url

BUSY_SECONDS = 10


class UnavailableError(Exception):
    """The database is down, full or locked. A later try may succeed."""


class Database:
    def __init__(self, url: str) -> None:
        self.engine = _create_engine(url)
        self.is_sqlite = self.engine.dialect.name == "sqlite"
        self._writer = threading.Lock()

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A connection on which each statement stands alone."""
        try:
            with self.engine.connect() as connection:
                yield connection
        except (exc.OperationalError, exc.InterfaceError, exc.InternalError, exc.TimeoutError) as error:
            raise UnavailableError(_reason(error)) from error

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction. It is on disk when the block ends."""
        with self._turn(), self.read() as connection:
            connection.exec_driver_sql("BEGIN IMMEDIATE" if self.is_sqlite else "BEGIN")
            yield connection
            connection.commit()

    def close(self) -> None:
        self.engine.dispose()

    def _turn(self) -> AbstractContextManager[None]:
        return self._queue_for_sqlite() if self.is_sqlite else nullcontext()

    @contextmanager
    def _queue_for_sqlite(self) -> Iterator[None]:
        """SQLite's own wait for its one write lock polls, and under load starves some threads."""
        if not self._writer.acquire(timeout=BUSY_SECONDS):
            raise UnavailableError("the database is locked")
        try:
            yield
        finally:
            self._writer.release()


def parse_url(text: str) -> URL:
    """Raises ValueError without repeating the text, which may hold a password."""
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        raise ValueError("not a database URL") from None
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url
    raise ValueError("use postgresql://user:password@host/name or sqlite:///path")


def _create_engine(text: str) -> Engine:
    url = parse_url(text)
    common: dict[str, Any] = {
        "isolation_level": "AUTOCOMMIT",  # `write` begins its transactions itself
        "hide_parameters": True,
        "pool_size": 5,
        "max_overflow": 10,
        "pool_timeout": BUSY_SECONDS,
    }
    if url.get_backend_name() == "sqlite":
        engine = create_engine(url, connect_args={"timeout": BUSY_SECONDS}, **common)
        event.listen(engine, "connect", _prepare_sqlite)
        return engine
    defaults = {"connect_timeout": "3", "tcp_user_timeout": "10000"}
    engine = create_engine(url.update_query_dict(defaults | dict(url.query)), pool_pre_ping=True, **common)
    event.listen(engine, "connect", _prepare_postgresql)
    return engine


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {pragma}")


def _prepare_postgresql(connection: Any, _: object) -> None:
    """A process frozen in mid-transaction must not hold its locks for long."""
    connection.execute(f"SET idle_in_transaction_session_timeout = '{BUSY_SECONDS}s'")
    connection.commit()


def _reason(error: exc.SQLAlchemyError) -> str:
    """The driver's first line: it names the cause and no password."""
    return str(getattr(error, "orig", error)).partition("\n")[0]
