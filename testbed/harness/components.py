"""Real `epiecon` processes, each in a process group of its own."""

import multiprocessing
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

COMMAND = [str(Path(sys.executable).with_name("epiecon"))]
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["testbed.harness.preload"])


def wait_until(check, seconds=30, what="the condition"):
    """The first true value of `check()`."""
    began = time.monotonic()
    while not (value := check()):
        waited = time.monotonic() - began
        assert waited < seconds, f"Timed out waiting for {what}"
        time.sleep(min(0.02 + waited / 20, 0.2))  # asking often takes the processor from what is awaited
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def clean_env():
    return {name: value for name, value in os.environ.items() if not name.startswith("EPIECON_")}


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def _run_forked(args, env, log):
    os.setsid()
    with Path(log).open("ab") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    os.environ.clear()
    os.environ.update(env)
    sys.argv = ["epiecon", *args]
    if args[0] == "worker":
        from testbed.harness import misfits

        misfits.register()
    from epiecon.cli import main

    main()


class Component:
    """`epiecon ARGS`, forked from a warm server; or with `program`, any command started afresh."""

    def __init__(self, args, env, log, program=None, **options):
        self.args, self.env, self.log, self._program, self._options = list(map(str, args)), env, log, program, options
        self.start()

    def start(self):
        env = clean_env() | self.env
        if self._program:
            with self.log.open("ab") as file:
                self._handle = subprocess.Popen(
                    [*self._program, *self.args],
                    env=env,
                    stdout=file,
                    stderr=file,
                    start_new_session=True,
                    **self._options,
                )
        else:
            self._handle = _FORKS.Process(target=_run_forked, args=(self.args, env, self.log))
            self._handle.start()
        self.process = psutil.Process(self._handle.pid)

    @property
    def output(self):
        return self.log.read_text() if self.log.exists() else ""

    def family(self):
        try:
            return [self.process, *self.process.children(recursive=True)]
        except psutil.NoSuchProcess:
            return []

    def signal_family(self, number):
        for member in self.family():
            with suppress(psutil.NoSuchProcess):
                member.send_signal(number)

    def wait(self, seconds=30):
        """Its exit code."""
        if self._program:
            return self._handle.wait(seconds)
        self._handle.join(seconds)
        assert self._handle.exitcode is not None, "It is still running"
        return self._handle.exitcode

    def kill(self):
        alive = is_alive(self.process)
        self.signal_family(signal.SIGKILL)
        if alive:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)  # any child that it forked in the meantime
        self.wait()


def epiecon(args, log, env=None, **options):
    """The installed command, as a user starts it."""
    return Component(args, env or {}, log, COMMAND, **options)
