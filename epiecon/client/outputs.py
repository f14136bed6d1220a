"""Hand a result to the user: on the screen, and in a file."""

import os
from pathlib import Path

from epiecon.client import display
from epiecon.client.http import Client
from epiecon.errors import BAD_INPUT, CommandError

FORMATS = (".json", ".csv", ".xlsx")


def check_output(file: Path | None) -> None:
    """Before the job runs, not after."""
    if file is None:
        return
    if file.suffix.lower() not in FORMATS:
        raise CommandError(f"--output must end in one of {', '.join(FORMATS)}.", BAD_INPUT)
    if os.path.isdir(file) or not os.path.isdir(file.parent) or not os.access(file.parent, os.W_OK):  # noqa: PTH112 - never raises
        raise CommandError(f"Cannot write {file}: it must be a file in a folder that you can write to.", BAD_INPUT)


def hand_over(client: Client, target: str, as_json: bool, file: Path | None) -> None:
    """Show the result at `target`, even if it cannot be saved."""
    result = client.call("GET", target)
    try:
        if file:
            _save(file, client.request("GET", target, params={"f": file.suffix.lower()[1:]}).content)
    finally:
        (display.print_json if as_json else display.print_summary)(result)


def _save(file: Path, content: bytes) -> None:
    """An older file stays whole until the new one is."""
    real = file.resolve()
    partial = real.with_name(f".epiecon-{os.getpid()}")
    try:
        partial.write_bytes(content)
        partial.replace(real)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise CommandError(f"Cannot write {file}: {error.strerror}.") from None
    display.note(f"Saved {file}.")
