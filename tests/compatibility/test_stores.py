"""What users stored with a release opens whole."""

import json

import pytest

from testbed.harness.components import wait_until
from testbed.harness.receiver import Receiver, callback_settings
from testbed.harness.servers import own_key_space
from testbed.harness.service import Deployment
from tests.compatibility.excuses import hold
from tests.compatibility.values import changed
from tools.pin import readings
from tools.pin.databases import restore
from tools.pin.figures import figures_of
from tools.pin.files import read


@pytest.fixture
def receiver():
    with Receiver() as server:
        yield server


@pytest.fixture
def stored(release, database_url, receiver):
    """What the release read back. Its database is laid out, and this test's receiver stands in for its own."""
    found = read(release / "stored.json.gz")
    hosts = {found["callbacks"]["host"]: receiver.host} if "callbacks" in found else {}
    restore(release, database_url, hosts)
    for old, new in hosts.items():
        found = json.loads(json.dumps(found).replace(old, new))
    return found


@pytest.fixture
def upgraded(stored, database_url, database_kind, broker_of, tmp_path):
    """A deployment migrates its database."""
    url = broker_of(database_kind)
    with own_key_space(url) as prefix, Deployment(tmp_path, database_url, url, prefix) as deployment:
        yield deployment
        print(deployment.logs[-5000:])


def test_a_database_opens_whole_and_its_work_goes_on(release, stored, upgraded, receiver):
    client = upgraded.start_api(**callback_settings(receiver))
    found = {name: readings.read(client, *request) for name, request in stored["requests"].items()}
    differences = list(changed(stored["readings"], found))

    upgraded.start_worker()
    for name, ending in stored["unfinished"].items():
        result = client.result(ending["job"])
        differences += changed(ending["figures"], figures_of(result), f"/{name}", exact=False)
        if data := ending.get("data"):
            differences += changed(data, readings.data_of(result, data["warnings"]), f"/data of the {name}")
    hold(release, "stored", differences)

    first = stored["retried"].pop("job")
    assert client.submit(**stored["retried"]) == first
    for schedule in client.get("/schedules").json()["schedules"]:
        client.result(client.post(f"/schedules/{schedule['name']}/runs").raise_for_status().json()["jobID"])
    if "callbacks" in stored:
        upgraded.start("scheduler", **callback_settings(receiver))
        owed = stored["callbacks"]["owed"]
        wait_until(lambda: receiver.endings().items() >= owed.items(), what="the callbacks that were owed")
        settled = {stored["readings"][f"named {name}"]["body"]["jobID"] for name in ("forecast", "plan")}
        assert not settled & receiver.endings().keys()
    submits = {name: client.execute("seir", authorization=f"Bearer {key}") for name, key in stored["keys"].items()}
    statuses = {name: reply.status_code for name, reply in submits.items()}
    assert statuses == {"full key": 201, "read-only key": 403, "revoked key": 401}
