"""Options that several subcommands share."""

from pathlib import Path
from typing import Annotated

import typer

DATA_DIR = Path("epiecon-data")

Host = Annotated[str, typer.Option(help="The address to listen on. Any but loopback needs API keys.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on; 0 takes a free one.")]
DataDir = Annotated[Path, typer.Option(envvar="EPIECON_DATA_DIR", help="The folder of the embedded database.")]


def group(help_text: str) -> typer.Typer:
    return typer.Typer(
        help=help_text,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
