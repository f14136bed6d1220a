"""Spare a client bytes: 304 for what it already has, and gzip for what is stored that way."""

import gzip
from collections.abc import Callable

from fastapi import Request, Response

from language.catalogues import SPOKEN


def unless_known(request: Request, tag: str, build: Callable[[], Response]) -> Response:
    known = {each.strip().removeprefix("W/") for each in request.headers.get("if-none-match", "").split(",")}
    response = Response(status_code=304) if request.method != "POST" and known & {f'"{tag}"', "*"} else build()
    response.headers["ETag"] = f'W/"{tag}"'
    response.headers.add_vary_header("Accept-Encoding")
    return response


def spoken_headers() -> dict[str, str]:
    """For a reply whose words follow Accept-Language."""
    return {"Content-Language": SPOKEN.get().tag, "Vary": "Accept-Language"}


def send_packed(request: Request, packed: bytes, media_type: str) -> Response:
    if "gzip" in request.headers.get("accept-encoding", ""):
        return Response(packed, headers={"Content-Encoding": "gzip"}, media_type=media_type)
    return Response(gzip.decompress(packed), media_type=media_type)
