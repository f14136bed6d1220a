"""`epiecon schedules`."""

from typing import Annotated

import typer

from epiecon.client import display
from epiecon.client.http import Document, connect, path
from epiecon.client.inputs import gather_inputs
from epiecon.client.outputs import check_output, hand_over
from epiecon.commands.jobs import Limit, print_jobs
from epiecon.commands.options import LOCAL_URL, AsJson, InputsFile, Name, Output, ProcessId, Sets, Url, group
from epiecon.commands.run import follow_or_cancel

app = group("Manage a service's schedules.")
Cron = Annotated[str | None, typer.Option(help="Minute, hour, day, month and weekday, as in '30 6 * * *'.")]
Timezone = Annotated[str | None, typer.Option(help="An IANA zone; a new schedule's is UTC unless given.")]
OnChange = Annotated[bool | None, typer.Option(help="Run whenever its dataset gets a new version.")]


def _print(schedules: list[Document]) -> None:
    display.print_rows([("NAME", "PROCESS", "RUNS ON", "NEXT RUN", "LAST RUN"), *map(_row, schedules)])


def _row(schedule: Document) -> tuple[str | None, ...]:
    triggers = [f"{schedule['cron']} {schedule['timezone']}"] if "cron" in schedule else []
    triggers += ["new data"] if schedule["on_dataset_change"] else []
    due = "paused" if schedule["paused"] else display.moment(schedule.get("next_run"))
    return schedule["name"], schedule["process"], " + ".join(triggers), due, schedule.get("last_run", {}).get("status")


def _given(**fields: object) -> Document:
    return {name: value for name, value in fields.items() if value is not None}


@app.command()
def create(
    name: Name,
    process: ProcessId,
    cron: Cron = None,
    timezone: Timezone = None,
    on_dataset_change: OnChange = None,
    sets: Sets = None,
    file: InputsFile = None,
    url: Url = LOCAL_URL,
) -> None:
    """Create a schedule."""
    body = _given(name=name, process=process, cron=cron, timezone=timezone, on_dataset_change=on_dataset_change)
    _print([connect(url).call("POST", "/schedules", body | {"inputs": gather_inputs(process, file, sets)})])


@app.command()
def change(
    name: Name,
    cron: Cron = None,
    timezone: Timezone = None,
    on_dataset_change: OnChange = None,
    sets: Sets = None,
    file: InputsFile = None,
    url: Url = LOCAL_URL,
) -> None:
    """Change a schedule. --inputs replaces its inputs, --set changes one, and --cron '' removes its clock."""
    client, body = connect(url), _given(timezone=timezone, on_dataset_change=on_dataset_change)
    if cron is not None:
        body["cron"] = cron or None
    if file or sets:
        now = client.call("GET", path("schedules", name))
        body["inputs"] = gather_inputs(now["process"], file, sets, now["inputs"])
    _print([client.call("PATCH", path("schedules", name), body)])


@app.command("list")
def list_all(url: Url = LOCAL_URL, as_json: AsJson = False) -> None:
    """List schedules; with --json, their inputs too."""
    page = connect(url).call("GET", "/schedules")
    if as_json:
        return display.print_json(page)
    return _print(page["schedules"]) if page["schedules"] else display.note("No schedules.")


@app.command()
def pause(name: Name, url: Url = LOCAL_URL) -> None:
    """Stop it from running by itself."""
    _print([connect(url).call("PATCH", path("schedules", name), {"paused": True})])


@app.command()
def resume(name: Name, url: Url = LOCAL_URL) -> None:
    """Let it run again."""
    _print([connect(url).call("PATCH", path("schedules", name), {"paused": False})])


@app.command()
def run(name: Name, url: Url = LOCAL_URL, as_json: AsJson = False, output: Output = None) -> None:
    """Run it now, and print the result."""
    check_output(output)
    client = connect(url)
    with display.progress_bar() as watch:
        status = follow_or_cancel(client, client.call("POST", path("schedules", name, "runs")), watch)
    hand_over(client, path("jobs", status["jobID"], "results"), as_json, output)


@app.command()
def latest(name: Name, url: Url = LOCAL_URL, as_json: AsJson = False, output: Output = None) -> None:
    """Print its newest successful result."""
    check_output(output)
    client = connect(url)
    if (last := client.call("GET", path("schedules", name)).get("last_run")) and last["status"] == "failed":
        display.note(f"Warning: the newest run, of {display.moment(last['created'])}, failed. {last['message']}")
    hand_over(client, path("schedules", name, "latest"), as_json, output)


@app.command()
def history(name: Name, limit: Limit = 20, url: Url = LOCAL_URL, as_json: AsJson = False) -> None:
    """List its runs."""
    print_jobs(connect(url).call("GET", path("schedules", name, "runs"), params={"limit": limit}), as_json)


@app.command()
def delete(name: Name, url: Url = LOCAL_URL) -> None:
    """Remove it. Its jobs stay."""
    connect(url).call("DELETE", path("schedules", name))
    display.say("Removed.")
