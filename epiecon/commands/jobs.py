"""`epiecon jobs`."""

from typing import Annotated

import typer

from epiecon.client import display
from epiecon.client.http import Document, connect, path
from epiecon.client.outputs import check_output, hand_over
from epiecon.commands.options import LOCAL_URL, AsJson, Output, Url, group
from epiecon.errors import CommandError

app = group("List, read, cancel and remove a service's jobs.")
JobId = Annotated[str, typer.Argument(metavar="ID")]
Limit = Annotated[int, typer.Option(help="The most to list, newest first.")]


def print_jobs(page: Document, as_json: bool) -> None:
    if as_json:
        return display.print_json(page)
    if not page["jobs"]:
        return display.note("No jobs.")
    return display.print_rows([("ID", "PROCESS", "STATUS", "SUBMITTED", ""), *map(_row, page["jobs"])])


def _row(job: Document) -> tuple[str | None, ...]:
    reason = job["message"] if job["status"] == "failed" else ""
    return job["jobID"], job["processID"], _state(job), display.moment(job["created"]), reason


def _state(job: Document) -> str:
    return f"running {job['progress']}%" if job["status"] == "running" else str(job["status"])


@app.command("list")
def list_all(
    status: Annotated[str | None, typer.Option(help="accepted, running, successful, failed or dismissed.")] = None,
    process: Annotated[str | None, typer.Option(help="Only this process's.")] = None,
    limit: Limit = 20,
    url: Url = LOCAL_URL,
    as_json: AsJson = False,
) -> None:
    """List jobs."""
    filters = {name: value for name, value in {"status": status, "processID": process}.items() if value}
    print_jobs(connect(url).call("GET", "/jobs", params=filters | {"limit": limit}), as_json)


@app.command()
def show(job: JobId, url: Url = LOCAL_URL, as_json: AsJson = False) -> None:
    """Print a job's status."""
    status = connect(url).call("GET", path("jobs", job))
    if as_json:
        return display.print_json(status)
    return display.say(f"{status['processID']}, {_state(status)}: {status['message']}")


@app.command()
def result(job: JobId, url: Url = LOCAL_URL, as_json: AsJson = False, output: Output = None) -> None:
    """Wait for a job, and print its result. Ctrl-C leaves the job running."""
    check_output(output)
    client = connect(url)
    with display.progress_bar() as watch:
        client.follow(client.call("GET", path("jobs", job)), watch)
    hand_over(client, path("jobs", job, "results"), as_json, output)


@app.command()
def cancel(job: JobId, url: Url = LOCAL_URL) -> None:
    """Stop a job that has not ended."""
    status = connect(url).call("DELETE", path("jobs", job), params={"keep": True})["status"]
    if status != "dismissed":
        raise CommandError(f"The job had already ended as {status}, and is kept.")
    display.say("Cancelled.")


@app.command()
def delete(job: JobId, url: Url = LOCAL_URL) -> None:
    """Remove a job and its result for good, stopping it first if need be."""
    client = connect(url)
    client.call("DELETE", path("jobs", job), params={"keep": True})
    client.call("DELETE", path("jobs", job))
    display.say("Removed.")
