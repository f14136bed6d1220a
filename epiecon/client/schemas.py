"""Find out what a process takes: from the service that will run it, or else from the installed catalogue."""

from collections.abc import Callable
from functools import cache

from epiecon.client.http import Client, Document
from epiecon.typed.fields import Field, inlined

Schemas = Callable[[str], Field]  # an unknown process takes anything, and the service then refuses it


def served_schemas(client: Client) -> Schemas:
    """A process's own description has no units, so these come from the OpenAPI document."""
    fetch = cache(lambda: client.call("GET", "/openapi.json"))
    return cache(lambda process: inputs_in(fetch(), process))


def inputs_in(openapi: Document, process: str) -> Field:
    if not (route := openapi.get("paths", {}).get(f"/processes/{process}/execution")):
        return Field({})
    body = route["post"]["requestBody"]["content"]["application/json"]["schema"]
    return Field(inlined(body, openapi)).member("inputs")


@cache
def installed_schemas(process: str) -> Field:
    from models.catalogue import PROCESSES

    schema = PROCESSES[process].inputs.model_json_schema() if process in PROCESSES else {}
    return Field(inlined(schema, schema))
