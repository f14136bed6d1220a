"""Where callbacks may go."""

import re
from collections.abc import Collection

DEFAULT_PORTS = {"http": 80, "https": 443}
# So narrow that no two parsers can disagree about the host: no user, backslash, space or letter beyond ASCII.
_URL = re.compile(
    r"(?P<scheme>https?)://(?P<host>[a-z0-9_.-]+|\[[0-9a-f:]+\])(?::(?P<port>[0-9]{1,5}))?(?:[/?][!-\[\]-~]*)?",
    re.ASCII | re.IGNORECASE,
)


def is_allowed(url: str, hosts: Collection[str]) -> bool:
    """A listed `host` allows the scheme's usual port, and `host:port` that port alone."""
    if (parts := _URL.fullmatch(url)) is None:
        return False
    host, usual = parts["host"].lower(), DEFAULT_PORTS[parts["scheme"].lower()]
    port = int(parts["port"] or usual)
    return f"{host}:{port}" in hosts or (port == usual and host in hosts)
