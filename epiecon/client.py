"""The command's HTTP client."""

import time
from collections.abc import Callable
from typing import Any

import httpx

from epiecon.errors import BAD_INPUT, FAILED, UNREACHABLE, CommandError

Document = dict[str, Any]


class Client:
    def __init__(self, url: str, key: str | None) -> None:
        self._http = httpx.Client(
            base_url=url, timeout=60, trust_env=False, headers={"Authorization": f"Bearer {key}"} if key else {}
        )

    def request(self, method: str, path: str, **options: Any) -> httpx.Response:
        try:
            response = self._http.request(method, path, **options)
        except httpx.TransportError as error:
            raise CommandError(f"Cannot reach {self._http.base_url}: {error}", UNREACHABLE) from None
        if response.is_error:
            raise CommandError(response.json()["detail"], BAD_INPUT if response.is_client_error else FAILED)
        return response

    def run(
        self, process: str, inputs: Document, fresh: bool = False, watch: Callable[[Document], None] = lambda _: None
    ) -> Document:
        """Submit a job, follow it and return its result."""
        status = self.request(
            "POST",
            f"/processes/{process}/execution",
            json={"inputs": inputs},
            headers={"Cache-Control": "no-cache"} if fresh else {},
        ).json()
        while "finished" not in status:
            time.sleep(0.05)
            watch(status := self.request("GET", f"/jobs/{status['jobID']}").json())
        result: Document = self.request("GET", f"/jobs/{status['jobID']}/results").json()
        return result
