"""Read jobs for many pollers at once."""

import asyncio
import time

from db.database import Database
from db.jobs import get_jobs
from db.records import Job

MAX_BATCH = 500


class Watcher:
    """Polls that arrive together share one query and one hop to a thread, which is most of a poll's cost.

    Nothing is cached: a poll joins only a query that has not begun.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._waiting: list[tuple[str, asyncio.Future[Job | None]]] = []
        self._reader: asyncio.Task[None] | None = None
        self._stopping = False

    def stop_waiting(self) -> None:
        """End every wait, those to come too: the server is stopping."""
        self._stopping = True

    async def get(self, job_id: str) -> Job | None:
        future: asyncio.Future[Job | None] = asyncio.get_running_loop().create_future()
        self._waiting.append((job_id, future))
        if self._reader is None or self._reader.done():
            self._reader = asyncio.create_task(self._read())
        return await future

    async def wait(self, job: Job, seconds: float) -> Job:
        """The job once it has ended, or as it stands when the time is up."""
        began = time.monotonic()
        while job.finished is None and not self._stopping and (waited := time.monotonic() - began) < seconds:
            await asyncio.sleep(min(0.002 + waited / 10, 0.25, seconds - waited))
            job = await self.get(job.id) or job._replace(status="dismissed", finished=job.updated)
        return job

    async def _read(self) -> None:
        while self._waiting:
            batch, self._waiting = self._waiting[:MAX_BATCH], self._waiting[MAX_BATCH:]
            try:
                found = await asyncio.to_thread(get_jobs, self._database, {job_id for job_id, _ in batch})
            except Exception as error:  # noqa: BLE001 - each poller answers for it
                for _, future in batch:
                    if not future.done():
                        future.set_exception(error)
            else:
                for job_id, future in batch:
                    if not future.done():
                        future.set_result(found.get(job_id))
