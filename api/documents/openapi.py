"""The OpenAPI document."""

import json
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema
from pydantic_core import to_json

from api.admission.access import is_public
from api.documents.datasets import UploadOptions
from api.documents.wording import FOR_A_PERSON, worded
from api.protocol.bodies import BODY_MODELS
from api.protocol.caching import spoken_headers
from api.protocol.headers import MEANINGS, OF_RESULTS, STALE_HEADER
from api.protocol.problems import MEDIA_TYPE, Problem
from language.catalogues import ENGLISH, SPOKEN, Language, speaking
from language.messages import translate
from models.columns import describe_labels
from models.display.schemas import localised
from models.naming import models_of

Schema = dict[str, Any]

_SCHEMAS = "#/components/schemas/"
_REFERENCE = re.compile(rf'(?<="{_SCHEMAS})[^"]+')
_PROBLEM = {"content": {MEDIA_TYPE: {"schema": {"$ref": f"{_SCHEMAS}Problem"}}}}
_TEXT = {"type": "string"}
_CALLBACK_HEADERS = {
    "webhook-id": "The same in every attempt.",
    "webhook-timestamp": "The time of this attempt, in seconds since 1970.",
    "webhook-signature": "As in Standard Webhooks: one for each secret, separated by spaces.",
    "Link": "The job's URL.",
}


def build_spec(app: FastAPI) -> dict[str, Any]:
    spec = get_openapi(title=app.title, version=app.version, description=app.description, routes=app.routes)
    models: list[type[BaseModel]] = [*BODY_MODELS.values(), Problem]
    _, added = models_json_schema(
        [(model, "validation") for model in models], ref_template="#/components/schemas/{model}"
    )
    schemas = spec["components"]["schemas"] | added["$defs"]
    spec["components"]["schemas"] = {name: schemas[name] for name in sorted(schemas) if "ValidationError" not in name}
    spec["components"]["securitySchemes"] = {"key": {"type": "http", "scheme": "bearer"}}
    results = spec["paths"]["/jobs/{job_id}/results"]["get"]["responses"]["200"]["content"]
    formats = results | {"multipart/related": {"schema": _TEXT}}
    for path, operations in spec["paths"].items():
        for operation in operations.values():
            if not is_public(path):
                operation["security"] = [{"key": []}, {}]  # none is needed on loopback
            operation["responses"]["422"] = {"description": "Bad input. `errors` names each field.", **_PROBLEM}
            operation["responses"]["default"] = {"description": "Any other error.", **_PROBLEM}
            _declare_answers(path, operation, formats)
            if any(
                "subscriber" in schemas[name].get("properties", {}) for name in _named(operation.get("requestBody"))
            ):
                operation["callbacks"] = _callbacks(operation)
    spec["components"]["parameters"] = {
        name: {"name": name, "in": "header", "required": True, "description": meaning, "schema": _TEXT}
        for name, meaning in _CALLBACK_HEADERS.items()
    }
    spec["components"]["headers"] = {
        name: {"description": meaning, "required": name == "Location", "schema": _TEXT}
        for name, meaning in MEANINGS.items()
    }
    with speaking(ENGLISH):
        return _with_requests_marked(spec) | describe_labels()


def _named(part: object) -> set[str]:
    """The schemas that a part of the document refers to."""
    return set(_REFERENCE.findall(json.dumps(part)))


def _declare_answers(path: str, operation: Schema, formats: Schema) -> None:
    responses = operation["responses"]
    for status, response in responses.items():
        names = _headers_of(path, status, response)
        response["headers"] = {name: {"$ref": f"#/components/headers/{name}"} for name in names}
    if {"f", "table"} <= {each["name"] for each in operation.get("parameters", [])}:
        own = responses["200"]["content"]
        responses["200"]["content"] = own | formats | own  # its own JSON comes first, as some generators read no more


def _headers_of(path: str, status: str, response: Schema) -> Iterator[str]:
    schemas = _named(response)
    yield "X-Request-ID"
    if status == "default" or "JobStatus" in schemas:
        yield "Retry-After"
    if status == "201" and (path == "/schedules" or "JobStatus" in schemas):
        yield "Location"
    if status == "201" and "JobStatus" in schemas:
        yield "Preference-Applied"
    if status == "304" or any("Result" in name or name == "Figure" for name in schemas):
        yield from OF_RESULTS
        if "/latest" in path:
            yield STALE_HEADER


def _callbacks(operation: Schema) -> Schema:
    def record(**fields: Schema) -> Schema:
        fields |= {"jobID": _TEXT, "processID": _TEXT, "links": {"type": "array", "items": {"$ref": f"{_SCHEMAS}Link"}}}
        return {"type": "object", "properties": fields, "required": list(fields)}

    responses = operation["responses"]
    waits = "200" in responses and "201" in responses  # and then its answer is this process's own result
    bodies = {
        "success": responses["200"]["content"]["application/json"]["schema"] if waits else {"type": "object"},
        "inProgress": record(status=_TEXT, progress={"type": "integer"}, message=_TEXT),
        "failed": record(title=_TEXT, status={"type": "integer"}, detail=_TEXT, jobStatus=_TEXT),
    }
    if not waits:  # a schedule
        bodies["news"] = {"type": "object", "description": "What has changed, with the headline and a link."}
    return {event: {f"{{$request.body#/subscriber/{event}Uri}}": _callback(body)} for event, body in bodies.items()}


def _callback(body: Schema) -> Schema:
    return {
        "post": {
            "parameters": [{"$ref": f"#/components/parameters/{name}"} for name in _CALLBACK_HEADERS],
            "requestBody": {"required": True, "content": {"application/json": {"schema": body}}},
            "responses": {
                "2XX": {"description": "It has arrived."},
                "410": {"description": "It is not sent again."},
                "default": {"description": "It is sent again, later if `Retry-After` asks for that."},
            },
        }
    }


def _with_requests_marked(spec: Schema) -> Schema:
    """openapi-typescript requires every field that has a default, unless its schema's path holds `requestBody`.

    The defaults must stay where they are, because forms and commands read them. So must the titles, from which
    other generators name their classes. An alias under the plain name would stop openapi-python-client.
    """
    schemas = spec["components"]["schemas"]
    sent = _named([operation.get("requestBody") for path in spec["paths"].values() for operation in path.values()])
    while more := _named([schemas[name] for name in sent]) - sent:
        sent |= more
    names = {
        name: f"requestBody.{name}"
        for name in sorted(sent)
        if any("default" in field for field in schemas[name].get("properties", {}).values())
    }
    spec["components"]["schemas"] = {names.get(name, name): schema for name, schema in schemas.items()}
    return dict(json.loads(_REFERENCE.sub(lambda found: names.get(found[0], found[0]), json.dumps(spec))))


def serve_spec(app: FastAPI) -> None:
    """In place of FastAPI's own route, so that the labels follow Accept-Language."""
    app.openapi = cache(lambda: build_spec(app))  # type: ignore[method-assign]

    @cache
    def written(_language: Language, _for_a_person: bool) -> bytes:
        models: list[type[BaseModel]] = [*models_of(None), UploadOptions]
        return to_json(localised(app.openapi(), lambda text: worded(translate(text), models)) | describe_labels())

    def send(request: Request) -> Response:
        body = written(SPOKEN.get(), FOR_A_PERSON.get())
        if prefix := request.scope.get("root_path"):
            body = to_json({"servers": [{"url": prefix}]})[:-1] + b"," + body[1:]
        return Response(body, media_type="application/json", headers=spoken_headers())

    app.router.routes[:] = [route for route in app.routes if getattr(route, "path", None) != app.openapi_url]
    app.add_route("/openapi.json", send, include_in_schema=False)
