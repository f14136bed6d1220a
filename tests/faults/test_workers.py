import signal

from db.records import Order
from db.submissions import add_job
from testbed.harness.components import wait_until
from testbed.harness.service import SLOW_SEARCH
from tests.marks import on_sqlite


def add_misfit(deployment, does):
    """With no message: the sweeper finds it."""
    return add_job(deployment.database, Order("local", "misfit", {"does": does})).id


def test_a_job_that_kills_its_worker_fails_at_the_cap(deployment, api):
    job = add_misfit(deployment, "kill")
    deployment.start_worker(lease_seconds=1, max_attempts=2)
    status = api.wait_until_ended(job)
    assert (status["status"], status["attempt"]) == ("failed", 2)
    assert "lost its worker 2 times" in status["message"]
    assert "epiecon_job_retries_total 1.0" in api.get("/metrics").text
    assert api.run("seir")


@on_sqlite
def test_a_frozen_worker_cannot_finish_a_job_that_passed_to_another(deployment, api):
    job, frozen = add_misfit(deployment, "dawdle"), deployment.start_worker(lease_seconds=1)
    api.wait_until_running(job)
    with deployment.database.write():  # so that it is not frozen while it holds SQLite's one lock
        frozen.signal_family(signal.SIGSTOP)
    deployment.start_worker(lease_seconds=1)
    done = api.wait_until_ended(job)
    frozen.signal_family(signal.SIGCONT)
    wait_until(lambda: "Job stopped" in frozen.output)
    assert (done["status"], done["attempt"]) == ("successful", 2)
    assert api.status(job) == done


@on_sqlite
def test_a_runaway_job_hits_the_time_limit_even_if_it_never_reports(deployment, api):
    jobs = add_misfit(deployment, "hang"), api.submit("pulse-search", SLOW_SEARCH)
    deployment.start_worker(time_limit_seconds=0.5)
    for job in jobs:
        assert "time limit of 0.5 s" in api.wait_until_ended(job)["message"]
    assert api.wait_until_ended(api.submit("seir"), seconds=15)["status"] == "successful"


@on_sqlite
def test_sigterm_finishes_the_running_job_and_leaves_the_rest(deployment, api):
    running, waiting = add_misfit(deployment, "dawdle"), api.submit("seir")
    worker = deployment.start_worker()
    api.wait_until_running(running)
    worker.process.terminate()
    assert worker.wait() == 0
    assert [api.status(job)["status"] for job in (running, waiting)] == ["successful", "accepted"]
    assert api.get("/ready").json()["workers"] == 0


@on_sqlite
def test_a_crash_shows_no_traceback_or_secret(deployment, service):
    status = service.wait_until_ended(job := add_misfit(deployment, "crash"))
    assert status["status"] == "failed"
    assert "internal error" in status["message"]
    crash = next(line for line in deployment.logs.splitlines() if "RuntimeError" in line)
    assert job in crash
    assert "hunter2" not in deployment.logs + status["message"]
    assert "Traceback" not in deployment.logs
