"""API keys. A key is 256 random bits, so a plain SHA-256 of it is safe to store."""

import secrets
from hashlib import sha256
from typing import NamedTuple

import sqlalchemy as sa

from db.clock import NOW
from db.database import Database
from db.tables import keys


class Key(NamedTuple):
    id: str
    owner: str
    read_only: bool
    created: float
    revoked: float | None


_KEYS = sa.select(*keys.c[Key._fields])


def _digest(secret: str) -> str:
    return sha256(secret.encode()).hexdigest()


def create_key(database: Database, owner: str, read_only: bool = False) -> tuple[str, str]:
    """Its id, and the secret, which cannot be read again."""
    key_id, secret = secrets.token_hex(6), f"epi_{secrets.token_urlsafe(32)}"
    insert = keys.insert().values(id=key_id, owner=owner, digest=_digest(secret), read_only=read_only, created=NOW)
    with database.write() as connection:
        connection.execute(insert)
    return key_id, secret


def find_key(database: Database, secret: str) -> Key | None:
    with database.read() as connection:
        row = connection.execute(_KEYS.where(keys.c.digest == _digest(secret), keys.c.revoked.is_(None))).first()
    return Key(*row) if row else None


def list_keys(database: Database) -> list[Key]:
    with database.read() as connection:
        return [Key(*row) for row in connection.execute(_KEYS.order_by(keys.c.created))]


def revoke_key(database: Database, key_id: str) -> bool:
    update = keys.update().where(keys.c.id == key_id).values(revoked=sa.func.coalesce(keys.c.revoked, NOW))
    with database.write() as connection:
        return connection.execute(update).rowcount == 1
