import os
import sys
import time
from pathlib import Path

from testbed.harness.components import Component, is_alive

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def test_no_5xx_and_no_reply_outside_its_schema(deployment, service, tmp_path, tmp_path_factory):
    """Set FUZZ_EXAMPLES for a longer run."""
    service.run("seir")
    phases = "fuzzing" if deployment.database.is_sqlite else "examples,fuzzing"
    options = {
        "checks": CHECKS,
        "phases": "examples,fuzzing,stateful" if "FUZZ_EXAMPLES" in os.environ else phases,
        "max-examples": os.environ.get("FUZZ_EXAMPLES", 4),
        "seed": 1 if deployment.database.is_sqlite else 2,
        "generation-database": "none",
        "suppress-health-check": "all",
    }
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{deployment.url}/openapi.json"]
    args = [f"--{name}={value}" for name, value in options.items()]
    shared = tmp_path_factory.getbasetemp() / "hypothesis"  # its tables of Unicode take seconds to make
    env = {"NO_PROXY": "*", "HYPOTHESIS_STORAGE_DIRECTORY": str(shared)}
    deployment.components.append(fuzzer := Component(args, env, tmp_path / "log", command, cwd=tmp_path))
    seen = set()
    while is_alive(fuzzer.process):
        time.sleep(0.25)
        running = {job["jobID"] for job in service.jobs(status="running")}
        for job in running & seen:  # so that one long job does not keep the others from the worker
            service.delete(f"/jobs/{job}", params={"keep": True})
        seen = running
    assert fuzzer.wait() == 0, fuzzer.output[-8000:]
    assert "crashed" not in deployment.logs
