"""Run a command that cannot outlive the supervisor: `python tether.py COMMAND...`.

The supervisor holds the other end of standard input. However it dies, the pipe closes, and the whole
process group (a worker's forked slots too) is killed. Closing it is not needed for a gentle stop:
SIGTERM is passed on to the command.
"""

import os
import signal
import subprocess
import sys
import threading


def main() -> None:
    child = subprocess.Popen(sys.argv[1:], stdin=subprocess.DEVNULL, close_fds=False)
    signal.signal(signal.SIGTERM, lambda *_: child.terminate())
    threading.Thread(target=_watch_supervisor, daemon=True).start()
    child.wait()
    os.killpg(0, signal.SIGKILL)


def _watch_supervisor() -> None:
    os.read(0, 1)
    os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    main()
