"""Stop tidily, however the request to stop arrives."""

import signal


def stop_on_signals() -> None:
    """Unwind on SIGTERM and a closed terminal as on Ctrl-C, even where the shell had that ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, _stop_once)
    if signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:  # nohup
        signal.signal(signal.SIGHUP, signal.default_int_handler)


def _stop_once(*_: object) -> None:
    """SIGTERM may come twice, from systemd and from the supervisor. The second must not cut the tidying short."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    raise KeyboardInterrupt
