"""No Docker engine is needed: the file's own commands run as processes, with its hosts and ports swapped."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import psycopg
import pytest
import yaml

from config.settings import Settings
from testbed.harness.components import COMMAND, Component, clean_env, free_port, wait_until
from testbed.harness.servers import postgres_programs, private_servers
from testbed.harness.service import Client
from tests.marks import need

ROOT = Path(__file__).parents[2]
TEXT = (ROOT / "docker-compose.yml").read_text()
SERVICES = yaml.safe_load(TEXT)["services"]
DOT_ENV = {"EPIECON_CONCURRENCY": "1", "EPIECON_PUBLIC_URL": "https://epiecon.example"}


def test_the_file_has_health_checks_and_no_default_secret():
    assert {name for name, service in SERVICES.items() if "healthcheck" not in service} == {"migrate"}
    assert set(re.findall(r"\$\{\w*PASSWORD(..)", TEXT)) == {":?"}
    assert not SERVICES["worker"].keys() & {"container_name", "ports"}, "--scale would fail"
    mounted = {volume.partition(":")[0] for service in SERVICES.values() for volume in service.get("volumes", [])}
    assert mounted == yaml.safe_load(TEXT)["volumes"].keys()
    assert {name for service in SERVICES.values() for name in service.get("depends_on", [])} <= SERVICES.keys()
    assert re.search(r"^USER [1-9]", (ROOT / "Dockerfile").read_text(), re.MULTILINE)


def test_a_stopping_worker_outlasts_a_jobs_time_limit():
    grace = re.fullmatch(r"1m\$\{EPIECON_TIME_LIMIT_SECONDS:-(\d+)\}s", SERVICES["worker"]["stop_grace_period"])
    assert int(grace[1]) == Settings.model_fields["time_limit_seconds"].default


class Compose:
    def __init__(self, folder, postgres_port):
        self.folder, self.components = folder, []
        self.port, self.redis_port = free_port(), free_port()
        self.swaps = {
            r"\$\{\w*PASSWORD[^}]*\}": "s3cret-for-this-test",
            r"\$\$": "$",
            "postgres:5432": f"127.0.0.1:{postgres_port}",
            "redis:6379": f"127.0.0.1:{self.redis_port}",
            r"\b8000\b": str(self.port),
            "^redis-cli": f"redis-cli -p {self.redis_port}",
            "^epiecon$": COMMAND[0],
            "^python$": sys.executable,
        }

    def _swap(self, text):
        for pattern, value in self.swaps.items():
            text = re.sub(pattern, lambda _, value=value: value, text)
        return text

    def env(self, name):
        env = {key: self._swap(value) for key, value in SERVICES[name]["environment"].items()}
        passed_on = DOT_ENV if ".env" in [file["path"] for file in SERVICES[name].get("env_file", [])] else {}
        return passed_on | env | {"EPIECON_HEARTBEAT_FILE": str(self.folder / f"{name}.beat")}

    def up(self, name, *extra):
        program, *args = map(self._swap, SERVICES[name]["command"])
        self.components.append(Component([*args, *extra], self.env(name), self.folder / f"{name}.log", [program]))
        return self.components[-1]

    def is_healthy(self, name):
        form, *words = map(self._swap, SERVICES[name]["healthcheck"]["test"])
        check = words if form == "CMD" else ["sh", "-c", *words]
        return subprocess.run(check, env=clean_env() | self.env(name), capture_output=True).returncode == 0

    def epiecon(self, *args):
        return subprocess.check_output([*COMMAND, *args], env=clean_env() | self.env("api"), text=True)


@pytest.fixture
def compose():
    need(postgres_programs() and shutil.which("redis-server"), "the server programs of PostgreSQL and Redis")
    with private_servers("postgresql") as (folder, _, url, postgres):
        with psycopg.connect(url, autocommit=True) as admin:
            admin.execute("CREATE DATABASE epiecon")
        stack = Compose(folder, postgres.port)
        yield stack
        for component in stack.components:
            component.kill()
            print(component.output)


def test_its_commands_make_a_working_service(compose):
    compose.up("redis", "--port", compose.redis_port, "--bind", "127.0.0.1")
    assert [component.wait() for component in (compose.up("migrate"), compose.up("migrate"))] == [0, 0]
    assert not compose.is_healthy("worker")
    for name in ("api", "worker", "worker", "scheduler"):
        compose.up(name)
    key = compose.epiecon("keys", "create", "analysts").strip()
    with Client(f"http://127.0.0.1:{compose.port}") as client:
        wait_until(lambda: client.answers("/ready"), 120)  # which is cheaper to ask than a health check
        for name in ("redis", "api", "worker", "scheduler"):
            wait_until(lambda name=name: compose.is_healthy(name), 120, name)
        assert client.execute("ramsey").status_code == 401
        client.headers["Authorization"] = f"Bearer {key}"
        assert client.get("/").json()["links"][0]["href"] == "https://epiecon.example/"
        assert client.run("ramsey")["summary"]["converged"]
        wait_until(lambda: client.get("/ready").json()["workers"] == 2)

        key_id, access, _, owner = compose.epiecon("keys", "list").split()
        assert (access, owner) == ("full", "analysts")
        compose.epiecon("keys", "revoke", key_id)
        wait_until(lambda: client.get("/jobs").status_code == 401, 5)
    assert not any("s3cret" in component.output or key in component.output for component in compose.components)
