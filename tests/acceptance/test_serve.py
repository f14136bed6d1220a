import signal
import socket
import sys
import zipfile
from pathlib import Path
from subprocess import run

import pytest

from tests.harness.parts import epiecon, free_port, is_alive, wait_until
from tests.harness.service import SLOW_SEARCH, Client

ROOT = Path(__file__).parents[2]


@pytest.fixture
def serve(tmp_path):
    started = []

    def start(*args, port=None, folder="data", **env):
        port = port or free_port()
        args = ["serve", "--port", port, "--data-dir", tmp_path / folder, *args]
        started.append(part := epiecon(args, tmp_path / f"serve-{len(started)}.log", env))
        part.client = Client(f"http://127.0.0.1:{port}")
        return part

    yield start
    for part in started:
        part.client.close()
        part.kill()
        print(part.output)


def serving(part):
    wait_until(lambda: "is serving at" in part.output or not is_alive(part.process), 180, "the stack")
    assert is_alive(part.process), part.output
    return part


def test_the_demo_prints_both_answers_and_ctrl_c_leaves_nothing(serve):
    part = serving(serve("--demo", folder="dados de são paulo? 100%"))
    assert "68% of people for 16 days from day 7" in part.output
    assert "38.7% in week 70" in part.output
    assert [job["status"] for job in part.client.jobs()] == ["successful"] * 2

    same_folder = serve(folder="dados de são paulo? 100%")
    assert same_folder.wait() == 1
    assert "is in use by another" in same_folder.output

    family = part.family()
    part.process.send_signal(signal.SIGINT)
    assert part.wait() == 0
    wait_until(lambda: not any(map(is_alive, family)), 5, "every process to end")
    assert "Traceback" not in part.output


def test_the_supervisors_death_leaves_nothing_and_loses_no_job(serve):
    part = serving(serve(EPIECON_LEASE_SECONDS="2", EPIECON_CONCURRENCY="1"))
    part.client.post("/schedules", json={"name": "often", "cron": "* * * * * *", "process": "seir"})
    wait_until(lambda: part.client.answers("/schedules/often/latest"))
    next(member for member in part.family()[::-1] if member.cmdline()[3:5] == ["epiecon", "api"]).kill()
    wait_until(lambda: part.client.answers("/health"))

    part.client.wait_until_running(running := part.client.submit("pulse-search", SLOW_SEARCH))
    waiting, family = part.client.submit("stirm"), part.family()
    part.process.kill()
    wait_until(lambda: not any(map(is_alive, family)), 5, "every process to end")

    client = serving(serve()).client
    client.wait_for(running, lambda status: status["attempt"] == 2)
    client.delete(f"/jobs/{running}")
    assert client.result(waiting)


def test_serving_beyond_loopback_needs_a_key(serve):
    part = serve("--host", "0.0.0.0")
    assert part.wait() == 1
    assert "epiecon keys create" in part.output


def test_a_taken_port_gets_a_clear_message(serve):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        part = serve(port=taken.getsockname()[1])
        assert part.wait() == 1
    assert "already in use. Choose another with --port" in part.output


def test_a_bad_setting_is_named_without_its_value(serve):
    part = serve(EPIECON_DATABASE_URL="mysql://me:hunter2@localhost/db")
    assert part.wait() == 2
    assert "EPIECON_DATABASE_URL" in part.output
    assert "hunter2" not in part.output


def test_the_wheel_holds_every_file_of_the_product(tmp_path):
    run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        packed = {name for name in wheel.namelist() if "dist-info" not in name}
    files = (path for package in ("epiecon", "api", "worker", "db", "models") for path in (ROOT / package).rglob("*"))
    assert packed == {
        str(path.relative_to(ROOT)) for path in files if path.is_file() and "__pycache__" not in path.parts
    }
