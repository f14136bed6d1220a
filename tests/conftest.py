import gc
import os
from collections import defaultdict
from contextlib import ExitStack, closing, contextmanager
from functools import cache

os.environ["OPENBLAS_NUM_THREADS"] = "1"
gc.set_threshold(50_000)

import pytest
from hypothesis import settings

from db.database import Database
from testbed.harness import servers
from testbed.harness.service import Site
from tests.marks import need

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_runtestloop(session):
    """Compile the kernels once, while the test processes collect, and not in each of them and their workers."""
    if session.config.pluginmanager.has_plugin("dsession"):
        from worker.app import warm_up

        warm_up()


def pytest_collection_modifyitems(items):
    """Files that mostly wait are spread among those that mostly compute. The last quarter has only short unit tests."""
    folders = defaultdict(dict)
    for item in items:
        files = folders[item.nodeid.partition("/")[2].partition("/")[0]]
        files.setdefault(item.path, len(files))
    turns = {
        path: number / len(files) * (1 if folder == "unit" else 0.75)
        for folder, files in folders.items()
        for path, number in files.items()
    }
    items.sort(key=lambda item: turns[item.path])


def pytest_collection_finish():
    gc.freeze()  # or each collection of garbage walks through every library again


@pytest.fixture(scope="session")
def valkey(tmp_path_factory):
    server = servers.Valkey(tmp_path_factory.mktemp("valkey"))
    yield server
    server.kill()


@pytest.fixture(params=["sqlite", "postgresql"])
def database_kind(request):
    """SQLite with Valkey, or PostgreSQL with Redis."""
    return request.param


@contextmanager
def new_database(kind, folder):
    if kind == "sqlite":
        yield f"sqlite:///{folder}/epiecon.db"
        return
    need(servers.postgres_answers(servers.POSTGRES_URL), "PostgreSQL at TEST_POSTGRES_URL")
    with servers.own_database() as url:
        yield url


@pytest.fixture
def database_url(database_kind, tmp_path):
    """Of a database that has no tables yet."""
    with new_database(database_kind, tmp_path) as url:
        yield url


@pytest.fixture(scope="session")
def broker_of(valkey):
    def url_of(kind):
        if kind == "sqlite":
            return valkey.url
        need(servers.redis_answers(servers.REDIS_URL), "Redis at TEST_REDIS_URL")
        return servers.REDIS_URL

    return url_of


@pytest.fixture(scope="session")
def site_for(broker_of, tmp_path_factory):
    """Each is made when it is first asked for, as a new database and API take longer than most tests."""
    with ExitStack() as cleanup:

        @cache
        def site(kind, use):
            folder, broker_url = tmp_path_factory.mktemp(use), broker_of(kind)
            database_url = cleanup.enter_context(new_database(kind, folder))
            prefix = cleanup.enter_context(servers.own_key_space(broker_url))
            return cleanup.enter_context(Site(folder, database_url, broker_url, prefix))

        yield site


@pytest.fixture
def deployment(site_for, database_kind):
    """An empty database and key space. What the test starts on them ends with it."""
    with site_for(database_kind, "test").visit() as deployment:
        yield deployment
        print(deployment.logs[-5000:])


@pytest.fixture
def database(deployment):
    with closing(Database(deployment.settings["database_url"])) as database:
        yield database


@pytest.fixture
def api(deployment):
    """A client of an API with no worker: jobs stay queued."""
    return deployment.share_api()


@pytest.fixture
def service(deployment):
    """A client of an API with one worker slot."""
    deployment.start_worker()
    return deployment.share_api()


@pytest.fixture(scope="module")
def stack(site_for):
    """An API, a worker and a scheduler that one module's tests share. Its `client` is connected."""
    with site_for("sqlite", "module").visit() as deployment:
        deployment.start_worker()
        deployment.start("scheduler")
        deployment.client = deployment.share_api()
        yield deployment
