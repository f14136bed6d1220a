"""Send a stored result."""

from typing import Any

from fastapi import Response

from api.documents import JSON
from api.problems import OGC, ProblemError
from api.services import Call
from db.database import Database
from db.records import Job
from db.results import StoredResult, get_result

RESULT_RESPONSES: dict[int | str, dict[str, Any]] = {304: {"description": "Unchanged since `If-None-Match`."}}


def result_of(database: Database, job: Job) -> StoredResult:
    if job.finished is None:
        detail = f"The job is {job.status}; its result is not ready."
        raise ProblemError(404, detail, kind=OGC + "result-not-ready", headers={"Retry-After": "1"})
    if stored := get_result(database, job.id):
        return stored
    raise ProblemError(409, f"The job has no result: it is {job.status}. {job.message}")


def deliver(call: Call, job: Job, stored: StoredResult) -> Response:
    request, url, etag = call.request, f"{call.root}/jobs/{job.id}", f'W/"{stored.etag}"'
    headers = {"ETag": etag, "Cache-Control": "private, no-cache", "Vary": "Accept-Encoding"}
    headers |= {"Content-Location": f"{url}/results", "Link": f'<{url}>; rel="monitor"'}
    known = {tag.strip().removeprefix("W/") for tag in request.headers.get("if-none-match", "").split(",")}
    if request.method != "POST" and known & {etag.removeprefix("W/"), "*"}:
        return Response(status_code=304, headers=headers)
    if "gzip" in request.headers.get("accept-encoding", ""):
        return Response(stored.body, headers=headers | {"Content-Encoding": "gzip"}, media_type=JSON)
    return Response(stored.text, headers=headers, media_type=JSON)
