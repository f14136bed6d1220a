"""Send a stored result: as it is, as a table, as a workbook or as a figure."""

from collections.abc import Callable
from email.utils import formatdate
from typing import Annotated, Any, Literal, NamedTuple

from fastapi import Depends, Query, Response
from pydantic import BaseModel
from pydantic_core import to_json

from api.documents.ogc import JSON
from api.documents.preferences import preferences_of, wants_standard
from api.protocol.caching import send_packed, unless_known
from api.protocol.problems import OGC, Fault, ProblemError, invalid
from api.results import exports
from api.results.standard import standard_reply
from api.runtime.services import Call
from db.database import Database
from db.records import Job
from db.results import StoredResult, get_result
from db.selections import get_selection
from models.catalogue import PROCESSES, find_process
from models.framework.inputs import suggest
from models.framework.version import MODEL_VERSION

UNCHANGED: dict[int | str, dict[str, Any]] = {304: {"description": "Unchanged since `If-None-Match`."}}
RESULT_RESPONSES = UNCHANGED | {
    200: {
        "content": {
            "text/csv": {"schema": {"type": "string"}},
            exports.XLSX: {"schema": {"type": "string", "format": "binary"}},
        }
    }
}


class Figure(BaseModel):
    """For `Plotly.newPlot` or `plotly.graph_objects.Figure`."""

    data: list[dict[str, Any]]
    layout: dict[str, Any]


class Form(NamedTuple):
    format: str
    table: str | None


async def _read_form(
    f: Annotated[Literal["json", "csv", "xlsx"], Query(description="The format.")] = "json",
    table: Annotated[
        str | None,
        Query(pattern="^[a-z_]{1,40}$", description="With `f=csv`: `series`, `summary`, `inputs`, or one of `tables`."),
    ] = None,
) -> Form:
    if table and f != "csv":
        raise invalid(Fault(field="table", value=table, message="Goes with f=csv; the other formats hold every table."))
    return Form(f, table)


FormDep = Annotated[Form, Depends(_read_form)]


def result_of(database: Database, job: Job) -> StoredResult:
    if job.finished is None:
        detail = f"The job is {job.status}; its result is not ready."
        raise ProblemError(404, detail, kind=OGC + "result-not-ready", headers={"Retry-After": "1"})
    if stored := get_result(database, job.id):
        return stored
    raise ProblemError(409, f"The job has no result: it is {job.status}. {job.message}")


def deliver(call: Call, job: Job, stored: StoredResult) -> Response:
    if wants_standard(preferences_of(call.request)):
        response = _deliver_standard(call, job, stored)
    else:
        response = _send(call, job, "results", stored.etag, lambda: send_packed(call.request, stored.body, JSON))
    response.headers.add_vary_header("Prefer")
    return response


def _deliver_standard(call: Call, job: Job, stored: StoredResult) -> Response:
    def build() -> Response:
        return standard_reply(stored.unpack(), get_selection(call.database, job.id))

    response = _send(call, job, "results", f"{stored.etag}-ogc", build)
    response.headers["Preference-Applied"] = "ogc"
    return response


def deliver_as(call: Call, job: Job, form: Form) -> Response:
    stored = result_of(call.database, job)
    if form.format == "json":
        return deliver(call, job, stored)
    path = f"results?f={form.format}" + (f"&table={form.table}" if form.table else "")
    tag = f"{stored.etag}-{form.table or ''}.{form.format}"
    return _send(call, job, path, tag, lambda: _export(job, stored, form))


def deliver_figure(call: Call, job: Job) -> Response:
    stored = result_of(call.database, job)
    if job.process not in PROCESSES:
        raise ProblemError(404, "This part of a job has no figure. Ask for its parent's.")

    def build() -> Response:
        return Response(to_json(PROCESSES[job.process].draw(stored.unpack())), media_type=JSON)

    return _send(call, job, "figure", f"{stored.etag}-{MODEL_VERSION}", build)


def _export(job: Job, stored: StoredResult, form: Form) -> Response:
    tables, name = exports.tables_of(stored.unpack()), f"{job.process}-{job.id[:8]}"
    if form.format == "xlsx":
        body, kind = exports.write_workbook(tables), exports.XLSX
    else:
        if (table := form.table or find_process(job.process).main_table) not in tables:
            raise invalid(Fault(field="table", value=table, message=f"No such table. {suggest(table, tables)}"))
        body, kind, name = exports.write_csv(tables[table]), "text/csv", f"{name}-{table}"
    return Response(
        body, media_type=kind, headers={"Content-Disposition": f'attachment; filename="{name}.{form.format}"'}
    )


def _send(call: Call, job: Job, path: str, tag: str, build: Callable[[], Response]) -> Response:
    response, url = unless_known(call.request, tag, build), f"{call.root}/jobs/{job.id}"
    response.headers["Cache-Control"] = "private, no-cache"
    response.headers.update({"Content-Location": f"{url}/{path}", "Link": f'<{url}>; rel="monitor"'})
    response.headers["Last-Modified"] = formatdate(job.finished, usegmt=True)
    return response
