import pytest

from db.keys import create_key, revoke_key
from db.tables import keys
from testbed.harness.components import wait_until
from testbed.harness.files import table
from tests.marks import on_sqlite

SCHEDULE = {"name": "daily", "cron": "0 6 1 1 *", "process": "seir"}


def holder(deployment, owner, read_only=False):
    return deployment.connect(
        headers={"Authorization": f"Bearer {create_key(deployment.database, owner, read_only)[1]}"}
    )


@on_sqlite
def test_without_a_key_a_foreign_host_or_origin_is_refused(deployment):
    client = deployment.start_api(cors_origins="https://board.example")
    cases = [
        ({"Host": "localhost:1234"}, 200),
        ({"Host": "[::1]:1234"}, 200),
        ({"Origin": deployment.url}, 200),
        ({"Origin": "https://board.example"}, 200),
        ({"Host": "rebound.example"}, 403),
        ({"Host": "localhost.rebound.example:80"}, 403),
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"X-Forwarded-For": "192.0.2.1"}, 403),
        ({"Authorization": "Bearer wrong"}, 401),
    ]
    assert [(headers, client.get("/jobs", headers=headers).status_code) for headers, _ in cases] == cases


@on_sqlite
@pytest.mark.parametrize(("origin", "allowed"), [("https://board.example", True), ("https://other.example", False)])
def test_cors_follows_the_allow_list(deployment, origin, allowed):
    client = deployment.start_api(cors_origins="https://board.example/, https://two.example", require_keys=True)
    ask = {"Origin": origin, "Access-Control-Request-Method": "GET", "Access-Control-Request-Headers": "authorization"}
    assert client.options("/jobs", headers=ask).is_success == allowed
    response = holder(deployment, "one").get("/jobs", headers={"Origin": origin})
    assert (response.headers.get("Access-Control-Allow-Origin") == origin) == allowed


def test_keys_are_stored_hashed_and_can_be_revoked(deployment):
    stranger = deployment.start_api(require_keys=True)
    assert [stranger.get(path).status_code for path in ("/health", "/docs", "/jobs", "/metrics")] == [
        200,
        200,
        401,
        401,
    ]
    key_id, secret = create_key(deployment.database, "one")
    client = deployment.connect(headers={"Authorization": f"Bearer {secret}", "Host": "epiecon.example"})
    assert client.execute("seir").headers["Location"].startswith("http://epiecon.example/jobs/")
    revoke_key(deployment.database, key_id)
    assert wait_until(lambda: client.get("/jobs").status_code == 401, 5)

    client.get(f"/{secret}")
    with deployment.database.read() as connection:
        assert secret[4:] not in str(connection.execute(keys.select()).all()) + deployment.logs


def test_an_owner_sees_only_their_own_and_a_read_only_key_only_reads(deployment, service):
    one, dashboard, two = holder(deployment, "one"), holder(deployment, "one", True), holder(deployment, "two")
    result = one.result(job := one.submit("sweep", {"process": "seir", "vary": {"r0": [2]}}, idempotency_key="k"))
    one.post("/schedules", json=SCHEDULE).raise_for_status()
    one.put("/datasets/mine", content=table()).raise_for_status()

    assert dashboard.result(job) == result
    assert dashboard.execute("seir").status_code == dashboard.delete(f"/jobs/{job}").status_code == 403
    part = result["tables"]["runs"]["job"][0]
    for other in (two, service):
        assert other.jobs() == other.jobs(parent=job) == other.get("/schedules").json()["schedules"] == []
        for path in (
            f"/jobs/{job}",
            f"/jobs/{part}/results",
            "/schedules/daily",
            "/schedules/daily/runs",
            "/datasets/mine",
        ):
            assert other.get(path).status_code == 404
        assert other.get("/datasets").json()["datasets"] == []
        assert other.execute("sirm-fit", {"dataset": "mine"}).status_code == 422
        assert other.delete(f"/jobs/{job}").status_code == other.delete("/schedules/daily").status_code == 404

    own = two.execute("sweep", {"process": "seir", "vary": {"r0": [2]}}, idempotency_key="k").json()
    assert own["jobID"] != job
    assert "reusedFrom" not in own
    assert two.post("/schedules", json=SCHEDULE).status_code == 201
