"""Keep a set of processes running, and leave none behind."""

import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from epiecon.errors import CommandError

DRAIN_MARGIN_SECONDS = 60  # beyond a job's time limit, after which a component that will not stop is killed
SHORT_LIFE_SECONDS = 5
MAX_SHORT_LIVES = 5

log = logging.getLogger(__name__)


class Child:
    def __init__(self, name: str, command: Sequence[str], env: Mapping[str, str], fds: Sequence[int] = ()) -> None:
        self.name, self._env, self._fds = name, env, fds
        self._command = [sys.executable, "-I", "-S", str(Path(__file__).with_name("tether.py")), *command]
        self._short_lives = 0
        self._start()

    def _start(self) -> None:
        self._born = time.monotonic()
        self._tether = subprocess.Popen(
            self._command,
            env=self._env,
            stdin=subprocess.PIPE,
            stdout=sys.stderr.fileno(),
            pass_fds=self._fds,
            start_new_session=True,  # Ctrl-C reaches the supervisor alone, which stops the components in order
        )

    def revive(self) -> None:
        if self._tether.poll() is None:
            return
        self.kill()
        self._short_lives = self._short_lives + 1 if time.monotonic() - self._born < SHORT_LIFE_SECONDS else 0
        if self._short_lives >= MAX_SHORT_LIVES:
            raise CommandError(f"The {self.name} keeps stopping; its messages are above.")
        log.warning("The %s stopped; starting it again", self.name)
        self._start()

    def terminate(self) -> None:
        self._tether.terminate()

    def wait(self, deadline: float) -> None:
        with suppress(subprocess.TimeoutExpired):
            self._tether.wait(max(deadline - time.monotonic(), 0))

    def kill(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._tether.pid, signal.SIGKILL)
        self._tether.communicate()


def stop(children: Sequence[Child], seconds: float) -> None:
    """Ask, wait, then kill. A second Ctrl-C cuts the wait short."""
    deadline = time.monotonic() + seconds
    try:
        for child in children:
            child.terminate()
        for child in children:
            child.wait(deadline)
    finally:
        for child in children:
            child.kill()
