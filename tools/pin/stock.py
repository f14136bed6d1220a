"""Fill a release's database as its users would, and note what the release reads back from it."""

from pathlib import Path
from typing import Any

from testbed.harness.components import wait_until
from testbed.harness.service import Client
from tools.pin import cases
from tools.pin.databases import execute, save_sqlite
from tools.pin.figures import figures_of
from tools.pin.readings import read
from tools.pin.release import Service

_HALF_DONE = "SELECT id FROM jobs WHERE finished IS NULL AND parts > 1 AND parts_ended * 2 >= parts"
# Parts end in milliseconds, too fast to stop a worker between two. This keeps it from claiming the second half.
_HOLD = f"""CREATE TRIGGER hold BEFORE UPDATE ON jobs WHEN NEW.status = 'running' AND OLD.parent_id IN ({_HALF_DONE})
BEGIN SELECT RAISE(IGNORE); END"""
_FORMS = ("", "/request", "/results", "/figure", "/results?f=csv", "/results?f=xlsx")


def record(service: Service, folder: Path) -> dict[str, Any]:
    client = service.client
    for days in (25, 28):
        _upload(service, days)
    paths = _finish_jobs(client) | _schedule(client)
    retried = cases.RETRIED | {"job": client.submit(**cases.RETRIED)}
    keys = _make_keys(service)
    unfinished = _interrupt_jobs(service)
    _upload(service, 31)  # newer than the one that the queued job must read
    paths |= {f"dataset {version}": f"/datasets/brazil?version={version}" for version in (1, 2, 3)}
    paths |= {name: f"/{name}" for name in ("jobs", "datasets", "schedules")}
    paths |= {f"parts of the {name}": f"/jobs?parent={job}" for name, job in unfinished.items()}
    requests = {name: [path, None] for name, path in paths.items()} | {name: ["/jobs", keys[name]] for name in keys}
    readings = {name: read(client, *request) for name, request in requests.items()}
    save_sqlite(service.database, folder)
    service.start("worker")
    endings = {name: {"job": job, "figures": figures_of(client.result(job))} for name, job in unfinished.items()}
    return {"requests": requests, "readings": readings, "unfinished": endings, "keys": keys, "retried": retried}


def _upload(service: Service, days: int) -> None:
    lines = (service.release.source / "examples/brazil.csv").read_bytes().splitlines(keepends=True)
    service.client.put("/datasets/brazil", content=b"".join(lines[: days + 1])).raise_for_status()


def _finish_jobs(client: Client) -> dict[str, str]:
    paths = {}
    for process in (each["id"] for each in client.get("/processes").raise_for_status().json()["processes"]):
        client.result(job := client.submit(process, cases.FINISHED.get(process)))
        paths |= {f"{process}{form}": f"/jobs/{job}{form}" for form in _FORMS}
    return paths


def _schedule(client: Client) -> dict[str, str]:
    paths = {}
    for schedule in cases.SCHEDULES:
        client.post("/schedules", json=schedule).raise_for_status()
        path = f"/schedules/{schedule['name']}"
        client.result(client.post(f"{path}/runs").raise_for_status().json()["jobID"])
        paths |= {f"{path[1:]}{form}": f"{path}{form}" for form in ("", "/runs", "/latest", "/latest/figure")}
    return paths


def _make_keys(service: Service) -> dict[str, str]:
    """They open nothing but this database."""
    keys = {"revoked key": service.command("keys", "create", "ana").strip()}
    service.command("keys", "revoke", service.command("keys", "list").split()[0])
    keys["full key"] = service.command("keys", "create", "ana").strip()
    keys["read-only key"] = service.command("keys", "create", "ana", "--read-only").strip()
    owned = service.client.execute("seir", {"horizon_days": 3}, authorization=f"Bearer {keys['full key']}")
    owned.raise_for_status()
    wait_until(lambda: not execute(service.database, "SELECT id FROM jobs WHERE finished IS NULL"))
    return keys


def _interrupt_jobs(service: Service) -> dict[str, str]:
    client = service.client
    execute(service.database, _HOLD)
    jobs = {f"half-done {process}": client.submit(process, inputs) for process, inputs in cases.HALF_DONE.items()}
    wait_until(lambda: len(execute(service.database, _HALF_DONE)) == len(jobs), what="half of the parts")
    service.worker.kill()
    execute(service.database, "DROP TRIGGER hold")
    execute(service.database, "UPDATE slots SET name = 'slot-' || rowid")  # they are named after the machine
    client.delete(f"/jobs/{client.submit('seir')}?keep=true").raise_for_status()
    return jobs | {"queued fit": client.submit("sirm-fit", cases.QUEUED)}
