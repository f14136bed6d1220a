"""Run one job: claim it, compute it, store what came of it."""

import logging
import time
from collections.abc import Callable
from typing import Any, TypeVar

from pydantic import ValidationError

from db.attempts import claim_job, finish_job
from db.database import Database, UnavailableError
from db.records import Claim
from db.results import StoredResult
from models.catalogue import PROCESSES
from models.process import Progress
from models.results import ModelError, Result
from models.threads import THREADS
from worker.lease import Lease, StoppedError
from worker.settings import Settings

T = TypeVar("T")
log = logging.getLogger(__name__)


class Runner:
    def __init__(self, settings: Settings, database: Database) -> None:
        self._settings, self._database = settings, database

    def run(self, job_id: str) -> None:
        try:
            if claim := self._persist(lambda: claim_job(self._database, job_id, self._settings.lease_seconds)):
                log.info("Job started", extra={"job": job_id, "process_id": claim.process, "attempt": claim.attempt})
                with Lease(self._database, claim, self._settings) as lease:
                    self._attempt(claim, lease.report)
        except StoppedError:
            log.info("Job stopped", extra={"job": job_id})
        except UnavailableError as error:
            log.warning("The database is unavailable (%s); the job will run again", error, extra={"job": job_id})

    def _attempt(self, claim: Claim, progress: Progress) -> None:
        try:
            result = self._compute(claim, progress)
        except (StoppedError, UnavailableError):
            raise
        except Exception as error:  # noqa: BLE001 - any fault ends the job with a reason
            self._finish(claim, _explain(claim, error), None)
        else:
            stored = StoredResult.pack(result.model_dump_json().encode(), result.provenance.model_version)
            self._finish(claim, result.summary.answer, stored)

    def _compute(self, claim: Claim, progress: Progress) -> Result[Any]:
        process = PROCESSES[claim.process]
        THREADS.set(self._settings.threads)
        return process.run(process.parse(claim.inputs), progress)

    def _finish(self, claim: Claim, message: str, result: StoredResult | None) -> None:
        if not self._persist(lambda: finish_job(self._database, claim, message, result)):
            raise StoppedError
        log.info("Job %s", "succeeded" if result else "failed", extra={"job": claim.id})

    def _persist(self, write: Callable[[], T]) -> T:
        """Wait out a short outage, rather than throw away finished work."""
        deadline = time.monotonic() + self._settings.lease_seconds
        while time.monotonic() < deadline:
            try:
                return write()
            except UnavailableError:
                time.sleep(0.25)
        return write()


def _explain(claim: Claim, error: Exception) -> str:
    if isinstance(error, ModelError):
        return str(error)
    log.error("Job crashed", exc_info=error, extra={"job": claim.id})
    if isinstance(error, ValidationError):
        return f"The job produced or held a value that is not valid: {error.errors()[0]['msg']}"
    return "The job hit an internal error. The worker's log has it, under the job's id."
