"""Logs: one JSON object a line, with no secret and no traceback."""

import json
import logging
import re
import traceback
from contextvars import ContextVar
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

# The request being served, for every line written on its behalf.
REQUEST_ID: ContextVar[str | None] = ContextVar("request_id", default=None)

FIELDS = ("job", "process_id", "attempt", "schedule", "owner", "method", "path", "status", "ms")
_SECRETS = re.compile(r"\b(?:postgres(?:ql)?|rediss?|sqlite)[\w+]*://\S+|\bepi_[\w-]{20,}")
_CHATTY = ("celery", "kombu", "alembic", "httpx", "httpcore", "numba", "uvicorn", "asyncio", "python_multipart")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": redact(record.getMessage().partition("Traceback (most recent call last)")[0].strip()),
        }
        if request_id := REQUEST_ID.get():
            entry["request"] = request_id
        entry |= {name: _clean(getattr(record, name)) for name in FIELDS if hasattr(record, name)}
        if record.exc_info and isinstance(error := record.exc_info[1], BaseException):
            entry |= _describe(error)
        return json.dumps(entry, default=str)


def redact(text: str) -> str:
    return _SECRETS.sub("[hidden]", text)


def _clean(value: Any) -> Any:
    return redact(value) if isinstance(value, str) else value


def _describe(error: BaseException) -> dict[str, str]:
    """The error and the place where it was raised."""
    found = {"error": redact(f"{type(error).__name__}: {str(error).partition('Traceback')[0][:500]}")}
    if frames := traceback.extract_tb(error.__traceback__):
        found["at"] = f"{'/'.join(Path(frames[-1].filename).parts[-2:])}:{frames[-1].lineno}"
    return found


def configure_logging(level: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(level=level.upper(), handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in _CHATTY:
        logging.getLogger(name).setLevel(max(logging.WARNING, logging.root.level))
