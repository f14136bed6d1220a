"""The robust search over real workers."""

from collections.abc import Iterator
from statistics import median

from benchmarks.measure import Figure
from benchmarks.memory import peak_megabytes
from benchmarks.sweep import timed_job
from testbed.harness.components import wait_until
from testbed.harness.service import private_deployment

CORES = 2


def measure() -> Iterator[Figure]:
    with private_deployment(forked=False) as deployment:
        worker, client = deployment.start_worker(concurrency=CORES), deployment.start_api()
        wait_until(lambda: client.get("/ready").json()["workers"] == CORES, 300)

        def searches() -> list[float]:
            return [timed_job(client, "pulse-search", {})[1]["provenance"]["compute_seconds"] for _ in range(15)]

        def peak() -> float:
            return max(map(peak_megabytes, worker.family()[1:]))

        before, (wall, _), after = searches(), timed_job(client, "robust-pulse-search", {}), searches()
        yield Figure("256 draws on two slots, s", wall)
        yield Figure(
            "that / (draws × one search on one thread / cores)",
            wall / (256 * median(before + after) / CORES),
            at_most=1.3,
        )
        small = peak()
        timed_job(client, "robust-pulse-search", {"samples": 768})
        yield Figure("a slot's peak memory with 256 draws, MB", small, at_most=400)
        yield Figure("the same with 768 draws / with 256", peak() / small, at_most=1.1)
