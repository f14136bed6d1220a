"""Connections and transactions, alike on SQLite and PostgreSQL."""

import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, make_url

from db.reserve import Reserve

BUSY_SECONDS = 10
SPARE_BYTES = 500_000  # free inside a SQLite file, that allow more to be stored on a full disk
# A process frozen in mid-transaction must not hold its locks for long. LOCAL, as a pooler shares sessions.
_BEGIN = f"BEGIN; SET LOCAL idle_in_transaction_session_timeout = '{BUSY_SECONDS}s'"

T = TypeVar("T")


class UnavailableError(Exception):
    """The database is down, full or locked. A later try may succeed."""


class FullError(UnavailableError):
    """The disk has no room."""


class Quotas(NamedTuple):
    """For each owner."""

    stored_bytes: int | None = None
    dataset_versions: int | None = None


class Database:
    def __init__(self, url: str, quotas: Quotas | None = None) -> None:
        self.engine, self.quotas = _create_engine(url), quotas or Quotas()
        self.is_sqlite = self.engine.dialect.name == "sqlite"
        self._writer = threading.Lock()
        self._reserve = Reserve(str(self.engine.url.database)) if self.is_sqlite else None

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A connection on which each statement stands alone."""
        try:
            with self.engine.connect() as connection:
                yield connection
        except (exc.OperationalError, exc.InterfaceError, exc.InternalError, exc.TimeoutError) as error:
            if not _is_full(error):
                raise UnavailableError(_reason(error)) from error
            if self._reserve:
                self._reserve.release()
            raise FullError("the disk is full") from error

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction. It is on disk when the block ends."""
        with self._turn(), self.read() as connection:
            connection.exec_driver_sql("BEGIN IMMEDIATE" if self.is_sqlite else _BEGIN)
            yield connection
            connection.commit()

    def make_room(self, remove: Callable[[Connection], T]) -> T:
        """A transaction that must work on a full disk too: its failure frees the reserve, so it is tried again."""
        with suppress(FullError), self.write() as connection:
            return remove(connection)
        with self.write() as connection:
            return remove(connection)

    def require_room(self, size: int = 0) -> None:
        """Before anything new is stored, so that what the reserve freed is left for removing things."""
        if self._reserve and not self._reserve.take():
            with self.read() as connection:
                spare = connection.exec_driver_sql(
                    "SELECT freelist_count * page_size FROM pragma_freelist_count, pragma_page_size"
                )
                if spare.scalar_one() < size + SPARE_BYTES:
                    raise FullError("the disk is full")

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
    # A database in SQL_ASCII names no encoding itself, and a pooler may not keep prepared statements.
    defaults = {"connect_timeout": "3", "tcp_user_timeout": "10000", "client_encoding": "utf8"}
    url = url.update_query_dict(defaults | dict(url.query))
    return create_engine(url, pool_pre_ping=True, connect_args={"prepare_threshold": None}, **common)


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON", "secure_delete = FAST"):
        connection.execute(f"PRAGMA {pragma}")


def _is_full(error: exc.SQLAlchemyError) -> bool:
    cause = getattr(error, "orig", None)
    return (
        getattr(cause, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL or getattr(cause, "sqlstate", None) == "53100"
    )


def _reason(error: exc.SQLAlchemyError) -> str:
    """The driver's first line: it names the cause and no password."""
    return str(getattr(error, "orig", error)).partition("\n")[0]
