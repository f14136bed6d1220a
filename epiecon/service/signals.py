"""Stop tidily, however the request to stop arrives."""

import signal


def stop_on_signals() -> None:
    """Unwind on SIGTERM and a closed terminal as on Ctrl-C, even where the shell had that ignored."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    if signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:  # nohup
        signal.signal(signal.SIGHUP, signal.default_int_handler)
