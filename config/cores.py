"""Count the cores that this process may keep busy."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

# Where each version of Linux's control groups keeps a quota and its period.
_QUOTA_FILES = {"": ("cpu.max",), "cpu": ("cpu.cfs_quota_us", "cpu.cfs_period_us")}


def count_cores(root: Path = Path("/")) -> int:
    """A container sees all of its host's cores, however small its quota."""
    seen = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([seen, *map(math.ceil, _quotas(root))])


def _quotas(root: Path) -> Iterator[float]:
    for controller, group in _groups(root):
        for level in (group, *group.parents):  # a limit on any of them binds
            folder = root / "sys/fs/cgroup" / controller / level
            with suppress(OSError, ValueError):  # no such file, or "max"
                words = " ".join((folder / name).read_text() for name in _QUOTA_FILES[controller]).split()
                quota, period = map(int, words)
                if quota > 0:
                    yield quota / period


def _groups(root: Path) -> Iterator[tuple[str, Path]]:
    with suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            yield from ((each, Path(group.lstrip("/"))) for each in controllers.split(",") if each in _QUOTA_FILES)
