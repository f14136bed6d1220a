import sqlite3
import time
from contextlib import closing

import pytest

from testbed.harness import servers
from testbed.harness.service import Deployment

LARGE = {"horizon_days": 3650, "scenarios": [{"name": str(r0), "r0": r0 / 10} for r0 in range(11, 21)]}


def test_on_a_full_disk_jobs_wait_and_removing_others_makes_room(tmp_path, valkey):
    with servers.small_disk(40) as disk, servers.own_key_space(valkey.url) as prefix:
        if disk is None:
            pytest.skip("Needs the right to mount a file system")
        with Deployment(tmp_path, f"sqlite:///{disk}/epiecon.db", valkey.url, prefix) as deployment:
            worker, client = deployment.start_worker(), deployment.start_api()
            old = [client.submit("seir", LARGE | {"recovery_rate": rate / 100}) for rate in range(10, 14)]
            client.result(old[-1])
            worker.kill()
            waiting = [client.submit("seir", LARGE | {"recovery_rate": rate}) for rate in (0.2, 0.3)]
            with closing(sqlite3.connect(disk / "epiecon.db")) as file:
                file.execute("PRAGMA wal_checkpoint(TRUNCATE)")  # or the log would still have room inside
            servers.fill(disk)
            deployment.start_worker(lease_seconds=1, max_attempts=1)
            time.sleep(4)  # several leases
            assert "failed" not in {job["status"] for job in client.jobs()}
            assert "finished" not in client.status(waiting[-1])
            refused = client.execute("stirm")
            assert (refused.status_code, "disk is full" in refused.json()["detail"]) == (503, True)

            assert all(client.delete(f"/jobs/{job}").is_success for job in old)
            assert all(map(client.result, waiting))
            assert client.run("stirm")
