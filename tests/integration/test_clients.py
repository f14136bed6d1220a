import json
from concurrent.futures import ThreadPoolExecutor

from prometheus_client.parser import text_string_to_metric_families

from db.tables import results
from testbed.harness.components import wait_until
from tests.marks import on_sqlite


def test_concurrent_retries_make_one_job(api):
    with ThreadPoolExecutor(12) as pool:
        jobs = set(pool.map(lambda _: api.submit("seir", {"r0": 2}, idempotency_key="'; --"), range(24)))
    assert [job["jobID"] for job in api.jobs()] == list(jobs)
    for process, inputs in (("seir", {"r0": 3}), ("stirm", {"r0": 2})):
        other = api.execute(process, inputs, idempotency_key="'; --")
        assert (other.status_code, other.json()["errors"][0]["field"]) == (422, "Idempotency-Key")


def test_identical_inputs_reuse_the_result(deployment, service):
    result = service.result(first := service.submit("seir"))
    again = service.execute("seir", {"horizon_days": 240.0}).json()
    assert (again["status"], again["reusedFrom"], again["attempt"]) == ("successful", first, 0)
    service.delete(f"/jobs/{first}")
    assert service.result(again["jobID"]) == result

    assert service.wait_until_ended(service.submit("seir", cache_control="no-cache"))["attempt"] == 1
    with deployment.database.write() as connection:
        connection.execute(results.update().values(model_version="older"))
    assert service.wait_until_ended(service.submit("seir"))["attempt"] == 1


def test_a_sweep_with_a_hole_is_not_reused(service):
    inputs = {"process": "ramsey", "inputs": {"initial_infected": 1e7}, "vary": {"congestion": [0, 1000]}}
    service.run("sweep", inputs)
    assert "reusedFrom" not in service.execute("sweep", inputs).json()


def test_the_queue_has_a_limit(deployment):
    client = deployment.start_api(max_queued_jobs=2)
    first, _ = client.submit("seir", idempotency_key="first"), client.submit("seir")
    refused = client.execute("seir")
    assert (refused.status_code, "Retry-After" in refused.headers) == (429, True)
    assert client.submit("seir", idempotency_key="first") == first
    client.delete(f"/jobs/{first}")
    assert client.submit("seir")


@on_sqlite
def test_bodies_and_rates_have_limits(deployment):
    client, url = deployment.start_api(rate_limit=5), "/processes/seir/execution"
    assert client.post(url, content=b" " * 1_000_001).status_code == 413
    assert client.post(url, content=iter([b" " * 600_000] * 2)).status_code == 413
    for depth, words in ((20, "16 deep"), (100_000, "recursion limit")):
        assert words in client.post(url, content='{"a":' * depth + "1" + "}" * depth).json()["detail"]
    refused = next(response for _ in range(100) if (response := client.get("/jobs")).status_code != 200)
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "1")


@on_sqlite
def test_large_replies_are_gzipped(api):
    assert api.get("/processes/ramsey").headers["Content-Encoding"] == "gzip"


def test_logs_and_metrics_follow_a_job(deployment, api):
    def metrics():
        families = text_string_to_metric_families(api.get("/metrics").text)
        return {(s.name, *s.labels.values()): s.value for family in families for s in family.samples}

    response = api.execute("seir", x_request_id="trace-1")
    job = response.json()["jobID"]
    assert response.headers["X-Request-ID"] == "trace-1"
    assert metrics()["epiecon_queue_depth",] == 1
    assert metrics()["epiecon_queue_age_seconds",] > 0

    deployment.start_worker()
    api.result(job)
    api.delete(f"/jobs/{job}")
    assert metrics()["epiecon_queue_depth",] == 0
    assert metrics()["epiecon_job_duration_seconds_count", "seir", "successful"] == 1
    wait_until(lambda: "Job succeeded" in deployment.logs)
    entries = {entry["message"]: entry for entry in map(json.loads, deployment.logs.splitlines())}
    assert (entries["Job accepted"]["request"], entries["Job accepted"]["job"]) == ("trace-1", job)
    assert entries["Job succeeded"]["job"] == job
