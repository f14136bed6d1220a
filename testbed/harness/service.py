"""A running service, and a client's usual steps."""

import tempfile
from contextlib import contextmanager
from pathlib import Path

import httpx

from db.database import Database
from db.schema import migrate
from testbed.harness.components import COMMAND, Component, free_port, is_alive, wait_until
from testbed.harness.servers import empty_key_space, empty_tables, private_servers

# About half a minute of computing, for tests that interrupt a job.
SLOW_SEARCH = {"horizon_days": 1000, "steps_per_day": 100}


class Client(httpx.Client):
    def __init__(self, url, **options):
        super().__init__(base_url=url, timeout=60, trust_env=False, verify=False, **options)

    def execute(self, process, inputs=None, **headers):
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        return self.post(f"/processes/{process}/execution", json={"inputs": inputs or {}}, headers=headers)

    def submit(self, process, inputs=None, **headers):
        response = self.execute(process, inputs, **headers)
        assert response.status_code == 201, response.text
        return response.json()["jobID"]

    def status(self, job):
        return self.get(f"/jobs/{job}").raise_for_status().json()

    def wait_for(self, job, check, seconds=60):
        return wait_until(lambda: check(status := self.status(job)) and status, seconds, f"job {job}")

    def wait_until_ended(self, job, seconds=60):
        return self.wait_for(job, lambda status: "finished" in status, seconds)

    def wait_until_running(self, job):
        return self.wait_for(job, lambda status: status["status"] == "running")

    def result(self, job):
        status = self.wait_until_ended(job)
        assert status["status"] == "successful", status["message"]
        return self.get(f"/jobs/{job}/results").raise_for_status().json()

    def run(self, process, inputs=None, **headers):
        return self.result(self.submit(process, inputs, **headers))

    def jobs(self, **filters):
        return self.get("/jobs", params=filters).raise_for_status().json()["jobs"]

    def answers(self, path):
        try:
            return self.get(path).is_success
        except httpx.TransportError:
            return False


class Deployment:
    """Separate API, worker and scheduler processes on one database and broker."""

    def __init__(self, folder, database_url, broker_url, prefix="epiecon:", forked=True):
        self.program = None if forked else COMMAND
        self.folder, self.components, self.clients = folder, [], []
        self.settings = {"database_url": database_url, "broker_url": broker_url, "broker_prefix": prefix}
        self.database = Database(database_url)
        migrate(self.database)

    def start(self, *args, **settings):
        env = {f"EPIECON_{name.upper()}": str(value) for name, value in (self.settings | settings).items()}
        self.components.append(
            Component(args, env, self.folder / f"{args[0]}-{len(self.components)}.log", self.program)
        )
        return self.components[-1]

    def start_api(self, **settings):
        port = free_port()
        self.api = self.start("api", "--port", port, **settings)
        self.url = f"http://127.0.0.1:{port}"
        client = self.connect()
        wait_until(lambda: client.answers("/health"), 120, "the API")
        return client

    def start_worker(self, **settings):
        return self.start("worker", **({"concurrency": 1, "threads": 1} | settings))

    def connect(self, **options):
        self.clients.append(Client(self.url, **options))
        return self.clients[-1]

    @property
    def logs(self):
        return "".join(component.output for component in self.components)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
        self.database.close()

    def stop(self):
        for client in self.clients:
            client.close()
        for component in self.components:
            component.kill()


class Site(Deployment):
    """A deployment that is used again and again. Only its API with the usual settings runs on between visits."""

    def __init__(self, *place):
        super().__init__(*place)
        self._usual, self._lasting = dict(self.settings), Deployment(*place)
        self._lasting.folder = Path(tempfile.mkdtemp(dir=self.folder))

    @contextmanager
    def visit(self):
        """It begins with no rows, no messages and no logs."""
        self.settings, self.components, self.clients = dict(self._usual), [], []
        self.folder = Path(tempfile.mkdtemp(dir=self._lasting.folder))
        empty_tables(self.database)
        empty_key_space(self.settings["broker_url"], self.settings["broker_prefix"])
        for component in self._lasting.components:
            component.log.write_text("")
        try:
            yield self
        finally:
            self.stop()

    def share_api(self):
        """As `start_api`, for a visitor who will not stop it."""
        if self.settings != self._usual:
            return self.start_api()
        if not (self._lasting.components and is_alive(self._lasting.api.process)):
            self._lasting.start_api()
        self.url = self._lasting.url
        return self.connect()

    @property
    def logs(self):
        return self._lasting.logs + super().logs

    def __exit__(self, *_):
        self._lasting.__exit__()
        super().__exit__()


@contextmanager
def private_deployment(kind="sqlite", forked=True, disk=None):
    """On servers of its own. With `forked` off, the components start afresh, as a user's would."""
    with (
        private_servers(kind, disk) as (folder, broker, database_url, postgres),
        Deployment(folder, database_url, broker.url, forked=forked) as deployment,
    ):
        deployment.broker, deployment.postgres, deployment.disk = broker, postgres, disk
        yield deployment
