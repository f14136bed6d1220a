import signal

import pytest
import redis

from testbed.harness.components import wait_until
from tests.marks import on_sqlite


@on_sqlite
def test_a_worker_whose_consumer_is_frozen_does_not_count(deployment, api):
    worker = deployment.start_worker()
    wait_until(lambda: api.answers("/ready"))
    worker.process.send_signal(signal.SIGSTOP)  # its slot lives on
    wait_until(lambda: not api.answers("/ready"), 15, "the worker to be missed")
    assert api.get("/ready").json() == {"ready": False, "database": True, "broker": True, "workers": 0}
    worker.process.send_signal(signal.SIGCONT)
    wait_until(lambda: api.answers("/ready"))


@pytest.mark.parametrize("private", ["sqlite"], indirect=True)
def test_a_worker_that_the_broker_turns_away_is_neither_ready_nor_healthy(private):
    api, heartbeat = private.start_api(), private.folder / "heartbeat"
    url = private.broker.url.replace("//", "//worker:word@")
    worker = private.start_worker(broker_url=url, heartbeat_file=heartbeat, lease_seconds=1)
    wait_until(lambda: worker.output.count("Cannot connect") >= 2, what="a second try")
    assert (api.get("/ready").json()["workers"], heartbeat.exists()) == (0, False)
    with redis.Redis.from_url(private.broker.url) as server:
        server.execute_command("ACL SETUSER worker on >word ~* &* +@all")
    wait_until(lambda: api.answers("/ready") and heartbeat.exists())
