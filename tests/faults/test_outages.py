import resource

import pytest
import redis

from config.settings import Settings
from tests.marks import need
from worker import sweeper
from worker.broker import Broker


def only(kind):
    return pytest.mark.parametrize("private", [kind], indirect=True)


@only("sqlite")
def test_a_job_is_accepted_while_the_broker_is_down_and_the_worker_reconnects(private):
    private.start_worker()
    client = private.start_api()
    client.wait_until_running(running := client.submit("pulse-search", {"steps_per_day": 50}))
    private.broker.kill()
    job = client.submit("stirm")
    assert client.result(running)
    assert client.get("/ready").json()["broker"] is False
    private.broker.start()
    assert client.result(job)


@only("sqlite")
def test_only_lost_messages_are_sent_again(private, monkeypatch):
    monkeypatch.setattr(sweeper, "PATIENCE_SECONDS", -1)
    client, broker = private.start_api(), Broker(Settings(**private.settings))
    lost = [client.submit("seir") for _ in range(3)]
    private.broker.flush()
    kept = [client.submit("seir") for _ in range(2)]
    for _ in range(3):
        sweeper.sweep(private.database, broker, 5)
    assert broker.depth() == 5
    with redis.Redis.from_url(private.broker.url) as server:
        messages = b"".join(server.lrange("epiecon:jobs", 0, -1)).decode()
    assert all(job in messages for job in lost + kept)


@only("postgresql")
def test_a_database_that_is_down_gives_503(private):
    private.start_worker()
    client = private.start_api()
    client.result(job := client.submit("seir"))
    private.postgres.kill()
    for response in (client.execute("stirm"), client.get(f"/jobs/{job}"), client.get("/jobs"), client.get("/ready")):
        assert (response.status_code, response.headers["Retry-After"]) == (503, "5")
        assert str(private.postgres.port) not in response.text
    assert client.get("/health").status_code == 200
    private.postgres.start()
    assert client.run("stirm")
    assert len(client.jobs()) == 2


@only("sqlite")
def test_a_full_disk_gives_503_and_never_a_false_201(private):
    need(hasattr(resource, "prlimit"), "Linux")
    client = private.start_api()
    room = 600_000
    resource.prlimit(private.api.process.pid, resource.RLIMIT_FSIZE, (room, resource.RLIM_INFINITY))
    responses = [client.execute("seir") for _ in range(30)]
    assert {response.status_code for response in responses} == {201, 503}
    assert "Retry-After" in responses[-1].headers
    resource.prlimit(private.api.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    accepted = [response.json()["jobID"] for response in responses if response.status_code == 201]
    assert [job["jobID"] for job in client.jobs()] == accepted[::-1]
    assert client.submit("seir")
