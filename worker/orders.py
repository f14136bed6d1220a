"""Check a request's inputs, and turn it into a job to store."""

import json
from collections.abc import Mapping
from hashlib import sha256
from typing import Any

from db.database import Database
from db.records import Order
from models.process import Process


def digest(*values: Any) -> str:
    return sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


def prepare_order(database: Database, owner: str, process: Process, given: Mapping[str, Any]) -> Order:
    """Raises Pydantic's ValidationError. Defaults are resolved first, so spelling one out changes nothing."""
    inputs = process.parse(given).model_dump(mode="json")
    # The inputs go in as text: the order of a sweep's `vary` is the order of its runs.
    return Order(owner, process.id, inputs, fingerprint=digest(owner, process.id, json.dumps(inputs)))
