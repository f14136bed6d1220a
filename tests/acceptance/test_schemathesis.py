import os
import subprocess
import sys
from pathlib import Path

from testbed.harness.components import clean_env

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def test_no_5xx_and_no_reply_outside_its_schema(deployment, service, tmp_path):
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
    command += [f"--{name}={value}" for name, value in options.items()]
    done = subprocess.run(command, cwd=tmp_path, env=clean_env() | {"NO_PROXY": "*"}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-8000:]
    assert "crashed" not in deployment.logs
