"""`epiecon jobs`."""

from typing import Annotated

import typer

from epiecon import display
from epiecon.client.http import Client, Document, connect, path
from epiecon.client.ids import whole_id
from epiecon.client.outputs import check_output, hand_over
from epiecon.commands.options import LOCAL_URL, AsJson, CsvLocale, Name, Output, Url, group
from epiecon.errors import CommandError

app = group("List, read, rename, cancel and remove a service's jobs.")
JobId = Annotated[str, typer.Argument(metavar="ID", help="The job's id, or its first 8 characters or more.")]
Limit = Annotated[int, typer.Option(help="The most to list, newest first.")]


def print_jobs(page: Document, as_json: bool) -> None:
    if as_json:
        return display.print_json(page)
    if not page["jobs"]:
        return display.note("No jobs.")
    named = any("name" in job for job in page["jobs"])
    heading = ("ID", "PROCESS", "STATUS", "SUBMITTED", *["NAME"] * named, "")
    return display.print_rows([heading, *(_row(job, named) for job in page["jobs"])])


def _row(job: Document, named: bool) -> tuple[str | None, ...]:
    reason = job["message"] if job["status"] == "failed" else ""
    return (
        job["jobID"],
        job["processID"],
        _state(job),
        display.moment(job["created"]),
        *[job.get("name")] * named,
        reason,
    )


def _state(job: Document) -> str:
    return f"running {job['progress']}%" if job["status"] == "running" else str(job["status"])


def _find(url: str, job: str) -> tuple[Client, str]:
    """A client, and the job's path."""
    client = connect(url)
    return client, path("jobs", whole_id(client, job))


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
    client, target = _find(url, job)
    status = client.call("GET", target)
    if as_json:
        return display.print_json(status)
    name = f"\nName: {status['name']}" if "name" in status else ""
    return display.say(f"{status['processID']}, {_state(status)}: {status['message']}{name}")


@app.command()
def rename(job: JobId, name: Name, url: Url = LOCAL_URL) -> None:
    """Give a job a name. An empty one, '', takes its name away."""
    client, target = _find(url, job)
    print_jobs({"jobs": [client.call("PATCH", target, {"name": name or None})]}, as_json=False)


@app.command()
def result(
    job: JobId, url: Url = LOCAL_URL, as_json: AsJson = False, output: Output = None, locale: CsvLocale = None
) -> None:
    """Wait for a job, and print its result. Ctrl-C leaves the job running."""
    check_output(output, locale)
    client, target = _find(url, job)
    with display.progress_bar() as watch:
        client.follow(client.call("GET", target), watch)
    hand_over(client, f"{target}/results", as_json, output, locale)


@app.command()
def cancel(job: JobId, url: Url = LOCAL_URL) -> None:
    """Stop a job that has not ended."""
    client, target = _find(url, job)
    status = client.call("DELETE", target, params={"keep": True})["status"]
    if status != "dismissed":
        raise CommandError(f"The job had already ended as {status}, and is kept.")
    display.say("Cancelled.")


@app.command()
def delete(job: JobId, url: Url = LOCAL_URL) -> None:
    """Remove a job and its result for good, stopping it first if need be."""
    client, target = _find(url, job)
    client.call("DELETE", target, params={"keep": True})
    client.call("DELETE", target)
    display.say("Removed.")
