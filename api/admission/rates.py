"""Limit each caller's rate of requests, in this process."""

import time

from api.protocol.problems import ProblemError
from language.messages import say

BURST_SECONDS = 2
MAX_CALLERS = 10_000


class RateLimit:
    """A token bucket a caller."""

    def __init__(self, per_second: float) -> None:
        self._rate, self._burst = per_second, max(per_second * BURST_SECONDS, 1)
        self._buckets: dict[str, tuple[float, float]] = {}

    def spend(self, caller: str) -> None:
        if not self._rate:
            return
        now = time.monotonic()
        tokens, then = self._buckets.get(caller, (self._burst, now))
        tokens = min(tokens + (now - then) * self._rate, self._burst)
        if tokens < 1:
            wait = str(int((1 - tokens) / self._rate) + 1)
            raise ProblemError(
                429, say("Over the limit of {rate} requests a second.", rate=self._rate), headers={"Retry-After": wait}
            )
        if len(self._buckets) >= MAX_CALLERS:
            self._buckets.clear()
        self._buckets[caller] = tokens - 1, now
