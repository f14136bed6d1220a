"""Stored results: gzipped JSON, served as it lies."""

import gzip
from hashlib import sha256
from typing import Any, NamedTuple

import sqlalchemy as sa
from pydantic_core import from_json

from db.database import Database
from db.tables import results


class StoredResult(NamedTuple):
    etag: str
    model_version: str
    body: bytes

    @classmethod
    def pack(cls, text: bytes, model_version: str) -> "StoredResult":
        return cls(sha256(text).hexdigest()[:32], model_version, gzip.compress(text, compresslevel=1, mtime=0))

    @property
    def text(self) -> bytes:
        return gzip.decompress(self.body)

    def unpack(self) -> Any:
        return from_json(self.text)


def get_result(database: Database, job_id: str) -> StoredResult | None:
    query = sa.select(*results.c[StoredResult._fields]).where(results.c.job_id == job_id)
    with database.read() as connection:
        row = connection.execute(query).first()
    return StoredResult(*row) if row else None
