"""A receiver of callbacks on loopback, which checks their signatures as the Standard Webhooks specification says."""

import hmac
import json
import time
from base64 import b64decode, b64encode
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread
from typing import NamedTuple

SECRET = "whsec_" + b64encode(b"a key that only the tests use...").decode()


class Received(NamedTuple):
    job: str
    event: str
    path: str
    link: str
    body: bytes
    answer: int

    def json(self):
        return json.loads(self.body)


def callback_settings(*receivers):
    return {"callback_hosts": ",".join(each.host for each in receivers), "callback_secret": SECRET}


class Receiver(ThreadingHTTPServer):
    """It answers with `status`, or drops the connection if that is None. It stalls while `awake` is cleared."""

    request_queue_size = 128

    def __init__(self, status=204, location=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.status, self.location, self.received, self.awake = status, location, [], Event()
        self.host = f"127.0.0.1:{self.server_port}"
        self.url = f"http://{self.host}"
        self.subscriber = {f"{event}Uri": f"{self.url}/{event}" for event in ("success", "failed", "inProgress")}
        self.awake.set()
        Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def accepted(self):
        """By job and event, the well-signed callbacks that it answered with a 2xx."""
        return {(each.job, each.event): each for each in list(self.received) if 200 <= (each.answer or 0) < 300}

    def endings(self):
        """For each job whose end it has accepted, `success` or `failed`."""
        return {job: event for job, event in self.accepted() if event != "inProgress"}

    def __exit__(self, *_):
        self.awake.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        status = self.server.status if self._is_signed(body) else 401
        job, event = self.headers["webhook-id"].split("_")
        self.server.received.append(Received(job, event, self.path, self.headers["Link"], body, status))
        self.server.awake.wait()
        if status:
            with suppress(OSError):
                self.send_response(status)
                if self.server.location:
                    self.send_header("Location", self.server.location)
                self.end_headers()

    def _is_signed(self, body):
        name, stamp, signature = (self.headers[f"webhook-{part}"] for part in ("id", "timestamp", "signature"))
        expected = hmac.digest(b64decode(SECRET[6:]), b".".join([name.encode(), stamp.encode(), body]), "sha256")
        return signature == f"v1,{b64encode(expected).decode()}" and abs(time.time() - int(stamp)) < 300

    def log_message(self, *_):
        pass
