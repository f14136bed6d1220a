"""The OpenAPI document and the descriptions of processes, against what their standards and generators need."""

import json
from pathlib import Path

import pytest
from jsonschema import Draft4Validator

from api.documents.descriptions import describe
from api.results.workbook import XLSX
from language.catalogues import ENGLISH
from models.catalogue import PROCESSES

SPEC = json.loads((Path(__file__).parents[3] / "openapi/openapi.json").read_text(encoding="utf-8"))
EXECUTIONS = [f"/processes/{process}/execution" for process in PROCESSES]


def objects_in(document):
    if isinstance(document, dict):
        yield document
    for member in document.values() if isinstance(document, dict) else document if isinstance(document, list) else ():
        yield from objects_in(member)


def test_a_mixed_type_is_one_of_forms_that_cannot_overlap():
    schemas = list(objects_in([describe(process, ENGLISH) for process in PROCESSES]))
    assert not [each for each in schemas if "anyOf" in each or isinstance(each.get("type"), list)]
    mixed = [
        [form["type"].replace("integer", "number") for form in each["oneOf"]] for each in schemas if "oneOf" in each
    ]
    assert ["number", "string"] in mixed
    assert all(len(set(types)) == len(types) > 1 for types in mixed)


@pytest.mark.parametrize("process", PROCESSES)
def test_the_examples_fit_the_description(process):
    description = describe(process, ENGLISH)
    for example in description["examples"].values():
        for name, value in example["inputs"].items():
            if all(None not in each.values() for each in objects_in({name: value})):  # Draft 4 has no `nullable`
                Draft4Validator(description["inputs"][name]["schema"]).validate(value)


def test_a_waiting_post_declares_each_format_and_its_location():
    for path in (*EXECUTIONS, "/schedules/{name}/runs"):
        responses = SPEC["paths"][path]["post"]["responses"]
        first, *others = responses["200"]["content"]
        assert (first, set(others)) == ("application/json", {"text/html", "text/csv", XLSX, "multipart/related"})
        assert "Location" in responses["201"]["headers"]
    assert "Location" in SPEC["paths"]["/schedules"]["post"]["responses"]["201"]["headers"]


def test_a_schedule_s_latest_result_alone_declares_that_it_may_be_stale():
    declaring = {
        (path, status)
        for path, operations in SPEC["paths"].items()
        for operation in operations.values()
        for status, response in operation["responses"].items()
        if "Epiecon-Stale" in response["headers"]
    }
    latest = "/schedules/{name}/latest"
    assert declaring == {(path, status) for path in (latest, f"{latest}/figure") for status in ("200", "304")}


def test_whatever_takes_a_subscriber_declares_its_callbacks():
    for path in (*EXECUTIONS, "/schedules"):
        urls = {url for callback in SPEC["paths"][path]["post"]["callbacks"].values() for url in callback}
        assert urls >= {f"{{$request.body#/subscriber/{event}Uri}}" for event in ("success", "failed", "inProgress")}
    assert "{$request.body#/subscriber/newsUri}" in SPEC["paths"]["/schedules"]["post"]["callbacks"]["news"]
    ramsey = SPEC["paths"]["/processes/ramsey/execution"]["post"]
    (success,) = ramsey["callbacks"]["success"].values()
    assert success["post"]["requestBody"]["content"]["application/json"]["schema"]["$ref"].endswith("/RamseyResult")


def test_openapi_typescript_would_require_no_input_that_has_a_default():
    def defaults_in(part, path):
        for each in objects_in(part):
            if "$ref" in each:
                yield from defaults_in(SPEC["components"]["schemas"][each["$ref"].rpartition("/")[2]], each["$ref"])
            elif any("default" in field for field in each.get("properties", {}).values()):
                yield path

    bodies = [SPEC["paths"][path]["post"]["requestBody"] for path in EXECUTIONS]
    paths = set(defaults_in(bodies, "requestBody"))
    assert len(paths) > len(PROCESSES)
    assert all("requestBody" in path for path in paths)
