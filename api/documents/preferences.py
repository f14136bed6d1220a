"""What a request's `Prefer` asks for."""

import re
from typing import Annotated

from fastapi import Depends, Header, Request

MAX_WAIT_SECONDS = 120
_HELP = f"`wait=N` or `respond-sync`: wait for the result, {MAX_WAIT_SECONDS} s at most."


def preferences_of(request: Request) -> str:
    """Several lines of a header mean the same as one with commas."""
    return ",".join(request.headers.getlist("prefer")).lower()


async def _read(request: Request, prefer: Annotated[str | None, Header(description=_HELP)] = None) -> str:
    """`prefer` declares the header, but holds only its first line."""
    return preferences_of(request)


Prefer = Annotated[str, Depends(_read)]


def seconds_to_wait(prefer: str) -> float:
    if found := re.search(r'\bwait\s*=\s*"?([0-9]+(?:\.[0-9]+)?)', prefer):
        return min(float(found[1]), MAX_WAIT_SECONDS)
    return MAX_WAIT_SECONDS if "respond-sync" in prefer else 0
