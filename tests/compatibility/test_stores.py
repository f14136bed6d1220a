"""What users stored with a release opens whole."""

import pytest

from tests.compatibility.excuses import hold
from tests.compatibility.values import changed
from tools.pin import readings
from tools.pin.databases import restore
from tools.pin.figures import figures_of
from tools.pin.files import read


@pytest.fixture
def upgraded(release, database_url, request):
    restore(release, database_url)
    return request.getfixturevalue("deployment")  # which migrates it


def test_a_database_opens_whole_and_its_work_goes_on(release, upgraded):
    stored, client = read(release / "stored.json.gz"), upgraded.start_api()
    found = {name: readings.read(client, *request) for name, request in stored["requests"].items()}
    differences = list(changed(stored["readings"], found))

    upgraded.start_worker()
    for name, ending in stored["unfinished"].items():
        differences += changed(ending["figures"], figures_of(client.result(ending["job"])), f"/{name}", exact=False)
    hold(release, "stored", differences)

    first = stored["retried"].pop("job")
    assert client.submit(**stored["retried"]) == first
    for schedule in client.get("/schedules").json()["schedules"]:
        client.result(client.post(f"/schedules/{schedule['name']}/runs").raise_for_status().json()["jobID"])
    submits = {name: client.execute("seir", authorization=f"Bearer {key}") for name, key in stored["keys"].items()}
    statuses = {name: reply.status_code for name, reply in submits.items()}
    assert statuses == {"full key": 201, "read-only key": 403, "revoked key": 401}
