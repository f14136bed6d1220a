"""What is stored: once, within quotas, and on the databases that departments really have."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa

from db.tables import bodies
from testbed.harness import servers
from testbed.harness.components import wait_until
from testbed.harness.files import table
from testbed.harness.service import Deployment
from tests.marks import need


def stored(deployment):
    with deployment.database.read() as connection:
        return connection.execute(sa.select(sa.func.count()).select_from(bodies)).scalar_one()


def test_a_reused_result_is_stored_once_and_kept_while_any_job_needs_it(deployment, service):
    result = service.result(first := service.submit("seir"))
    others = [service.submit("seir") for _ in range(6)]
    service.delete(f"/jobs/{first}")
    assert (stored(deployment), service.result(others[-1])) == (1, result)
    service.result(sweep := service.submit("sweep", {"process": "seir", "vary": {"r0": [1, 2]}}))
    with ThreadPoolExecutor(7) as pool:
        assert all(pool.map(lambda job: service.delete(f"/jobs/{job}").is_success, [*others, sweep]))
    assert stored(deployment) == 0


def test_a_used_up_quota_stops_new_work_until_something_is_removed(deployment):
    deployment.start_worker()
    deployment.start("scheduler", max_stored_mb=1)
    client = deployment.start_api(max_stored_mb=1)
    large = {"horizon_days": 3650, "scenarios": [{"name": str(r0), "r0": r0 / 10} for r0 in range(11, 21)]}
    client.result(job := client.submit("seir", large))
    refusals = client.execute("stirm"), client.put("/datasets/d", content=table())
    assert [(each.status_code, "your quota is 1 MB" in each.json()["detail"]) for each in refusals] == [(409, True)] * 2
    client.post("/schedules", json={"name": "s", "cron": "* * * * * *", "process": "stirm"})
    assert "quota" in wait_until(lambda: client.get("/schedules/s").json().get("last_run"))["message"]
    client.delete("/schedules/s")
    again = client.submit("seir", large)  # a reused result takes no room
    for each in (job, again):
        client.delete(f"/jobs/{each}")
    assert client.run("stirm")


def test_the_quota_of_versions_counts_every_dataset(deployment):
    client = deployment.start_api(max_dataset_versions=2)
    uploads = [("a", 20), ("b", 20), ("a", 20), ("a", 21)]
    assert [client.put(f"/datasets/{name}", content=table(days)).status_code for name, days in uploads] == [
        201,
        201,
        200,
        409,
    ]
    client.delete("/datasets/b")
    assert client.put("/datasets/a", content=table(21)).json()["version"] == 2


@pytest.mark.parametrize("kind", ["pgbouncer", "sql_ascii"])
def test_other_postgresql_setups_work(kind, tmp_path, valkey, request):
    need(servers.postgres_answers(servers.POSTGRES_URL) and servers.pgbouncer_program(), "PostgreSQL and PgBouncer")
    with servers.own_database("ENCODING SQL_ASCII LOCALE 'C' TEMPLATE template0" * (kind == "sql_ascii")) as url:
        if kind == "pgbouncer":
            request.addfinalizer((pooler := servers.PgBouncer(tmp_path, url)).kill)
            url = pooler.url
        with servers.own_key_space(valkey.url) as prefix, Deployment(tmp_path, url, valkey.url, prefix) as deployment:
            deployment.start_worker()
            client = deployment.start_api()
            with ThreadPoolExecutor(6) as pool:
                results = pool.map(
                    lambda r0: client.run("seir", {"scenarios": [{"name": "São β", "r0": r0}]}), range(18)
                )
                assert {each["scenarios"][0]["name"] for each in results} == {"São β"}
            assert client.put("/datasets/d?region=Ceará", content=table()).json()["region"] == "Ceará"
