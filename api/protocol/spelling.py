"""Spell each request one way, so that no route has to know HTTP's alternatives.

PostgreSQL cannot hold a NUL, or even look for one. It is read as U+FFFD, the mark for an unreadable character, so
a name that has one is simply unknown on either database.
"""

import re

from starlette.types import Scope

_GZIP = re.compile(rb"\s*(x-)?gzip\s*(;\s*q\s*=\s*(?P<weight>[01](\.\d*)?)\s*)?", re.IGNORECASE)


def plainly(scope: Scope) -> Scope:
    """A copy. The server still knows a HEAD for what it is, and sends the GET's reply without its body."""
    headers = [(name, value) for name, value in scope["headers"] if name != b"accept-encoding"]
    return {
        **scope,
        "method": "GET" if scope["method"] == "HEAD" else scope["method"],
        "path": scope["path"].replace("\0", "\ufffd"),
        "query_string": scope["query_string"].replace(b"%00", b"%EF%BF%BD"),
        "headers": [*headers, (b"accept-encoding", b"gzip" if _takes_gzip(scope) else b"identity")],
    }


def without_nuls(json: bytes) -> bytes:
    """Escaped backslashes are matched too, so that the second of a pair never starts an escape."""
    return re.sub(rb"\\\\|\\u0000", lambda escape: escape[0].replace(b"0000", b"fffd"), json)


def _takes_gzip(scope: Scope) -> bool:
    codings = b",".join(value for name, value in scope["headers"] if name == b"accept-encoding").split(b",")
    return any(float(found["weight"] or 1) > 0 for found in map(_GZIP.fullmatch, codings) if found)
