"""What `Prefer: ogc` changes, and that nothing changes without it."""

import json
from email import message_from_bytes

import pytest

OGC = {"Prefer": "ogc"}


def execute(stack, body, prefer="ogc", process="seir"):
    return stack.client.post(f"/processes/{process}/execution", json=body, headers={"Prefer": prefer})


@pytest.fixture(scope="module")
def plain(stack):
    return stack.client.run("seir")


def test_without_the_token_the_result_stays_plain(stack, plain):
    body = {"response": "document", "outputs": {"anything": 1}}
    assert execute(stack, body, "respond-sync, not-ogc").json() == plain


def test_a_document_wraps_objects_and_comes_at_once(stack, plain):
    reply = execute(stack, {"response": "document"})
    assert (reply.status_code, reply.headers["Preference-Applied"]) == (200, "ogc")
    assert reply.json().keys() == plain.keys()
    assert (reply.json()["summary"]["value"], reply.json()["scenarios"]) == (plain["summary"], plain["scenarios"])


def test_raw_outputs_come_bare_or_as_parts(stack, plain):
    assert execute(stack, {"outputs": {"summary": {}}}).json() == plain["summary"]
    reply = execute(stack, {})
    message = message_from_bytes(f"Content-Type: {reply.headers['Content-Type']}\r\n\r\n".encode() + reply.content)
    assert message.get_content_type() == "multipart/related"
    parts = {
        part["Content-ID"].strip("<>"): json.loads(part.get_payload(decode=True)) for part in message.get_payload()
    }
    assert parts == plain


def test_a_job_keeps_its_selection_for_those_who_ask(stack, plain):
    reply = execute(stack, {"outputs": {"warnings": {}}, "response": "document"}, "respond-async, ogc")
    assert reply.status_code == 201
    usual = stack.client.get(url := f"{reply.headers['Location']}/results")
    assert usual.json() == plain
    assert "Prefer" in usual.headers["Vary"]
    standard = stack.client.get(url, headers=OGC | {"If-None-Match": usual.headers["ETag"]})
    assert standard.json() == {"warnings": plain["warnings"]}


@pytest.mark.parametrize("outputs", [{"sumary": {}}, {"summary": {"transmissionMode": "reference"}}, {"summary": 1}])
def test_an_output_that_cannot_be_given_is_refused(stack, outputs):
    assert execute(stack, {"outputs": outputs}).json()["errors"][0]["field"] == f"outputs.{next(iter(outputs))}"


def test_a_synchronous_failure_is_an_error(stack):
    assert (
        execute(stack, {"inputs": {"congestion": 1000, "initial_infected": 1e7}}, process="ramsey").status_code == 409
    )


def test_the_list_leaves_out_accepted_jobs(api):
    queued, cancelled = api.submit("seir"), api.submit("seir")
    api.delete(f"/jobs/{cancelled}")
    for query, expected in [("", cancelled), ("?status=accepted", queued)]:
        assert [job["jobID"] for job in api.get(f"/jobs{query}", headers=OGC).json()["jobs"]] == [expected]
    assert len(api.jobs()) == 2
