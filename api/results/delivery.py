"""Send a stored result: as it is, as a table, as a workbook, as a figure or as a report."""

from collections.abc import Callable
from difflib import get_close_matches
from email.utils import formatdate
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple
from urllib.parse import urlencode

from fastapi import Depends, Query, Response
from fastapi.responses import HTMLResponse
from pydantic import BaseModel
from pydantic_core import to_json

from api.documents.datasets import UploadOptions
from api.documents.ogc import JSON
from api.documents.preferences import preferences_of, wants_standard
from api.documents.wording import FOR_A_PERSON
from api.protocol.caching import send_packed, unless_known
from api.protocol.headers import STALE_HEADER
from api.protocol.problems import OGC, ProblemError, refusal
from api.report.page import POLICY, write_report
from api.results import exports
from api.results.standard import standard_reply
from api.results.workbook import XLSX, write_workbook
from api.runtime.services import Call
from db.database import Database
from db.datasets import datasets_of_job
from db.jobs import get_given_inputs
from db.notes import message_of
from db.records import Job
from db.results import StoredResult, get_result
from db.selections import get_selection
from language.catalogues import language_of, speaking
from language.messages import in_turn, say
from models.catalogue import PROCESSES, find_process
from models.contract.inputs import suggest
from models.contract.version import MODEL_VERSION
from models.data.places import key_of
from models.display.tables import Table
from models.naming import cells_with_labels, result_with_labels
from models.numerics.digests import digest_files
from worker.orders import digest
from worker.staleness import Stale

# Whatever is drawn or written from a stored result changes with these files.
_WRITERS = ("api/report/*.py", "api/report/*.css", "api/results/*.py", "language/*.py", "language/locales/*.po")
CODE_VERSION = digest(MODEL_VERSION, *(digest_files(Path(__file__).parents[2], each) for each in _WRITERS))[:12]
MOST_OFFERED = 10  # places, in a refusal

UNCHANGED: dict[int | str, dict[str, Any]] = {304: {"description": "Unchanged since `If-None-Match`."}}
RESULT_RESPONSES = UNCHANGED | {
    200: {
        "content": {
            "text/html": {"schema": {"type": "string"}},
            "text/csv": {"schema": {"type": "string"}},
            XLSX: {"schema": {"type": "string", "format": "binary"}},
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
    locale: str | None
    location: str | None

    @property
    def query(self) -> str:
        wishes = {"f": self.format, "table": self.table, "locale": self.locale, "location": self.location}
        return urlencode({name: value for name, value in wishes.items() if value})


async def _read_form(
    f: Annotated[
        Literal["json", "rows", "csv", "xlsx", "html"],
        Query(description="The format. `rows` is JSON, an object for each row, and `html` is a report to hand on."),
    ] = "json",
    table: Annotated[
        str | None,
        Query(
            pattern="^[a-z_]{1,40}$",
            description="With `f=csv` or `f=rows`: `series`, `summary`, `inputs`, or one of `tables`.",
        ),
    ] = None,
    locale: Annotated[
        str | None,
        Query(
            pattern=r"^[A-Za-z0-9_-]{2,20}$",
            description="With `f=csv` or `f=xlsx`: whose Excel is to open it, such as `pt-BR`.",
        ),
    ] = None,
    location: Annotated[
        str | None,
        Query(
            min_length=1,
            max_length=300,
            description="With `f=csv`, `f=rows` or `f=xlsx`: only the rows of this place, as the table names it.",
        ),
    ] = None,
) -> Form:
    if f == "json" and table and location:
        f = "rows"
    if location and f in ("json", "html"):
        raise refusal("location", location, say("Goes with f=csv, f=rows or f=xlsx."))
    if table and f not in ("csv", "rows"):
        raise refusal("table", table, say("Goes with f=csv or f=rows; the other formats hold every table."))
    locale = locale if f in ("csv", "xlsx") else None
    if locale and exports.decimal_mark(locale) is None:
        raise refusal("locale", locale, say("Must be a locale such as pt-BR or en-US."))
    return Form(f, table, locale, location)


FormDep = Annotated[Form, Depends(_read_form)]


def result_of(database: Database, job: Job) -> StoredResult:
    if job.finished is None:
        detail = say("The job is {status}; its result is not ready.", status=job.status)
        raise ProblemError(404, detail, kind=OGC + "result-not-ready", headers={"Retry-After": "1"})
    if stored := get_result(database, job.id):
        return stored
    raise ProblemError(
        409, say("The job has no result: it is {status}. {reason}", status=job.status, reason=message_of(job))
    )


def deliver(call: Call, job: Job, stored: StoredResult, stale: Stale | None = None) -> Response:
    if wants_standard(preferences_of(call.request)):
        response = _deliver_standard(call, job, stored, stale)
    elif FOR_A_PERSON.get():
        response = _send(call, job, "results", f"{stored.etag}-{CODE_VERSION}", lambda: _for_person(job, stored), stale)
    else:
        response = _send(call, job, "results", stored.etag, lambda: send_packed(call.request, stored.body, JSON), stale)
    response.headers.add_vary_header("Prefer")
    return response


def _for_person(job: Job, stored: StoredResult) -> Response:
    with speaking(language_of(job.language)):
        return Response(
            to_json(cells_with_labels(result_with_labels(stored.unpack(), [UploadOptions]))), media_type=JSON
        )


def _deliver_standard(call: Call, job: Job, stored: StoredResult, stale: Stale | None) -> Response:
    def build() -> Response:
        return standard_reply(stored.unpack(), get_selection(call.database, job.id))

    response = _send(call, job, "results", f"{stored.etag}-ogc", build, stale)
    response.headers["Preference-Applied"] = "ogc"
    return response


def deliver_as(call: Call, job: Job, form: Form, stale: Stale | None = None) -> Response:
    """`stale` says why it is out of date as a schedule's latest result."""
    stored = result_of(call.database, job)
    if form.format == "json":
        return deliver(call, job, stored, stale)
    if form.format == "html":
        return _deliver_report(call, job, stored, stale)
    place = digest(form.location)[:12] if form.location else ""
    tag = f"{stored.etag}-{form.table or ''}{form.locale or ''}{place}-{CODE_VERSION}.{form.format}"
    return _send(call, job, f"results?{form.query}", tag, lambda: _export(job, stored, form), stale)


def deliver_figure(call: Call, job: Job, stale: Stale | None = None) -> Response:
    stored = result_of(call.database, job)
    if job.process not in PROCESSES:
        raise ProblemError(404, say("This part of a job has no figure. Ask for its parent's."))

    def build() -> Response:
        with speaking(language_of(job.language)):
            return Response(to_json(PROCESSES[job.process].draw(stored.unpack())), media_type=JSON)

    return _send(call, job, "figure", f"{stored.etag}-{job.language or ''}{CODE_VERSION}", build, stale)


def _deliver_report(call: Call, job: Job, stored: StoredResult, stale: Stale | None) -> Response:
    if job.process not in PROCESSES:
        raise ProblemError(404, say("This part of a job has no report. Ask for its parent's."))

    def build() -> Response:
        given = get_given_inputs(call.database, job.id) or {}
        datasets = datasets_of_job(call.database, job.parent_id or job.id)
        with speaking(language):
            result = result_with_labels(stored.unpack(), [UploadOptions])
            return HTMLResponse(write_report(job, result, given, datasets, [*(stale or {}).values()]))

    language = language_of(job.language)
    tag = digest(stored.etag, job.id, job.name, job.language, CODE_VERSION)[:32]
    response = _send(call, job, "results?f=html", f"{tag}.html", build, stale)
    response.headers["Content-Language"] = language.tag
    response.headers["Content-Disposition"] = f'inline; filename="{job.process}-{job.id[:8]}.html"'
    response.headers["Content-Security-Policy"] = f"{POLICY}; frame-ancestors 'none'"
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response


def _export(job: Job, stored: StoredResult, form: Form) -> Response:
    result, name = stored.unpack(), f"{job.process}-{job.id[:8]}"
    tables = exports.tables_of(result)
    if form.format == "xlsx":
        book = write_workbook(result, bool(form.locale), _of_place(tables, form.location))
        return _attachment(book, XLSX, f"{name}.xlsx")
    if (table := form.table or find_process(job.process).main_table) not in tables:
        raise refusal("table", table, in_turn(say("No such table."), suggest(table, tables)))
    if form.location and "location" not in tables[table]:
        raise refusal("location", form.location, say("The table {table} is not by place.", table=table))
    chosen = _of_place(tables, form.location)[table]
    if form.format == "rows":
        return Response(exports.write_rows(chosen), media_type=JSON)
    return _attachment(exports.write_csv(chosen, form.locale), "text/csv", f"{name}-{table}.csv")


def _of_place(tables: dict[str, Table], location: str | None) -> dict[str, Table]:
    """A place that only some of the tables hold has no rows in the others. Case and accents do not matter."""
    if location is None:
        return tables
    by_place = {name: table for name, table in tables.items() if "location" in table}
    known = list(
        dict.fromkeys(each for table in by_place.values() for each in table["location"] if isinstance(each, str))
    )
    if not (found := {location} & {*known} or {each for each in known if key_of(each) == key_of(location)}):
        offered = get_close_matches(location, known) or known[:MOST_OFFERED]
        hint = say("Choose from: {names}.", names=", ".join(offered)) if offered else None
        raise refusal("location", location, in_turn(say("The result has no such place."), hint))
    return tables | {name: exports.rows_where(table, "location", found) for name, table in by_place.items()}


def _attachment(body: bytes, kind: str, name: str) -> Response:
    return Response(body, media_type=kind, headers={"Content-Disposition": f'attachment; filename="{name}"'})


def _send(call: Call, job: Job, path: str, tag: str, build: Callable[[], Response], stale: Stale | None) -> Response:
    """Going stale changes the tag, so that a client which polls gets no 304 for an answer that it thinks is current."""
    if stale:
        tag += "-" + digest([text.render(language_of(None)) for text in stale.values()])[:12]
    response, url = unless_known(call.request, tag, build), f"{call.root}/jobs/{job.id}"
    response.headers["Cache-Control"] = "private, no-cache"
    response.headers.update({"Content-Location": f"{url}/{path}", "Link": f'<{url}>; rel="monitor"'})
    response.headers["Last-Modified"] = formatdate(job.finished, usegmt=True)
    if stale:
        response.headers[STALE_HEADER] = ", ".join(stale)
    return response
