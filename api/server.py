"""Serve the application over HTTP."""

import os
import socket
from typing import cast

import uvicorn
from fastapi import FastAPI

from api.app import create_app
from config.settings import Settings


class _Server(uvicorn.Server):
    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """A request that waits for a result gets its job's status, before Uvicorn would cancel it."""
        cast(FastAPI, self.config.app).state.services.watcher.stop_waiting()
        await super().shutdown(sockets)


def run_api(settings: Settings, listener: socket.socket) -> None:
    config = uvicorn.Config(
        create_app(settings),
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=5,
        forwarded_allow_ips=_trusted_proxies(settings),
    )
    _Server(config).run([listener])


def _trusted_proxies(settings: Settings) -> str:
    """They add to Uvicorn's own: the loopback guard must still learn whom a proxy on this machine speaks for."""
    usual = os.environ.get("FORWARDED_ALLOW_IPS", "127.0.0.1,::1")
    return ",".join([usual, *settings.trusted_proxies])
