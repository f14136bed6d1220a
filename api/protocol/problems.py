"""Errors, as RFC 9457 problem documents."""

import json
import logging
from collections.abc import Callable, Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field, ValidationError
from starlette.exceptions import HTTPException
from starlette.routing import Match

from api.protocol.caching import spoken_headers
from db.database import FullError, UnavailableError
from db.quotas import QuotaError
from db.versions import VersionRemovedError
from language.messages import Text, say
from language.validation import reason_of
from surveillance.errors import TooLargeError, UnreadableError

MEDIA_TYPE = "application/problem+json"
OGC = "http://www.opengis.net/def/exceptions/ogcapi-processes-1/1.0/"
MAX_ECHO = 200
MAX_HEADERS = 500
_NOT_FOUND = say("Not Found")

log = logging.getLogger(__name__)


class Fault(BaseModel):
    field: str = Field(description="A dotted path, such as `pulses.0.intensity`.")
    value: Any = Field(description="What was given, shortened if long.")
    message: str = Field(description="What is allowed.")
    choices: list[str] = Field(
        default_factory=list, description="For a refused file, values that the field could take."
    )


class Problem(BaseModel):
    type: str
    title: str
    status: int
    detail: str
    errors: list[Fault] = Field(default_factory=list)
    headers: list[str] = Field(default_factory=list, description="For a refused file, the headers of its table.")


class ProblemError(Exception):
    def __init__(
        self,
        status: int,
        detail: Text,
        *,
        kind: str = "about:blank",
        errors: Sequence[Fault] = (),
        headers: Mapping[str, str] | None = None,
    ) -> None:
        title = HTTPStatus(status).phrase
        self.problem = Problem(type=kind, title=title, status=status, detail=str(detail), errors=list(errors))
        self.headers = headers

    def response(self) -> Response:
        body = json.dumps(self.problem.model_dump(exclude_defaults=True))
        return Response(body, self.problem.status, spoken_headers() | dict(self.headers or {}), MEDIA_TYPE)


EXPECTED = (
    ProblemError,
    ValidationError,
    RequestValidationError,
    UnreadableError,
    TooLargeError,
    QuotaError,
    HTTPException,
    UnavailableError,
)


def invalid(*faults: Fault) -> ProblemError:
    detail = " ".join(f"{fault.field}: {fault.message}" for fault in faults[:5])
    return ProblemError(422, detail, errors=faults[:50])


def refusal(field: str, value: object, message: Text) -> ProblemError:
    return invalid(Fault(field=field, value=value, message=str(message)))


def _refused_file(error: UnreadableError) -> ProblemError:
    refused = invalid(Fault(field=error.field, value=error.value, message=str(error), choices=error.choices))
    refused.problem.headers = [header[:MAX_ECHO] for header in error.headers[:MAX_HEADERS]]
    return refused


def fault_of(error: Mapping[str, Any]) -> Fault:
    """From one of Pydantic's errors."""
    path = [str(part) for part in error["loc"] if not _names_a_type(part)]
    path = path[1:] if len(path) > 1 and path[0] in ("query", "path", "header") else path
    value = None if error["type"] == "missing" else error.get("input")
    reason = reason_of(error)
    message = reason if reason.endswith("?") else reason.rstrip(".") + "."
    if _looks_like_a_percentage(error):
        share = f"{error['input'] / 100:g}"  # as JSON writes it, in any language
        hint = say("Shares and rates are fractions, not percentages: did you mean {share}?", share=share)
        message += f" {hint}"
    if error["type"] in ("float_type", "int_type") and isinstance(value, str):
        hint = say("This is text: write digits and a decimal point, with no quotation marks.")
        message += f" {hint}"
    return Fault(field=".".join(path) or "inputs", value=_echo(value), message=message)


def _looks_like_a_percentage(error: Mapping[str, Any]) -> bool:
    if error["type"] != "less_than_equal" or error["loc"][:1] == ("query",):
        return False
    limit, value = error["ctx"]["le"], error["input"]
    return bool(isinstance(limit, float) and limit <= 10 and 1 < value <= 100 * min(limit, 1))


def _names_a_type(part: str | int) -> bool:
    """Pydantic puts the member of a union into an error's path."""
    return isinstance(part, str) and part.startswith(("list[", "constrained-", "function-", "[key]"))


def _echo(value: object) -> object:
    try:
        text = json.dumps(value, allow_nan=False)
    except (TypeError, ValueError):
        return str(value)[:MAX_ECHO]
    return value if len(text) <= MAX_ECHO else text[:MAX_ECHO] + "…"


def problem_of(error: Exception) -> ProblemError:
    match error:
        case ProblemError():
            return error
        case ValidationError() | RequestValidationError():
            return invalid(*map(fault_of, error.errors()[:50]))
        case UnreadableError():
            return _refused_file(error)
        case TooLargeError():
            return ProblemError(413, str(error))
        case HTTPException():
            return ProblemError(
                error.status_code, _NOT_FOUND if error.status_code == 404 else error.detail, headers=error.headers
            )
        case VersionRemovedError():
            return refusal("dataset", None, say("The dataset has just been removed."))
        case QuotaError():
            return ProblemError(409, str(error))
        case FullError():
            log.warning("The database's disk is full")
            return ProblemError(
                503,
                say("The database's disk is full. Remove jobs or datasets, or free some space."),
                headers={"Retry-After": "60"},
            )
        case UnavailableError():
            log.warning("The database is unavailable: %s", error)
            return ProblemError(
                503, say("The database is unavailable. Try again shortly."), headers={"Retry-After": "5"}
            )
    log.error("The request crashed", exc_info=error)
    return ProblemError(500, say("An internal error. The server's log has it, under this reply's X-Request-ID."))


def _with_every_method(request: Request, error: HTTPException) -> HTTPException:
    """Starlette names only the methods of the first route on the path. A folder of static files has no routes."""
    allowed = ", ".join(
        "GET, HEAD" if method == "GET" else method
        for method in ("GET", "POST", "PUT", "PATCH", "DELETE")
        if any(route.matches(dict(request.scope, method=method))[0] == Match.FULL for route in request.app.routes)
    )
    detail = say("Method Not Allowed. Use {methods}.", methods=allowed)
    return HTTPException(405, str(detail), {"Allow": allowed}) if allowed else error


def install_handlers(app: FastAPI, reword: Callable[[Problem, str], None]) -> None:
    async def handle(request: Request, error: Exception) -> Response:
        if isinstance(error, HTTPException) and error.status_code == 405:
            error = _with_every_method(request, error)
        refused = problem_of(error)
        reword(refused.problem, request.url.path)
        return refused.response()

    for kind in EXPECTED:
        app.add_exception_handler(kind, handle)
