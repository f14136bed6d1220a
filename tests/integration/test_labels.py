"""A job's name and language, temporary jobs, and finding a job by the start of its id."""

import re

import pytest

from db.retention import remove_temporary_jobs

WAIT, PORTUGUESE = {"Prefer": "wait=60"}, {"Accept-Language": "pt-BR,pt;q=0.9,en;q=0.8"}
SWEEP = {"process": "seir", "vary": {"r0": [2, 3]}}


def submit(client, process="seir", **body):
    return client.post(f"/processes/{process}/execution", json=body).json()


def listed(client, **query):
    return [job["jobID"] for job in client.get("/jobs", params=query).json()["jobs"]]


def test_a_job_keeps_its_name_as_text_and_can_be_renamed(api):
    name = "Março <b>'%s'</b>"
    url = f"/jobs/{submit(api, name=name, inputs={'fit': None}, process='stirm')['jobID']}"
    assert api.get("/jobs").json()["jobs"][0]["name"] == name
    assert api.get(f"{url}/request").json() == {"inputs": {"fit": None}, "name": name}
    assert api.patch(url, json={"name": "April"}).json()["name"] == api.get(url).json()["name"] == "April"
    assert [api.patch(url, json=body).status_code for body in ({}, {"name": ""}, {"name": "a\nb"})] == [422] * 3
    assert "name" not in api.patch(url, json={"name": None}).json()


def test_a_temporary_job_is_not_listed_and_goes_without_the_result_that_another_shares(service, deployment):
    result = service.result(temporary := submit(service, temporary=True)["jobID"])
    kept = submit(service)
    assert (kept["reusedFrom"], listed(service)) == (temporary, [kept["jobID"]])
    assert [remove_temporary_jobs(deployment.database, seconds) for seconds in (600, -1)] == [0, 1]
    assert service.get(f"/jobs/{temporary}").status_code == 404
    assert service.result(kept["jobID"]) == result


def test_the_start_of_an_id_finds_its_jobs(api):
    ids = [submit(api, temporary=number == 0)["jobID"] for number in range(17)]
    for prefix in {each[:length] for each in ids[:6] for length in (1, 8, 9, 11, 36)} | {"-", "00000000"}:
        assert listed(api, prefix=prefix) == [each for each in ids[::-1] if each.startswith(prefix)]


def test_the_queues_notes_are_in_the_jobs_language(api):
    job = submit(api, language="pt-BR")
    assert (job["language"], job["message"], submit(api)["message"]) == ("pt", "Na fila", "Queued")
    assert api.delete(f"/jobs/{job['jobID']}").json()["message"] == "Cancelada"


def test_a_result_is_reused_only_in_its_own_language_and_accept_language_does_not_choose_it(stack):
    def answers(headers=WAIT, **body):
        result = stack.client.post("/processes/sweep/execution", json={"inputs": SWEEP} | body, headers=headers).json()
        return [result["summary"]["answer"], *result["tables"]["runs"]["answer"]]

    english, portuguese = answers(), answers(language="pt")
    assert not set(english) & set(portuguese)
    assert answers(WAIT | PORTUGUESE) == answers(language="en") == english


def test_a_schedules_runs_take_its_name_and_language(stack):
    client, schedule = stack.client, {"name": "diario", "cron": "0 6 1 1 *", "process": "seir", "language": "pt"}
    assert client.post("/schedules", json=schedule).json()["language"] == "pt"
    portuguese = client.post("/schedules/diario/runs", headers=WAIT).json()["summary"]["answer"]
    assert client.get("/schedules/diario").json()["last_run"]["name"] == "diario"
    assert "language" not in client.patch("/schedules/diario", json={"language": None}).json()
    english = client.post("/schedules/diario/runs", headers=WAIT).json()["summary"]["answer"]
    assert english == client.run("seir")["summary"]["answer"] != portuguese


@pytest.mark.parametrize(
    ("body", "field", "english", "portuguese"),
    [
        ({"inputs": {"r0": -1}}, "r0", "greater than or equal to 0", "pelo menos 0"),
        ({"inputs": {"r0": "2,5"}}, "r0", "This is text", "Isto é texto"),
        ({"language": "tlh"}, "language", "en or pt", "en ou pt"),
    ],
)
def test_errors_follow_accept_language(stack, body, field, english, portuguese):
    for headers, words, tag in (({}, english, "en"), (PORTUGUESE, portuguese, "pt-BR")):
        reply = stack.client.post("/processes/seir/execution", json=body, headers=headers)
        [fault] = reply.json()["errors"]
        assert (fault["field"], reply.headers["content-language"]) == (field, tag)
        assert words in fault["message"]


def test_the_catalogues_labels_follow_accept_language_and_nothing_else_does(stack):
    english, portuguese = (stack.client.get("/processes/seir", headers=each) for each in ({}, PORTUGUESE))
    assert "Accept-Language" in portuguese.headers["vary"]
    ours, theirs = english.json(), portuguese.json()
    assert ours["title"] != theirs["title"]
    assert ours["inputs"]["population"]["title"] != theirs["inputs"]["population"]["title"]
    assert ours["inputs"].keys() == theirs["inputs"].keys()
    assert ours["examples"]["published"]["inputs"] == theirs["examples"]["published"]["inputs"]
    assert theirs["title"] in stack.client.get("/openapi.json", headers=PORTUGUESE).text
    assert theirs["title"] not in stack.client.get("/openapi.json").text


def test_help_says_null_only_to_a_program(stack):
    def help_with_null(headers):
        schemas = stack.client.get("/openapi.json", headers=headers).json()["components"]["schemas"]
        fields = [field for schema in schemas.values() for field in schema.get("properties", {}).values()]
        helps = [each["description"] for each in fields if "x-label" in each]
        return [text for text in helps if re.search(r"\bnul[lo]\b", text)]

    assert help_with_null({})
    assert help_with_null({"Prefer": "labels"}) == help_with_null({"Prefer": "labels"} | PORTUGUESE) == []


def test_a_warning_about_the_data_has_the_label_of_the_upload_s_parameter(stack):
    rows = "".join(f"2021-W{week:02},{100 + week % 3}\n" for week in range(1, 20))
    labels = {"Prefer": "wait=60, labels"}
    uploaded = stack.client.put("/datasets/labelled", content=f"week,cases\n{rows}", headers=labels).json()["warnings"]
    body = {"inputs": {"dataset": "labelled"}}
    carried = stack.client.post("/processes/bulletin/execution", json=body, headers=labels).json()["warnings"]
    named = [f"In the data: {text}" for text in uploaded if "the parameter “" in text]
    assert named
    assert set(named) <= set(carried)


def test_a_sweep_s_report_and_charts_write_a_group_of_inputs_in_words(stack):
    vary = {"interventions": [[], [{"start": 30, "contact_multiplier": 0.6}]]}
    job = submit(stack.client, "sweep", inputs={"process": "seir", "vary": vary})["jobID"]
    stack.client.result(job)
    report = stack.client.get(f"/jobs/{job}/results?f=html").text.partition("To run it again")[0]
    parts = [each["name"] for each in stack.client.get("/jobs", params={"parent": job}).json()["jobs"]]
    for text in (report, stack.client.get(f"/jobs/{job}/figure").text, " ".join(parts)):
        assert ": 30; " in text
        assert "contact_multiplier" not in text
    assert stack.client.get(f"/jobs/{job}/figure").json()["data"][0]["x"] == ["–", "#2"]
    assert "Interventions: #2 (" in report


def test_a_reply_s_own_headers_are_declared(stack):
    client, general = stack.client, {"date", "vary", "cache-control", "x-content-type-options"}
    general |= {f"content-{each}" for each in ("type", "length", "encoding", "language")}
    paths = client.get("/openapi.json").json()["paths"]
    client.post("/schedules", json={"name": "old", "cron": "0 6 1 1 *", "process": "forecast"})
    for method, path, query, prefer in (
        ("post", "/schedules/{name}/runs", "", "wait=60"),
        ("get", "/schedules/{name}/latest", "?f=csv", ""),
        ("get", "/schedules/{name}/latest", "", "ogc"),
        ("get", "/schedules/{name}/latest/figure", "", ""),
        ("post", "/processes/seir/execution", "", "ogc, respond-async"),
    ):
        reply = client.request(method, path.format(name="old") + query, headers={"Prefer": prefer}, json={})
        declared = paths[path][method]["responses"][str(reply.status_code)]["headers"]
        assert set(reply.headers) - general <= {name.lower() for name in declared}, path
        assert ("Epiecon-Stale" in reply.headers) == ("latest" in path)
