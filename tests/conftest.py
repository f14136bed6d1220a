import gc
import os
from contextlib import ExitStack

os.environ["OPENBLAS_NUM_THREADS"] = "1"
gc.set_threshold(50_000)

import pytest
from hypothesis import settings

from db.database import Database
from db.schema import migrate
from testbed.harness import servers
from testbed.harness.service import Deployment, private_deployment
from tests.marks import need

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_runtestloop(session):
    """Compile the kernels once, while the test processes collect, and not in each of them and their workers."""
    if session.config.pluginmanager.has_plugin("dsession"):
        from worker.app import warm_up

        warm_up()


def pytest_collection_finish():
    gc.freeze()  # or each collection of garbage walks through every library again


@pytest.fixture(scope="session")
def valkey(tmp_path_factory):
    server = servers.Valkey(tmp_path_factory.mktemp("valkey"))
    yield server
    server.kill()


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path}/epiecon.db"
        return
    need(servers.postgres_answers(servers.POSTGRES_URL), "PostgreSQL at TEST_POSTGRES_URL")
    with servers.own_database() as url:
        yield url


@pytest.fixture
def database(database_url):
    database = Database(database_url)
    migrate(database)
    yield database
    database.close()


@pytest.fixture
def deployment(request, database_url, tmp_path):
    """A database and a key space of the test's own: SQLite with Valkey, or PostgreSQL with Redis."""
    if database_url.startswith("sqlite"):
        broker_url = request.getfixturevalue("valkey").url
    else:
        need(servers.redis_answers(broker_url := servers.REDIS_URL), "Redis at TEST_REDIS_URL")
    with ExitStack() as cleanup:
        prefix = cleanup.enter_context(servers.own_key_space(broker_url))
        deployment = cleanup.enter_context(Deployment(tmp_path, database_url, broker_url, prefix))
        yield deployment
        print(deployment.logs[-5000:])


@pytest.fixture
def api(deployment):
    """A client of an API with no worker: jobs stay queued."""
    return deployment.start_api()


@pytest.fixture
def service(deployment):
    """A client of an API with one worker slot."""
    deployment.start_worker()
    return deployment.start_api()


@pytest.fixture(scope="module")
def stack():
    """An API, a worker and a scheduler that one module's tests share. Its `client` is connected."""
    with private_deployment() as deployment:
        deployment.start_worker()
        deployment.start("scheduler")
        deployment.client = deployment.start_api()
        yield deployment
