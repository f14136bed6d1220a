import pytest

from db.attempts import claim_job
from db.callbacks import claim_callback, collect_callbacks, due_lanes, settle_callback
from db.jobs import cancel_job
from db.records import Order
from db.recovery import reclaim_jobs
from db.submissions import add_job
from testbed.harness.components import wait_until
from testbed.harness.receiver import Receiver, callback_settings
from testbed.harness.service import SLOW_SEARCH
from tests.marks import on_sqlite
from worker.callbacks.sender import THREADS_PER_LANE

FAILING = {"congestion": 1000, "initial_infected": 1e7}


@pytest.fixture
def receiver(deployment):
    with Receiver() as receiver:
        deployment.settings |= callback_settings(receiver)
        yield receiver


def submit(client, receiver, process="seir", inputs=None):
    body = {"inputs": inputs or {}, "subscriber": receiver.subscriber}
    return client.post(f"/processes/{process}/execution", json=body).raise_for_status().json()["jobID"]


def cancelled(client, receiver):
    client.delete(f"/jobs/{(job := submit(client, receiver))}").raise_for_status()
    return job


def callbacks(client, job):
    return client.get(f"/jobs/{job}/callbacks").json()["callbacks"]


def test_every_way_that_a_job_ends_is_told(deployment, receiver):
    api = deployment.start_api()
    deployment.start("scheduler")
    lost, dropped = submit(api, receiver), cancelled(api, receiver)
    claim_job(deployment.database, lost, 0)
    wait_until(lambda: reclaim_jobs(deployment.database, 1) or "finished" in api.status(lost))
    deployment.start_worker(time_limit_seconds=2)
    computed = submit(api, receiver)
    result = api.result(computed)
    reused, failed = submit(api, receiver), submit(api, receiver, "ramsey", FAILING)
    slow = submit(api, receiver, "pulse-search", SLOW_SEARCH)
    wait_until(lambda: len(receiver.endings()) == 6, 60)

    told = receiver.accepted()
    assert api.status(reused)["reusedFrom"] == computed
    assert told[computed, "success"].json() == told[reused, "success"].json() == result
    assert told[reused, "success"].link == f'<{deployment.url}/jobs/{reused}>; rel="monitor"'
    for job in (lost, dropped, failed, slow):
        status, body = api.status(job), told[job, "failed"].json()
        assert (body["jobID"], body["jobStatus"], body["detail"]) == (job, status["status"], status["message"])
    assert told[slow, "inProgress"].json()["status"] == "running"
    assert all(each.path == f"/{each.event}" for each in receiver.received)
    assert len(receiver.received) == len(told)


def test_a_callback_is_repeated_until_it_is_accepted(deployment, receiver, api):
    receiver.status = 503
    job = cancelled(api, receiver)
    assert callbacks(api, job) == [
        {"event": "failed", "url": f"{receiver.url}/failed", "state": "pending", "attempts": 0}
    ]
    deployment.start("scheduler")
    wait_until(lambda: callbacks(api, job)[0].get("message") == "The receiver answered 503.")
    receiver.status = 200
    wait_until(lambda: callbacks(api, job)[0]["state"] == "delivered")
    assert callbacks(api, job)[0]["attempts"] == len(receiver.received) > 1
    assert "next_attempt" not in callbacks(api, job)[0]


def test_a_stalled_receiver_holds_up_neither_others_nor_schedules(deployment):
    with Receiver() as stalled, Receiver() as receiver, Receiver() as unlisted:
        stalled.awake.clear()
        api = deployment.start_api(**callback_settings(stalled, receiver, unlisted))
        deployment.start("scheduler", **callback_settings(stalled, receiver))
        held, refused = [cancelled(api, stalled) for _ in range(10)], cancelled(api, unlisted)
        wait_until(lambda: len(stalled.received) == THREADS_PER_LANE)
        schedule = {"name": "often", "cron": "* * * * * *", "process": "seir", "subscriber": receiver.subscriber}
        assert api.post("/schedules", json=schedule).json()["subscriber"] == receiver.subscriber
        run = wait_until(lambda: api.get("/schedules/often").json().get("last_run"))["jobID"]
        assert "subscriber" not in api.patch("/schedules/often", json={"subscriber": None}).json()
        api.delete(f"/jobs/{run}")
        assert wait_until(receiver.endings) == {run: "failed"}
        assert len(stalled.received) == THREADS_PER_LANE
        stalled.awake.set()
        wait_until(lambda: stalled.endings().keys() == set(held))
        assert (callbacks(api, refused)[0]["state"], unlisted.received) == ("abandoned", [])


def test_a_callback_whose_sender_died_is_claimed_again(database):
    subscriber = {"failedUri": "http://one.example/", "root": ""}
    cancel_job(database, add_job(database, Order("ana", "seir", {}, subscriber=subscriber)).id)
    collect_callbacks(database)
    collect_callbacks(database)
    [lane] = due_lanes(database)
    first = claim_callback(database, lane, -1)
    assert claim_callback(database, lane, 60).attempts == 2
    settle_callback(database, first, "pending", "Too late", -1)
    assert claim_callback(database, lane, 60) is None


@on_sqlite
def test_a_subscriber_is_refused_unless_its_host_is_listed(deployment, api):
    with Receiver() as listed, Receiver() as other:
        body = {"subscriber": {"successUri": other.url}}
        assert "Callbacks are off" in api.post("/processes/seir/execution", json=body).json()["detail"]
        api = deployment.start_api(**callback_settings(listed))
        schedule = {"name": "daily", "cron": "0 6 * * *", "process": "seir"}
        refusals = [api.post("/processes/seir/execution", json=body), api.post("/schedules", json=schedule | body)]
        api.post("/schedules", json=schedule).raise_for_status()
        refusals.append(api.patch("/schedules/daily", json=body))
        assert [each.json()["errors"][0]["field"] for each in refusals] == ["subscriber.successUri"] * 3
        assert api.jobs() == []
