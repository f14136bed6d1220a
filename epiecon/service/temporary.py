"""An embedded stack that lasts for one command."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from epiecon.service.components import configured
from epiecon.service.embedded import Stack, run_stack

# It must not join a deployment that the environment names, nor take on that deployment's rules.
KEPT_SETTINGS = {f"EPIECON_{name}" for name in ("CONCURRENCY", "THREADS", "TIME_LIMIT_SECONDS", "LOG_LEVEL")}


@contextmanager
def temporary_stack() -> Iterator[Stack]:
    """Ready to take a job, though its worker may still be warming up."""
    for name in [name for name in os.environ if name.upper().startswith("EPIECON_") and name not in KEPT_SETTINGS]:
        del os.environ[name]
    os.environ.setdefault("EPIECON_LOG_LEVEL", "error")
    with (
        configured() as settings,
        tempfile.TemporaryDirectory(prefix="epiecon-") as folder,
        run_stack(settings, "127.0.0.1", 0, Path(folder), lasting=False) as stack,
    ):
        stack.tend(until=lambda: stack.is_ready("health"))
        yield stack
