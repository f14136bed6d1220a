"""The `epiecon` command. Each subcommand imports what it needs when it runs, so that --help is instant."""

import gc
import os
import sys
from io import TextIOWrapper
from typing import Annotated

import typer

from epiecon.commands import datasets, jobs, keys, processes, run, schedules
from epiecon.commands.options import DATA_DIR, DataDir, Host, Port, group
from epiecon.display import note
from epiecon.errors import CommandError

app = group("When should distancing start, how long and how hard, and what does it cost?")
app.command()(run.run)
app.command()(processes.processes)
app.add_typer(jobs.app, name="jobs")
app.add_typer(datasets.app, name="datasets")
app.add_typer(schedules.app, name="schedules")
app.add_typer(keys.app, name="keys")


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"epiecon {version('epiecon')}")
        raise typer.Exit


@app.callback()
def options(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command()
def serve(
    host: Host = "127.0.0.1",
    port: Port = 8000,
    data_dir: DataDir = DATA_DIR,
    demo: Annotated[bool, typer.Option("--demo", help="Run the two headline jobs first.")] = False,
) -> None:
    """Run everything, with an embedded database and broker."""
    from epiecon.service.components import serve_all

    serve_all(host, port, data_dir, demo)


@app.command()
def api(
    host: Host = "127.0.0.1", port: Port = 8000, fd: Annotated[int | None, typer.Option(hidden=True)] = None
) -> None:
    """Run the HTTP API alone."""
    from epiecon.service.components import serve_api

    serve_api(host, port, fd)


@app.command()
def worker() -> None:
    """Run a worker alone."""
    from epiecon.service.components import serve_worker

    raise typer.Exit(serve_worker())


@app.command()
def scheduler() -> None:
    """Run a scheduler alone."""
    from epiecon.service.components import serve_scheduler

    serve_scheduler()


@app.command()
def migrate(data_dir: DataDir = DATA_DIR) -> None:
    """Create the database's tables, or bring them up to date."""
    from epiecon.service.components import migrate_database

    migrate_database(data_dir)


def main() -> None:
    # Jobs run side by side in forked slots; BLAS threads would only fight them, and OpenMP's break a fork.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[name] = "1"
    gc.set_threshold(20_000)  # at Python's own 700, a fifth of each component's start goes to looking for garbage
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # not every terminal has β
    try:
        app(prog_name="epiecon")
    except CommandError as error:
        note(f"epiecon: {error}")
        sys.exit(error.code)
