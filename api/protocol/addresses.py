"""Move a request between the service's own paths and the public URL at which a proxy shows them."""

from urllib.parse import urlsplit

from starlette.types import Scope


def origin_of(url: str) -> str:
    """As a browser writes it."""
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.lower()}".removesuffix(":443" if parts.scheme == "https" else ":80")


def without_prefix(scope: Scope, public_url: str | None) -> Scope:
    """A proxy may strip the public URL's path, or pass it on."""
    if public_url and f"{scope['path']}/".startswith(f"{(prefix := urlsplit(public_url).path)}/"):
        return {**scope, "path": scope["path"].removeprefix(prefix)}
    return scope


def as_published(scope: Scope, public_url: str | None) -> Scope:
    """Every link, redirect and page is built from these fields."""
    if not public_url:
        return scope
    scheme, host, prefix, *_ = urlsplit(public_url)
    headers = [(b"host", host.encode()), *(header for header in scope["headers"] if header[0] != b"host")]
    return {**scope, "scheme": scheme, "headers": headers, "root_path": prefix, "path": prefix + scope["path"]}
