"""`epiecon keys`. These work on the database, not over HTTP."""

import re
import sys
from datetime import UTC, datetime
from typing import Annotated

import typer

from epiecon.commands.options import DATA_DIR, DataDir, group
from epiecon.errors import BAD_INPUT, CommandError

app = group("Create, list and revoke API keys.")


@app.command()
def create(
    owner: Annotated[str, typer.Argument(help="Keys of one owner share jobs, datasets and schedules.")],
    read_only: Annotated[bool, typer.Option("--read-only", help="For a dashboard: it can only read.")] = False,
    data_dir: DataDir = DATA_DIR,
) -> None:
    """Print a new key. Work done without a key belongs to the owner `local`."""
    from db.keys import create_key
    from epiecon.service.components import opened_database

    if not re.fullmatch(r"[\w.@+-]{1,100}", owner):
        raise CommandError("An owner's name is up to 100 letters, digits and . @ + - _", BAD_INPUT)
    with opened_database(data_dir, may_create=True) as database:
        key_id, secret = create_key(database, owner, read_only)
    print(f"Key {key_id} for {owner}. Keep it now: it cannot be shown again.", file=sys.stderr)
    print(secret)


@app.command("list")
def list_all(data_dir: DataDir = DATA_DIR) -> None:
    """Show each key's id, access, date and owner."""
    from db.keys import list_keys
    from epiecon.service.components import opened_database

    with opened_database(data_dir) as database:
        for key in list_keys(database):
            access = "revoked" if key.revoked else "read-only" if key.read_only else "full"
            print(f"{key.id}  {access:<9}  {datetime.fromtimestamp(key.created, UTC):%Y-%m-%d}  {key.owner}")


@app.command()
def revoke(key_id: Annotated[str, typer.Argument(metavar="ID")], data_dir: DataDir = DATA_DIR) -> None:
    """Stop a key from working, within a second. Its owner's work stays."""
    from db.keys import revoke_key
    from epiecon.service.components import opened_database

    with opened_database(data_dir) as database:
        if not revoke_key(database, key_id):
            raise CommandError("No key has that id. `epiecon keys list` shows them.", BAD_INPUT)
    print(f"Revoked {key_id}.")
