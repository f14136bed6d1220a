import os
import signal
from concurrent.futures import ThreadPoolExecutor

from db.database import Database
from db.jobs import get_jobs
from testbed.harness.components import epiecon, free_port, is_alive, wait_until
from testbed.harness.service import SLOW_SEARCH, Client
from tests.faults.test_workers import add_misfit
from tests.marks import on_sqlite

TWO_SECONDS = {"horizon_days": 180, "steps_per_day": 70}


@on_sqlite
def test_sigterm_gives_a_waiting_post_its_201(deployment, api):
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


def test_sigterm_to_every_process_of_serve_lets_its_job_finish(tmp_path):
    args = ["serve", "--port", port := free_port(), "--data-dir", tmp_path]
    serve = epiecon(args, tmp_path / "serve.log", {"EPIECON_CONCURRENCY": "1", "EPIECON_THREADS": "1"})
    try:
        wait_until(lambda: "is serving at" in serve.output, 180, "the stack")
        with Client(f"http://127.0.0.1:{port}") as client:
            client.wait_until_running(job := client.submit("pulse-search", TWO_SECONDS))
        serve.signal_family(signal.SIGTERM)
        assert serve.wait(60) == 0
        assert "KeyboardInterrupt" not in serve.output
    finally:
        serve.kill()
        print(serve.output)
    database = Database(f"sqlite:///{tmp_path}/epiecon.db")
    assert get_jobs(database, {job})[job].status == "successful"
    database.close()
