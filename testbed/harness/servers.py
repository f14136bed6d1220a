"""Databases and brokers: the machine's own, or ones started here."""

import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from uuid import uuid4

import psycopg
import redis
from sqlalchemy import make_url

from db.tables import metadata
from epiecon.service.broker import program as broker_program
from testbed.harness.components import Component, free_port, is_alive, wait_until

POSTGRES_URL = os.environ.get("TEST_POSTGRES_URL", "postgresql://postgres@127.0.0.1:5432/postgres")
REDIS_URL = os.environ.get("TEST_REDIS_URL", "redis://127.0.0.1:6379/0")
_BUSY_SESSIONS = """SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()
AND backend_type = 'client backend' AND state <> 'idle' AND pid <> pg_backend_pid()"""


def postgres_answers(url):
    try:
        psycopg.connect(url, connect_timeout=2).close()
    except psycopg.OperationalError:
        return False
    return True


def redis_answers(url):
    try:
        with redis.Redis.from_url(url, socket_connect_timeout=2) as client:
            return client.ping()
    except redis.RedisError:
        return False


@contextmanager
def own_database(options=""):
    name = f"epiecon_test_{uuid4().hex}"
    with psycopg.connect(POSTGRES_URL, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name} {options}")
        try:
            yield make_url(POSTGRES_URL).set(database=name).render_as_string(hide_password=False)
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def own_key_space(url):
    prefix = f"epiecon-test-{uuid4().hex}:"
    try:
        yield prefix
    finally:
        empty_key_space(url, prefix)


def empty_key_space(url, prefix):
    with redis.Redis.from_url(url) as client:
        for key in client.scan_iter(f"{prefix}*"):
            client.delete(key)


def empty_tables(database):
    if not database.is_sqlite:
        with database.read() as connection:  # a killed process's last commit may still be on its way
            wait_until(lambda: not connection.exec_driver_sql(_BUSY_SESSIONS).scalar(), what="an idle database")
    with database.write() as connection:
        for table in reversed(metadata.sorted_tables):
            connection.execute(table.delete())


class Valkey(Component):
    """Or Redis, if that is what this machine has."""

    def __init__(self, folder):
        port = free_port()
        self.url = f"redis://127.0.0.1:{port}/0"
        args = ["--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", folder]
        super().__init__(args, {}, folder / "valkey.log", [broker_program()])

    def start(self):
        super().start()
        wait_until(lambda: redis_answers(self.url), what="Valkey")

    def flush(self):
        with redis.Redis.from_url(self.url) as client:
            client.flushall()


def postgres_programs():
    """The folder of PostgreSQL's server programs, which Debian keeps off the PATH."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return found and Path(found).resolve().parent


class Postgres(Component):
    """A server of one's own, to kill and restart."""

    def __init__(self, folder, disk):
        options = {"user": "nobody", "cwd": folder} if os.geteuid() == 0 else {}  # it refuses to run as root
        for each in (folder, disk) if options else ():
            shutil.chown(each, "nobody")
        programs, self.port = postgres_programs(), free_port()
        setup = [programs / "initdb", "--no-sync", "--auth=trust", "--username=epiecon", "-EUTF8", disk / "data"]
        subprocess.run(setup, check=True, capture_output=True, **options)
        self.url = f"postgresql://epiecon@127.0.0.1:{self.port}/postgres"
        args = ["-D", disk / "data", "-h", "127.0.0.1", "-p", self.port, "-k", folder]
        super().__init__(args, {}, folder / "postgres.log", [str(programs / "postgres")], **options)

    def start(self):
        super().start()
        wait_until(lambda: postgres_answers(self.url), what="PostgreSQL")

    def kill(self):
        """As in a crash: the next start replays the log."""
        if is_alive(self.process):
            self.process.send_signal(signal.SIGQUIT)
        self.wait()


class PgBouncer(Component):
    """In transaction mode, with fewer sessions than clients."""

    def __init__(self, folder, database_url):
        target, port = make_url(database_url), free_port()
        self.url = target.set(host="127.0.0.1", port=port).render_as_string(hide_password=False)
        login = f"user={target.username}" + (f" password={target.password}" if target.password else "")
        (folder / "pgbouncer.ini").write_text(
            f"[databases]\n* = host={target.host} port={target.port or 5432} {login}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
            "auth_type = any\npool_mode = transaction\ndefault_pool_size = 2\n"
        )
        user = ["--user", "nobody"] if os.geteuid() == 0 else []  # it refuses to run as root
        super().__init__([*user, folder / "pgbouncer.ini"], {}, folder / "pgbouncer.log", [pgbouncer_program()])
        wait_until(lambda: postgres_answers(self.url), what="PgBouncer")


def pgbouncer_program():
    return shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")


@contextmanager
def small_disk(megabytes):
    """A folder on a file system of its own, or None where this user may not mount one."""
    with tempfile.TemporaryDirectory(prefix="epiecon-disk-") as folder:
        mount = ["mount", "-t", "tmpfs", "-o", f"size={megabytes}m", "none", folder]
        if subprocess.run(mount, capture_output=True, check=False).returncode:
            yield None
            return
        try:
            yield Path(folder)
        finally:
            subprocess.run(["umount", "--lazy", folder], check=True)


def fill(folder):
    """Takes all the space that is left, until the file that it returns is removed."""
    with suppress(OSError), (file := folder / "filler").open("ab", buffering=0) as out:
        os.posix_fallocate(out.fileno(), 0, max(shutil.disk_usage(folder).free - (1 << 20), 1))
        while True:
            out.write(bytes(1 << 20))
    return file


@contextmanager
def private_servers(kind, disk=None):
    """A folder, a broker and a database URL, with its server unless it is SQLite. The data lie on any `disk`."""
    with ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="epiecon-test-")))
        cleanup.callback((broker := Valkey(folder)).kill)
        if kind == "sqlite":
            yield folder, broker, f"sqlite:///{disk or folder}/epiecon.db", None
        else:
            cleanup.callback((postgres := Postgres(folder, disk or folder)).kill)
            yield folder, broker, postgres.url, postgres
