"""Hand a result to the user: on the screen, and in a file."""

import os
from pathlib import Path

from epiecon import display
from epiecon.client.http import Client
from epiecon.errors import BAD_INPUT, CommandError

FORMATS = (".json", ".csv", ".xlsx", ".html")


def check_output(file: Path | None, locale: str | None) -> None:
    """Before the job runs, not after."""
    if locale is not None:
        _check_locale(file, locale)
    if file is None:
        return
    if file.suffix.lower() not in FORMATS:
        raise CommandError(f"--output must end in one of {', '.join(FORMATS)}.", BAD_INPUT)
    if os.path.isdir(file) or not os.path.isdir(file.parent) or not os.access(file.parent, os.W_OK):  # noqa: PTH112 - never raises
        raise CommandError(f"Cannot write {file}: it must be a file in a folder that you can write to.", BAD_INPUT)


def _check_locale(file: Path | None, locale: str) -> None:
    from babel import Locale, UnknownLocaleError

    if file is None or file.suffix.lower() not in (".csv", ".xlsx"):
        raise CommandError("--locale goes with an --output that ends in .csv or .xlsx.", BAD_INPUT)
    try:
        Locale.parse(locale.replace("-", "_"))
    except (ValueError, UnknownLocaleError):
        raise CommandError("--locale must be like pt-BR or en-US.", BAD_INPUT) from None


def hand_over(client: Client, target: str, as_json: bool, file: Path | None, locale: str | None) -> None:
    """Show the result at `target`, even if it cannot be saved."""
    result = client.call("GET", target)
    try:
        if file:
            form = {"f": file.suffix.lower()[1:]} | ({"locale": locale.partition(".")[0]} if locale else {})
            _save(file, client.request("GET", target, params=form).content)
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
