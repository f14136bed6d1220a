"""The embedded stack: SQLite, a broker on a Unix socket, a Celery worker, the scheduler and the API."""

import fcntl
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

from pydantic import SecretStr

from config.settings import Settings, required
from db.keys import create_key, list_keys, revoke_key
from db.schema import migrate
from db.slots import forget_slots
from epiecon.errors import CommandError
from epiecon.service import broker, supervisor
from epiecon.service.network import is_local, listen, url_of
from epiecon.service.supervisor import Child

DATABASE_FILE = "epiecon.db"
MAX_SOCKET_PATH = 100


@dataclass
class Stack:
    url: str
    settings: Settings
    env: dict[str, str]
    servers: list[Child] = field(default_factory=list)
    components: list[Child] = field(default_factory=list)

    def start(self, name: str, *arguments: str, fds: Sequence[int] = ()) -> None:
        self.components.append(Child(name, [sys.executable, "-P", "-m", "epiecon", *arguments], self.env, fds))

    def tend(self, until: Callable[[], bool] = lambda: False) -> None:
        while not until():
            self.revive()
            time.sleep(0.1)

    def revive(self) -> None:
        """Restart whatever has stopped."""
        for child in (*self.servers, *self.components):
            child.revive()

    @contextmanager
    def passing_key(self) -> Iterator[str | None]:
        """A key for the supervisor's own requests, where one is needed; revoked afterwards."""
        if not self.settings.require_keys:
            yield None
            return
        database = self.settings.open_database()
        key_id, secret = create_key(database, "local")
        try:
            yield secret
        finally:
            revoke_key(database, key_id)
            database.close()

    def is_ready(self, path: str = "ready") -> bool:
        import httpx  # here, as every component imports this module and only the supervisor needs it

        try:
            return httpx.get(f"{self.url}/{path}", timeout=1, trust_env=False, verify=False).is_success
        except httpx.TransportError:
            return False


def with_embedded_database(settings: Settings, data_dir: Path) -> Settings:
    if settings.database_url:
        return settings
    try:
        data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise CommandError(f"Cannot use {data_dir} as the data folder: {error.strerror}.") from None
    url = f"sqlite:///{quote(str(data_dir.resolve() / DATABASE_FILE))}"
    return settings.model_copy(update={"database_url": SecretStr(url)})


@contextmanager
def run_stack(settings: Settings, host: str, port: int, data_dir: Path, lasting: bool = True) -> Iterator[Stack]:
    """It has no scheduler yet. A stack that is not `lasting` has no jobs worth waiting for when it stops."""
    with ExitStack() as cleanup:
        listener = cleanup.enter_context(listen(host, port))
        settings.require_keys |= not is_local(listener)
        stored = _prepare_database(settings, data_dir, cleanup)
        scratch = cleanup.enter_context(
            tempfile.TemporaryDirectory(prefix="epiecon-")
        )  # a killed component leaves files
        env = os.environ | {"EPIECON_LOG_LEVEL": settings.log_level, "TMPDIR": scratch}
        env["EPIECON_DATABASE_URL"] = required(stored.database_url, "EPIECON_DATABASE_URL")
        stack = Stack(url_of(listener), stored, env)
        if not settings.broker_url:
            path = _socket_path(data_dir, settings, Path(scratch))
            stack.servers.append(broker.start(path, env))
            cleanup.callback(supervisor.stop, stack.servers, 1)
            stack.tend(until=lambda: broker.answers(path))
            env["EPIECON_BROKER_URL"] = f"redis+socket://{path}"
        drain = settings.time_limit_seconds + supervisor.DRAIN_MARGIN_SECONDS
        cleanup.callback(supervisor.stop, stack.components, drain if lasting else 0)
        stack.start("worker", "worker")
        stack.start("API", "api", "--fd", str(listener.fileno()), fds=[listener.fileno()])
        yield stack


def _prepare_database(settings: Settings, data_dir: Path, cleanup: ExitStack) -> Settings:
    own = settings.database_url is None
    settings = with_embedded_database(settings, data_dir)
    if own:
        _lock(data_dir, cleanup)
    database = settings.open_database()
    migrate(database)
    if own:
        forget_slots(database)  # of a stack that was killed
    if settings.require_keys and all(key.revoked for key in list_keys(database)):
        raise CommandError("Serving beyond this machine needs an API key. Make one with `epiecon keys create OWNER`.")
    database.close()
    return settings


def _lock(data_dir: Path, cleanup: ExitStack) -> None:
    try:
        fcntl.flock(cleanup.enter_context((data_dir / "lock").open("a")), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise CommandError(
            f"The data folder {data_dir} is in use by another `epiecon serve`. Stop it, or choose another --data-dir."
        ) from None
    except OSError as error:
        raise CommandError(f"Cannot use {data_dir} as the data folder: {error.strerror}.") from None


def _socket_path(data_dir: Path, settings: Settings, scratch: Path) -> Path:
    """In the locked data folder, unless its path would not fit a socket's address or a URL."""
    path = data_dir.resolve() / "broker.sock"
    if settings.database_url or len(str(path)) > MAX_SOCKET_PATH or quote(str(path)) != str(path):
        return scratch / path.name
    return path
