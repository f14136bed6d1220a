"""Keep a claimed job's lease while it runs, and stop the job when it must not go on."""

import logging
import os
import threading
import time
from typing import Self

from config.settings import Settings
from db.attempts import finish_job, renew_lease
from db.database import Database, UnavailableError
from db.records import Claim
from language.catalogues import language_of
from language.messages import say

BEAT_SECONDS = 0.25
GRACE_SECONDS = 3.0  # for a job to notice that it should stop, before its process is ended

log = logging.getLogger(__name__)


class StoppedError(Exception):
    """The job was cancelled, timed out or passed to another worker. Its row already says so."""


class Lease:
    """Renewals come from a thread, so a long kernel call cannot make a live job look lost."""

    def __init__(self, database: Database, claim: Claim, settings: Settings) -> None:
        self._database, self._claim, self._settings = database, claim, settings
        self._deadline = time.monotonic() + settings.time_limit_seconds
        self._progress = 0, "Running"
        self._lost = False
        self._released = threading.Event()

    def __enter__(self) -> Self:
        threading.Thread(target=self._keep, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._released.set()

    def report(self, fraction: float, note: str) -> None:
        """The models' progress callback."""
        if self._lost:
            raise StoppedError
        self._progress = min(int(100 * fraction), 99), note

    def _keep(self) -> None:
        while not self._lost:
            if self._released.wait(BEAT_SECONDS):
                return
            try:
                self._lost = not self._renew()
            except UnavailableError as error:
                log.warning("Cannot renew the lease: %s", error, extra={"job": self._claim.id})
        if not self._released.wait(GRACE_SECONDS):
            log.error("The job ignored the order to stop; ending its process", extra={"job": self._claim.id})
            os._exit(1)

    def _renew(self) -> bool:
        if time.monotonic() < self._deadline:
            return renew_lease(self._database, self._claim, self._settings.lease_seconds, *self._progress)
        reason = say("The job ran past the time limit of {seconds} s.", seconds=self._settings.time_limit_seconds)
        text = reason.render(language_of(self._claim.language))
        finish_job(self._database, self._claim, text, None)  # the sweeper sends what this sets free
        return False
