"""Find a job by the start of its id, as the console and the names of downloads show it."""

import re

from epiecon import display
from epiecon.client.http import Client, Document
from epiecon.errors import BAD_INPUT, CommandError

SHORT, WHOLE = 8, 36


def whole_id(client: Client, given: str) -> str:
    """Fewer characters than are ever shown could name a job by a slip of the hand, so they are refused."""
    start = given.strip().lower()
    if len(start) >= WHOLE or not re.fullmatch("[0-9a-f-]+", start):
        return start
    if len(start) < SHORT:
        raise CommandError(f"The id {start} is too short. Give at least its first {SHORT} characters.", BAD_INPUT)
    listed = client.call("GET", "/jobs", params={"prefix": start})["jobs"]
    jobs = [job for job in listed if job["jobID"].startswith(start)]  # an older service ignores `prefix`
    if not jobs:
        raise CommandError(f"No such job. No id begins with {start}.", BAD_INPUT)
    if len(jobs) > 1:
        heading = f"The id {start} is ambiguous, so nothing was done. Give more of one of these:"
        raise CommandError("\n".join([heading, *map(_line, jobs)]), BAD_INPUT)
    return str(jobs[0]["jobID"])


def _line(job: Document) -> str:
    return f"  {job['jobID']}  {job['processID']}  {display.moment(job['created'])}  {job.get('name', '')}".rstrip()
