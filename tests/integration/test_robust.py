from testbed.harness.components import wait_until
from testbed.harness.files import table
from testbed.reference.figures import compute
from tests.marks import on_sqlite

INPUTS = {"samples": 32, "starts": {"max": 45}}


def test_the_answer_is_the_same_on_any_workers_and_a_lost_one_costs_one_chunk(deployment, api):
    victim = deployment.start_worker(lease_seconds=1)
    job = api.submit("robust-pulse-search", INPUTS)
    wait_until(lambda: len(api.jobs(parent=job, status="successful")) >= 2)
    victim.kill()
    deployment.start_worker(concurrency=2, lease_seconds=1)

    result, alone = api.result(job), compute("robust-pulse-search", **INPUTS)
    assert [result[part] == alone[part] for part in ("summary", "scenarios", "tables")] == [True] * 3
    chunks = [line for line in deployment.logs.splitlines() if "Job started" in line and "robust-chunk" in line]
    assert len(chunks) in (16, 17)
    assert api.jobs(parent=job) == [], "its chunks are large, and of no use now"


@on_sqlite
def test_a_cancelled_chunk_fails_the_search_rather_than_bias_it(service):
    job = service.submit("robust-pulse-search", INPUTS)
    service.delete(f"/jobs/{wait_until(lambda: service.jobs(parent=job))[0]['jobID']}")
    assert "Some draws were not searched" in service.wait_until_ended(job)["message"]


def test_chunks_read_their_parents_copy_of_the_dataset(service):
    service.put("/datasets/brazil", content=table(28))
    result = service.run("robust-pulse-search", {"fit": {"dataset": "brazil"}, "samples": 2, "burden": "peak"})
    assert result["summary"]["start_date"] == "2020-04-18"
