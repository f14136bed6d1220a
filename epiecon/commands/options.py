"""Options that several subcommands share."""

from pathlib import Path
from typing import Annotated

import typer

DATA_DIR = Path("epiecon-data")

Host = Annotated[str, typer.Option(help="The address to listen on. Any but loopback needs API keys.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on; 0 takes a free one.")]
DataDir = Annotated[Path, typer.Option(envvar="EPIECON_DATA_DIR", help="The folder of the embedded database.")]

LOCAL_URL = "http://127.0.0.1:8000"

Url = Annotated[
    str, typer.Option(envvar="EPIECON_URL", help="The service. Its key, if it needs one, goes in EPIECON_KEY.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the whole reply as JSON.")]
Name = Annotated[str, typer.Argument(metavar="NAME")]
ProcessId = Annotated[str, typer.Argument(metavar="PROCESS", help="`epiecon processes` lists them.")]
Sets = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="One input, over the file's, as in r0=2.5, attack_rate=62% or starts.max=30.",
    ),
]
InputsFile = Annotated[Path | None, typer.Option("--inputs", metavar="FILE", help="JSON or TOML; - is standard input.")]
Output = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Save the result as .json, .csv or .xlsx, or its report as .html.")
]
CsvLocale = Annotated[str | None, typer.Option(metavar="TAG", help="Whose Excel is to open the --output, as in pt-BR.")]
Language = Annotated[
    str | None,
    typer.Option(
        metavar="TAG", help="That of the answer, and of your numbers and dates: en or pt. Or set EPIECON_LANGUAGE."
    ),
]


def group(help_text: str) -> typer.Typer:
    return typer.Typer(
        help=help_text,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
