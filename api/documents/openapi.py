"""The OpenAPI document."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from api.admission.access import is_public
from api.protocol.bodies import BODY_MODELS
from api.protocol.problems import MEDIA_TYPE, Problem

_PROBLEM = {"content": {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}}


def build_spec(app: FastAPI) -> dict[str, Any]:
    spec = get_openapi(title=app.title, version=app.version, description=app.description, routes=app.routes)
    models: list[type[BaseModel]] = [*BODY_MODELS.values(), Problem]
    _, added = models_json_schema(
        [(model, "validation") for model in models], ref_template="#/components/schemas/{model}"
    )
    schemas = spec["components"]["schemas"] | added["$defs"]
    spec["components"]["schemas"] = {name: schemas[name] for name in sorted(schemas) if "ValidationError" not in name}
    spec["components"]["securitySchemes"] = {"key": {"type": "http", "scheme": "bearer"}}
    for path, operations in spec["paths"].items():
        for operation in operations.values():
            if not is_public(path):
                operation["security"] = [{"key": []}, {}]  # none is needed on loopback
            operation["responses"]["422"] = {"description": "Bad input. `errors` names each field.", **_PROBLEM}
            operation["responses"]["default"] = {"description": "Any other error.", **_PROBLEM}
    return spec
