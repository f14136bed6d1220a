"""Whole jobs on one core, in turn with the first release's code."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from benchmarks.checkouts import RELEASE, ROOT, checkout
from benchmarks.measure import Figure
from testbed.reference.macro import PEER

TIMER = """
import gc, json, os, sys, time
from models.catalogue import PROCESSES
os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
for process in PROCESSES.values():
    process.load()
gc.freeze()  # as a worker does
for line in sys.stdin:
    name, inputs = json.loads(line)
    process, began = PROCESSES[name], time.perf_counter()
    process.run(process.inputs.model_validate(inputs)).model_dump_json()
    print(time.perf_counter() - began, flush=True)
"""
SLOW = {"transmission_rate": 0.55}
# Each case's process and inputs, its rounds, and the least speed-up.
CASES = {
    "pulse-search": ("pulse-search", {}, 40, 2),
    "pulse-search, transmission_rate 0.55": ("pulse-search", SLOW, 40, 1),
    "pulse-search, waning_rate 0.01": ("pulse-search", {"waning_rate": 0.01}, 20, None),
    "ramsey, São Paulo": ("ramsey", {}, 200, 1),
    "ramsey, the peer's calibration": ("ramsey", PEER, 200, 1),
    "robust-pulse-search": ("robust-pulse-search", {}, 1, 5),
    "robust-pulse-search, transmission_rate 0.55": ("robust-pulse-search", SLOW, 1, 1),
}


@contextmanager
def _timer(code: Path) -> Iterator[Callable[[str, dict], float]]:
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", TIMER], cwd=code, **pipes) as child:

        def seconds(process: str, inputs: dict) -> float:
            print(json.dumps([process, inputs]), file=child.stdin, flush=True)
            return float(child.stdout.readline())

        for process, inputs in (("ramsey", {}), ("robust-pulse-search", {"samples": 1})):
            seconds(process, inputs)
        yield seconds


def measure() -> Iterator[Figure]:
    with checkout(RELEASE) as released, _timer(released) as theirs, _timer(ROOT) as ours:
        for name, (process, inputs, rounds, least) in CASES.items():
            times = np.array([(theirs(process, inputs), ours(process, inputs)) for _ in range(rounds)])
            yield Figure(f"{name}, s", np.median(times[:, 1]))
            yield Figure(f"{name}: {RELEASE} / now", np.median(times[:, 0] / times[:, 1]), at_least=least)
