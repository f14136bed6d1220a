"""`epiecon datasets`."""

from pathlib import Path
from typing import Annotated

import typer

from epiecon.client import display
from epiecon.client.http import Document, connect, path
from epiecon.commands.options import LOCAL_URL, AsJson, Name, Url, group
from epiecon.errors import BAD_INPUT, CommandError

app = group("Upload, read and remove a service's datasets.")


def _print(dataset: Document, as_json: bool) -> None:
    if as_json:
        return display.print_json(dataset)
    last = {name: [each for each in dataset["series"][name] if each is not None][-1:] for name in ("cases", "deaths")}
    totals = " and ".join(f"{total:,} {name}" for name, found in last.items() for total in found)
    region = f" ({dataset['region']})" if dataset["region"] else ""
    span = f"{dataset['first_date']} to {dataset['last_date']}"
    display.say(f"{dataset['name']}{region}, version {dataset['version']}: {span}, reaching {totals}.")
    return display.print_warnings(dataset["warnings"])


@app.command()
def put(
    name: Name,
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    region: Annotated[str | None, typer.Option(help="A country, state or city, by name or code.")] = None,
    measure: Annotated[str | None, typer.Option(help="cases or deaths, for a file that holds one.")] = None,
    sets: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Another parameter, as in date_order=dmy.")
    ] = None,
    url: Url = LOCAL_URL,
    as_json: AsJson = False,
) -> None:
    """Upload a surveillance file, as a new dataset or as its next version."""
    if not all("=" in each for each in sets or ()):
        raise CommandError("--set takes NAME=VALUE.", BAD_INPUT)
    given = {"region": region, "measure": measure} | dict(each.split("=", 1) for each in sets or ())
    try:
        with file.open("rb") as content:
            params = {key: value for key, value in given.items() if value}
            dataset = connect(url).call("PUT", path("datasets", name), params=params, content=content)
    except OSError as error:
        raise CommandError(f"Cannot read {file}: {error.strerror}.", BAD_INPUT) from None
    _print(dataset, as_json)


@app.command("list")
def list_all(url: Url = LOCAL_URL, as_json: AsJson = False) -> None:
    """List datasets."""
    page = connect(url).call("GET", "/datasets")
    if as_json:
        return display.print_json(page)
    if not page["datasets"]:
        return display.note("No datasets.")
    rows = [
        [each[key] for key in ("name", "version", "region", "first_date", "last_date")] for each in page["datasets"]
    ]
    return display.print_rows([("NAME", "VERSION", "REGION", "FROM", "TO"), *rows])


@app.command()
def show(
    name: Name,
    version: Annotated[int | None, typer.Option(help="The newest, unless given.")] = None,
    url: Url = LOCAL_URL,
    as_json: AsJson = False,
) -> None:
    """Print a dataset's span, totals and warnings; with --json, its series too."""
    params = {} if version is None else {"version": version}
    _print(connect(url).call("GET", path("datasets", name), params=params), as_json)


@app.command()
def delete(name: Name, url: Url = LOCAL_URL) -> None:
    """Remove a dataset with all its versions."""
    connect(url).call("DELETE", path("datasets", name))
    display.say("Removed.")
