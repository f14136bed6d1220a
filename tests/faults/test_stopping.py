import os
import signal
from concurrent.futures import ThreadPoolExecutor

from testbed.harness.components import is_alive, wait_until
from testbed.harness.service import SLOW_SEARCH
from tests.faults.test_workers import add_misfit
from tests.marks import on_sqlite


@on_sqlite
def test_sigterm_gives_a_waiting_post_its_201(deployment):
    api = deployment.start_api()
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(deployment.connect().execute, "seir", prefer="wait=60")
        (job,) = wait_until(api.jobs)
        deployment.api.process.terminate()
        assert (waiting.result().status_code, waiting.result().json()["jobID"]) == (201, job["jobID"])


@on_sqlite
def test_sigterm_to_a_workers_whole_group_lets_its_job_finish(deployment, api):
    job, worker = add_misfit(deployment, "dawdle"), deployment.start_worker(concurrency=2)
    api.wait_until_running(job)
    os.killpg(worker.process.pid, signal.SIGTERM)
    assert worker.wait() == 0
    assert (api.status(job)["status"], api.status(job)["attempt"]) == ("successful", 1)
    assert '"level": "error"' not in worker.output


@on_sqlite
def test_sigquit_still_stops_a_worker_in_the_middle_of_a_job(deployment, api):
    worker = deployment.start_worker()
    api.wait_until_running(job := api.submit("pulse-search", SLOW_SEARCH))
    family = worker.family()
    worker.process.send_signal(signal.SIGQUIT)
    wait_until(lambda: not any(map(is_alive, family)), 15, "every process to end")
    assert "finished" not in api.status(job)
