"""Who may make a request, and on whose behalf."""

import asyncio
import time

from starlette.types import Scope

from api.admission.rates import RateLimit
from api.protocol.addresses import origin_of
from api.protocol.problems import ProblemError
from config.hosts import is_loopback
from config.settings import Settings
from db.database import Database
from db.keys import Key, find_key
from language.messages import Message, say

LOCAL_OWNER = "local"
KEY_RATE = 200  # requests a second, unless set
KEY_CACHE_SECONDS = 1.0
SAFE_METHODS = ("GET", "HEAD", "OPTIONS")
PROXY_SCHEMES = (b"basic ", b"digest ", b"negotiate ", b"ntlm ")  # a login that a proxy checked and passed on
PUBLIC_PATHS = {"/", "/conformance", "/health", "/ready", "/docs", "/openapi.json", "/console"}
PUBLIC_FOLDERS = ("/console/", "/static-offline-docs/")


def is_public(path: str) -> bool:
    return path in PUBLIC_PATHS or path.startswith(PUBLIC_FOLDERS)


class Access:
    def __init__(self, settings: Settings, database: Database) -> None:
        self._settings, self._database = settings, database
        self._known: dict[str, tuple[Key, float]] = {}
        self._origins = settings.cors_origins + ([origin_of(settings.public_url)] if settings.public_url else [])
        self._keyless_rate = RateLimit(settings.rate_limit or 0)
        self._key_rate = RateLimit(KEY_RATE if settings.rate_limit is None else settings.rate_limit)

    async def admit(self, scope: Scope, headers: dict[bytes, bytes]) -> str | None:
        """The owner; None on a public page. Raises the refusal otherwise."""
        address = scope["client"][0] if scope.get("client") else ""
        authorization = headers.get(b"authorization")
        if authorization and not authorization.lower().startswith(PROXY_SCHEMES):
            key = await self._key(authorization.decode("latin-1"), address)
            self._key_rate.spend(key.id)
            if key.read_only and scope["method"] not in SAFE_METHODS:
                raise ProblemError(403, say("This key is read-only."))
            return key.owner
        if not self._settings.require_keys:
            self._check_local(headers, address, scope["scheme"])
            self._keyless_rate.spend(address)
            return LOCAL_OWNER
        self._key_rate.spend(address)
        if is_public(scope["path"]):
            return None
        raise _unauthorised(say("Send an API key, as `Authorization: Bearer KEY`."))

    def _check_local(self, headers: dict[bytes, bytes], address: str, scheme: str) -> None:
        """A web page must not use the browser to reach a keyless service, directly or by DNS rebinding."""
        host, origin = headers.get(b"host", b"").decode("latin-1"), headers.get(b"origin", b"").decode("latin-1")
        name = host if host.endswith("]") else host.rsplit(":", 1)[0]
        if not (is_loopback(name) and is_loopback(address)):
            raise ProblemError(403, say("Without an API key, only requests to localhost from this machine are served."))
        if origin and origin not in (f"http://{host}", f"{scheme}://{host}", *self._origins):
            raise ProblemError(403, say("This Origin is not allowed. Add it to EPIECON_CORS_ORIGINS."))

    async def _key(self, authorization: str, address: str) -> Key:
        key, until = self._known.get(authorization, (None, 0.0))
        if key and time.monotonic() < until:
            return key
        if key is None:
            self._key_rate.spend(address)  # each guess costs a query
        scheme, _, secret = authorization.partition(" ")
        key = await asyncio.to_thread(find_key, self._database, secret) if scheme.lower() == "bearer" else None
        if key is None:
            self._known.pop(authorization, None)
            raise _unauthorised(say("This API key is unknown or revoked."))
        self._known[authorization] = key, time.monotonic() + KEY_CACHE_SECONDS
        return key


def _unauthorised(detail: Message) -> ProblemError:
    return ProblemError(401, detail, headers={"WWW-Authenticate": "Bearer"})
