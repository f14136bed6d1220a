"""Clients that others wrote, against the running service."""

import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
from owslib.ogcapi.processes import Processes

from models.catalogue import PROCESSES
from testbed.harness.components import wait_until
from testbed.harness.service import SLOW_SEARCH

ROOT = Path(__file__).parents[2]
CUIMAN_PYTHON = ROOT / ".venv-clients/bin/python"
CUIMAN_SESSION = """
import json, sys, time
from cuiman import Client
from gavicore.models import ProcessRequest

client = Client(api_url=sys.argv[1])
described = [client.get_process(each.id).id for each in client.get_processes().processes]
job = client.execute_process("pulse-search", ProcessRequest(inputs={"starts": {"max": 20}})).jobID
while client.get_job(job).finished is None:
    time.sleep(0.05)
summary = client.get_job_results(job).model_dump(mode="json")["summary"]
slow = client.execute_process("pulse-search", ProcessRequest(inputs=json.loads(sys.argv[2]))).jobID
client.dismiss_job(slow)
statuses = {each.jobID: each.status.value for each in client.get_jobs().jobs}
print(json.dumps([described, summary["start"], statuses[job], statuses[slow]]))
"""


def test_owslib_lists_describes_and_executes(stack):
    service = Processes(stack.url)
    assert any(each.endswith("ogcapi-processes-1/1.0/conf/json") for each in service.conformance()["conformsTo"])
    assert [each["id"] for each in service.processes()] == list(PROCESSES)
    assert service.process("ramsey")["inputs"]["region"]["schema"]["default"] == "br-sp"
    assert service.execute("pulse-search", {"starts": {"max": 20}})["summary"]["start"] == 7
    queued = service.execute("ramsey", {"region": "br-am"}, async_=True)
    assert stack.client.result(queued["jobID"])["provenance"]["inputs"]["region"] == "br-am"


@pytest.mark.skipif(not CUIMAN_PYTHON.exists(), reason="cuiman is optional: make test-clients")
def test_cuiman_submits_polls_fetches_and_dismisses(stack, tmp_path):
    session = [CUIMAN_PYTHON, "-c", CUIMAN_SESSION, stack.url, json.dumps(SLOW_SEARCH)]
    printed = subprocess.check_output(session, env={"HOME": str(tmp_path)}, timeout=120)
    assert json.loads(printed) == [list(PROCESSES), 7, "successful", "dismissed"]


def test_a_generated_client_runs_a_job_with_typed_inputs(stack, tmp_path, monkeypatch):
    (config := tmp_path / "config.json").write_text('{"post_hooks": []}')
    options = ["--path", ROOT / "openapi/openapi.json", "--output-path", tmp_path / "generated", "--config", config]
    generator = [sys.executable, "-m", "openapi_python_client", "generate", "--meta", "none", "--fail-on-warning"]
    subprocess.run([*generator, *options], check=True)
    monkeypatch.syspath_prepend(tmp_path)
    types = import_module("generated.models")
    execute, get_status = (
        import_module(f"generated.api.{name}").sync for name in ("execution.execute_pulse_search", "jobs.get_status")
    )
    body = types.PulseSearchExecution(
        inputs=types.SearchInputs(transmission_rate=1.5, burden=types.SearchInputsBurden.PEAK)
    )
    with import_module("generated").Client(stack.url) as client:
        job = execute(client=client, body=body)
        wait_until(lambda: get_status(job.job_id, client=client).status == "successful")
        result = execute(client=client, body=body, prefer="wait=60")
    assert isinstance(result, types.PulseSearchResult)
    assert (
        result.summary.objective
        == stack.client.run("pulse-search", {"transmission_rate": 1.5, "burden": "peak"})["summary"]["objective"]
    )
