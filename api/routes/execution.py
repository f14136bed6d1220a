"""Submit a job: one typed operation for each process."""

import re
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Header, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import Field, create_model

from api.bodies import JsonBody, documented
from api.delivery import deliver, result_of
from api.documents import JobStatus, reply_with_status
from api.routes.processes import no_such_process
from api.services import Call, CallDep
from db.database import UnavailableError
from db.jobs import add_job
from db.records import Job, Offer, Order
from models.catalogue import PROCESSES
from models.inputs import Inputs
from models.process import Process

MAX_WAIT_SECONDS = 120

router = APIRouter(prefix="/processes", tags=["execution"])
Prefer = Annotated[
    str | None,
    Header(description=f"`wait=N` or `respond-sync`: wait for the result, {MAX_WAIT_SECONDS} s at most."),
]


class Execution(Inputs):
    inputs: dict[str, Any] = Field(default_factory=dict)
    outputs: dict[str, Any] | None = None
    """Accepted for OGC clients. Every output is always returned."""
    response: Literal["raw", "document"] | None = None
    """Accepted for OGC clients. The result is always one JSON document."""


def seconds_to_wait(prefer: str) -> float:
    if found := re.search(r'\bwait\s*=\s*"?([0-9]+(?:\.[0-9]+)?)', prefer, re.IGNORECASE):
        return min(float(found[1]), MAX_WAIT_SECONDS)
    return MAX_WAIT_SECONDS if "respond-sync" in prefer.lower() else 0


def _unwrap(value: Any) -> Any:
    """OGC clients send an object as `{"value": ...}`."""
    qualified = (
        isinstance(value, dict) and "value" in value and value.keys() <= {"value", "mediaType", "encoding", "schema"}
    )
    return value["value"] if qualified else value


def _submit(call: Call, process: Process, body: dict[str, Any]) -> Job:
    given = {name: _unwrap(value) for name, value in Execution.model_validate(body).inputs.items()}
    job = add_job(call.database, Order(call.owner, process.id, process.parse(given).model_dump(mode="json")))
    call.services.broker.send([Offer(job.id, None)])
    return job


async def answer_submission(call: Call, job: Job, prefer: str | None) -> Response:
    """The result if it comes in time; else the job's status, as the job is safely stored."""
    try:
        if seconds := seconds_to_wait(prefer or ""):
            job = await call.services.watcher.wait(job, seconds)
            if job.status == "successful":
                response = deliver(call.request, await run_in_threadpool(result_of, call.database, job))
                response.headers["Link"] = f'<{call.root}/jobs/{job.id}>; rel="monitor"'
                response.headers["Content-Location"] = f"{call.root}/jobs/{job.id}/results"
                return response
    except UnavailableError:
        pass
    return reply_with_status(job, call.root, 201)


def _add_operation(process: Process) -> None:
    async def execute(call: CallDep, body: JsonBody, prefer: Prefer = None) -> Response:
        return await answer_submission(call, await run_in_threadpool(_submit, call, process, body), prefer)

    name = process.id.title().replace("-", "")
    request = create_model(f"{name}Execution", __base__=Execution, inputs=(process.inputs, Field(default_factory=dict)))
    result = create_model(f"{name}Result", __base__=process.result)
    examples = {
        key: {"summary": each.title, "value": {"inputs": each.inputs}} for key, each in process.examples.items()
    }
    router.add_api_route(
        f"/{process.id}/execution",
        execute,
        methods=["POST"],
        name=f"execute_{process.id.replace('-', '_')}",
        summary=process.title,
        description=process.description,
        status_code=201,
        response_model=JobStatus,
        response_description="The job is stored. `Location` is its URL.",
        responses={200: {"model": result, "description": "The result, when `Prefer` asked to wait."}},
        openapi_extra=documented(request, examples),
    )


for _process in PROCESSES.values():
    _add_operation(_process)


@router.post("/{process_id}/execution", include_in_schema=False)
async def execute_unknown(process_id: str) -> Response:
    raise no_such_process(process_id)
