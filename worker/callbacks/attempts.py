"""One attempt at a callback, and the pause before the next."""

import asyncio
import random
import ssl
import time
from functools import cache

import httpx

from db.callbacks import Callback, State
from worker.callbacks.signatures import signed_headers

TIMEOUT_SECONDS = 15
MAX_PAUSE_SECONDS = 3600
MAX_ATTEMPTS = 85  # about three days

_authorities = cache(ssl.create_default_context)


def attempt(callback: Callback, body: bytes, key: bytes, seconds: float = TIMEOUT_SECONDS) -> tuple[State, str]:
    """The callback's state afterwards, and why."""
    headers = signed_headers(key, f"{callback.job_id}_{callback.event}", int(time.time()), body)
    headers |= {"Content-Type": "application/json", "Link": f'<{callback.job_url}>; rel="monitor"'}
    unfinished: State = "pending" if callback.attempts < MAX_ATTEMPTS else "abandoned"
    try:
        status = asyncio.run(_post(callback.url, headers, body, seconds))
    except TimeoutError:
        return unfinished, f"The receiver did not answer within {seconds:g} s."
    except (httpx.HTTPError, httpx.InvalidURL, OSError, ValueError) as error:
        unverified = "CERTIFICATE_VERIFY_FAILED" in str(error)  # the text itself may quote the receiver
        return unfinished, "The receiver's certificate is not trusted." if unverified else "The connection failed."
    state: State = "delivered" if 200 <= status < 300 else "abandoned" if status == 410 else unfinished
    return state, f"The receiver answered {status}."


async def _post(url: str, headers: dict[str, str], body: bytes, seconds: float) -> int:
    """One deadline covers it all, so a receiver gains nothing by trickling. The answer's body is never read."""
    client = httpx.AsyncClient(verify=_authorities(), trust_env=False, follow_redirects=False, timeout=None)
    async with asyncio.timeout(seconds), client, client.stream("POST", url, headers=headers, content=body) as answer:
        return answer.status_code


def pause_after(attempts: int) -> float:
    """It doubles from a second, with some jitter so that a receiver which comes back is not met by all at once."""
    return min(2.0 ** min(attempts - 1, 20), MAX_PAUSE_SECONDS) * random.uniform(0.9, 1.1)
