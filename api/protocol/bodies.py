"""Read a JSON body. Routes check it themselves, off the event loop."""

from collections.abc import AsyncGenerator
from typing import Annotated, Any

from fastapi import Depends, Request
from pydantic import BaseModel
from pydantic_core import from_json

from api.protocol.problems import ProblemError, refusal
from api.protocol.spelling import without_nuls
from language.messages import say

MAX_BYTES = 1_000_000
MAX_DEPTH = 16

# Every model that a route reads by `JsonBody`, for the OpenAPI document.
BODY_MODELS: dict[str, type[BaseModel]] = {}


async def read_json(request: Request) -> dict[str, Any]:
    body = bytearray()
    async for chunk in limited(request, MAX_BYTES):
        body += chunk
    try:
        document = from_json(without_nuls(bytes(body)).removeprefix(b"\xef\xbb\xbf").strip() or b"{}")
    except ValueError as error:
        raise refusal("body", None, say("Not valid JSON: {reason}.", reason=str(error))) from None
    if not isinstance(document, dict) or _deeper_than(document, MAX_DEPTH):
        raise refusal("body", None, say("Must be a JSON object, at most {depth} deep.", depth=MAX_DEPTH))
    return document


async def limited(request: Request, limit: int) -> AsyncGenerator[bytes, None]:
    """The body's chunks. A body over the limit is refused as soon as that is known."""
    too_large = ProblemError(
        413, say("The body is over the limit of {limit} bytes.", limit=limit), headers={"Connection": "close"}
    )
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    size = 0
    async for chunk in request.stream():
        size += len(chunk)
        if size > limit:
            raise too_large
        yield chunk


def _deeper_than(value: object, depth: int) -> bool:
    members = value.values() if isinstance(value, dict) else value if isinstance(value, list) else None
    return members is not None and (depth == 0 or any(_deeper_than(member, depth - 1) for member in members))


def documented(model: type[BaseModel], examples: dict[str, Any] | None = None) -> dict[str, Any]:
    """A route's `openapi_extra`, which declares its body."""
    BODY_MODELS[model.__name__] = model
    content = {"schema": {"$ref": f"#/components/schemas/{model.__name__}"}} | (
        {"examples": examples} if examples else {}
    )
    return {"requestBody": {"required": True, "content": {"application/json": content}}}


JsonBody = Annotated[dict[str, Any], Depends(read_json)]
