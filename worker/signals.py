"""Leave it to a worker's parent process to stop its slots."""

import os
import signal
import sys
import threading

if sys.platform == "linux":

    def heed_only_the_parent() -> None:
        """systemd sends SIGTERM to every process at once, which would end a slot in the middle of its job.

        Call this before the slot starts any thread, so that each inherits the block.
        """
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGTERM})
        threading.Thread(target=_await_order, args=({os.getppid(), os.getpid()},), daemon=True).start()

    def _await_order(senders: set[int]) -> None:
        """Celery still ends a slot with SIGTERM. It is passed on as SIGHUP, which Celery handles alike."""
        while True:
            if signal.sigwaitinfo({signal.SIGTERM}).si_pid in senders:
                signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGHUP)

else:

    def heed_only_the_parent() -> None:
        """Other systems do not say who sent a signal."""
