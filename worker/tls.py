"""TLS to the broker. Left to itself, kombu accepts any certificate from a `rediss://` server."""

import ssl
from typing import Any
from urllib.parse import parse_qsl, urlencode

import redis
from kombu.transport import redis as transport

from config.settings import Settings

ADVICE = (
    "Set EPIECON_BROKER_CA_FILE to the file of the authority that signed it, "
    "or EPIECON_BROKER_VERIFY=false to connect without verifying."
)
_MODES = {"required", "optional", "none", "CERT_REQUIRED", "CERT_OPTIONAL", "CERT_NONE"}  # kombu reads others as none


class UnverifiedError(redis.ConnectionError):
    """The broker's certificate could not be verified."""


class _Connection(redis.SSLConnection):
    def _connect(self) -> Any:
        try:
            return super()._connect()  # type: ignore[no-untyped-call]
        except (ssl.SSLCertVerificationError, FileNotFoundError, PermissionError) as error:
            raise UnverifiedError(f"The broker's certificate cannot be verified ({error}). {ADVICE}") from error


class Transport(transport.Transport):
    """Kombu's, with an error that says what to do."""

    class Channel(transport.Channel):
        connection_class_ssl = _Connection


def connection_options(url: str, settings: Settings) -> dict[str, str]:
    """Celery's settings for this broker. Options go in the URL, because any there would displace all given apart."""
    if not url.lower().startswith("rediss://"):
        return {"broker_url": url}
    secured = ";".join(_secure(each, settings) for each in url.split(";"))
    return {"broker_url": secured, "broker_transport": f"{__name__}:Transport"}


def _secure(url: str, settings: Settings) -> str:
    """What the URL says itself comes first."""
    address, _, query = url.partition("?")
    options = dict(parse_qsl(query))
    if options.get("ssl_cert_reqs") not in _MODES:
        options["ssl_cert_reqs"] = "required" if settings.broker_verify else "none"
    if settings.broker_ca_file:
        options.setdefault("ssl_ca_certs", str(settings.broker_ca_file))
    return f"{address}?{urlencode(options)}"
