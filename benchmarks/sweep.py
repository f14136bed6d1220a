"""Sweeps over real workers: speed-up, overhead and memory."""

import time
from collections.abc import Iterator
from statistics import median

import numpy as np

from benchmarks.measure import Figure
from benchmarks.memory import peak_megabytes
from testbed.harness.components import wait_until
from testbed.harness.service import Client, private_deployment


def timed_job(client: Client, process: str, inputs: dict) -> tuple[float, dict]:
    began = time.perf_counter()
    response = client.execute(process, inputs, prefer="wait=50", cache_control="no-cache").raise_for_status()
    if response.status_code == 200:
        result = response.json()
    else:
        client.wait_until_ended(job := response.json()["jobID"], seconds=1800)
        result = client.result(job)
    return time.perf_counter() - began, result


def _pulse_sweep(workers: int) -> tuple[float, float]:
    """Median wall time, and the sum of the runs' compute times. Default searches would mostly time the database."""
    inputs = {"inputs": {"waning_rate": 0.01}, "vary": {"transmission_rate": np.linspace(1, 3, 50).tolist()}}
    with private_deployment(forked=False) as deployment:
        for _ in range(workers):
            deployment.start_worker()
        client = deployment.start_api()
        wait_until(lambda: client.get("/ready").json()["workers"] == workers, 300)
        rounds = [timed_job(client, "sweep", inputs) for _ in range(3)]
    computed = [sum(result["tables"]["runs"]["compute_seconds"]) for _, result in rounds]
    return median(wall for wall, _ in rounds), median(computed)


def _slot_peak(runs: int) -> float:
    inputs = {"inputs": {"durations": {"step": 8}}, "vary": {"transmission_rate": np.linspace(1, 3, runs).tolist()}}
    with private_deployment(forked=False) as deployment:
        worker = deployment.start_worker()
        timed_job(deployment.start_api(), "sweep", inputs)
        return peak_megabytes(worker.family()[-1])


def measure() -> Iterator[Figure]:
    (one, alone), (two, together) = _pulse_sweep(1), _pulse_sweep(2)
    yield Figure("50 pulse searches on one worker, s", one)
    yield Figure("50 pulse searches on two workers, s", two)
    yield Figure("one worker / two", one / two)
    yield Figure("what the runs' computing alone gains from a second core", allowed := 2 * alone / together)
    yield Figure("the first / the second", one / two / allowed, at_least=0.85)
    yield Figure("wall time / the runs' compute time, one worker", one / alone, at_most=1.3)
    small, large = _slot_peak(100), _slot_peak(1000)
    yield Figure("the slot's peak memory with 100 runs, MB", small)
    yield Figure("the same with 1,000 runs / with 100", large / small, at_most=1.1)
