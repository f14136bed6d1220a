"""A worker's memory, and how warm it is for its first job."""

import re
from collections.abc import Iterator
from pathlib import Path

import psutil

from benchmarks.measure import Figure
from testbed.harness.components import wait_until
from testbed.harness.service import private_deployment


def peak_megabytes(process: psutil.Process) -> float:
    """The most that the process ever had resident (Linux)."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1000


def measure() -> Iterator[Figure]:
    """The default jobs are too quick to show a kernel's loading beside a fork's first page faults."""
    for process, longer in {"pulse-search": {"waning_rate": 0.01}, "ramsey": {"attack_rate": 0.94}}.items():
        with private_deployment(forked=False) as deployment:
            worker, client = deployment.start_worker(threads=2), deployment.start_api()
            wait_until(lambda client=client: client.answers("/ready"), 300)
            results = [client.run(process, inputs, cache_control="no-cache") for inputs in [longer] * 6 + [{}]]
            times = [each["provenance"]["compute_seconds"] for each in results[:6]]
            family = worker.family()
            yield Figure(
                f"{process}: peak of the largest worker process, MB", max(map(peak_megabytes, family)), at_most=400
            )
            together = sum(member.memory_full_info().pss for member in family) / 1e6
            yield Figure(f"{process}: parent and slot together, shared pages once, MB", together, at_most=400)
            yield Figure(f"{process}: first job / median of the next five", times[0] / sorted(times[1:])[2], at_most=3)
