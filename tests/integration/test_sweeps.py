from testbed.harness.components import wait_until
from testbed.harness.service import SLOW_SEARCH
from testbed.reference.figures import compute

SLOW_SWEEP = {"inputs": SLOW_SEARCH, "vary": {"health_weight": list(range(10))}}


def test_a_sweep_runs_on_one_slot_and_keeps_a_failed_run_in_its_row(service):
    inputs = {"process": "ramsey", "inputs": {"initial_infected": 1e7}, "vary": {"congestion": [0, 1000, *[0.1] * 8]}}
    job = service.submit("sweep", inputs)
    result = service.result(job)
    runs = result["tables"]["runs"]
    assert runs["status"] == ["successful", "failed", *["successful"] * 8]
    assert "did not converge" in runs["error"][1]
    assert runs["welfare_gain"] == compute("sweep", **inputs)["tables"]["runs"]["welfare_gain"]
    assert result["provenance"]["compute_seconds"] >= sum(filter(None, runs["compute_seconds"]))

    assert [each["jobID"] for each in service.jobs()] == [job]
    assert [each["jobID"] for each in service.jobs(parent=job)] == runs["job"][::-1]
    assert service.delete(f"/jobs/{runs['job'][0]}").status_code == 409
    service.delete(f"/jobs/{job}")
    assert service.get(f"/jobs/{runs['job'][0]}").status_code == 404


def test_parts_spread_over_the_workers_and_are_cancelled_with_their_parent(deployment, service):
    deployment.start_worker()
    job = service.submit("sweep", SLOW_SWEEP)
    wait_until(lambda: len(service.jobs(parent=job, status="running")) == 2)
    service.delete(f"/jobs/{job}")
    assert [part["status"] for part in service.jobs(parent=job)] == ["dismissed"] * 10
    assert service.wait_until_ended(service.submit("seir"), seconds=10)["status"] == "successful"


def test_a_cancelled_part_leaves_the_others(service):
    job = service.submit("sweep", {"inputs": {"steps_per_day": 100}, "vary": {"horizon_days": [1000, 5]}})
    slow = wait_until(lambda: service.jobs(parent=job))[-1]
    service.delete(f"/jobs/{slow['jobID']}")
    assert service.result(job)["tables"]["runs"]["status"] == ["dismissed", "successful"]


def test_a_large_sweep_does_not_starve_later_jobs(service):
    large = service.submit("sweep", {"vary": {"health_weight": list(range(1000))}})
    service.wait_for(large, lambda status: status["message"].endswith("of 1000 parts done"))
    service.run("seir")
    service.run("sweep", {"process": "seir", "vary": {"r0": [1, 2, 3, 4, 5, 6]}})
    status = service.wait_for(large, lambda status: status["progress"] > 0)
    assert status["status"] == "running"
    assert status["progress"] < 10
