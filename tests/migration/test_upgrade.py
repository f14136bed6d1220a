import gzip
import json

import sqlalchemy as sa

from db.database import Database
from db.schema import migrate
from db.tables import bodies
from testbed.harness import servers
from testbed.harness.service import Deployment

DONE, WAITING, ORPHAN, REUSED = (f"00000000-0000-0000-0000-00000000000{number}" for number in range(4))
RESULT = {"summary": {"answer": "São Paulo"}}
ADD_JOB = sa.text(
    "INSERT INTO jobs (id, owner, process, status, message, created, updated, finished, offered, lease_until, inputs) "
    "VALUES (:id, 'local', 'ramsey', :status, 'Old', 1, 1, :finished, :offered, :lease, '{}')"
)


def test_jobs_stored_at_the_first_revision_are_served_and_run_at_the_newest(database_url, valkey, tmp_path):
    first = Database(database_url)
    migrate(first, "1")
    with first.write() as connection:
        for row in (
            (DONE, "successful", 2, None, None),
            (WAITING, "accepted", None, 1, None),
            (ORPHAN, "running", None, None, 2),
        ):
            connection.execute(ADD_JOB, dict(zip(("id", "status", "finished", "offered", "lease"), row, strict=True)))
        add_result = sa.text("INSERT INTO results (job_id, etag, model_version, body) VALUES (:job, 'e', 'v', :body)")
        connection.execute(add_result, {"job": DONE, "body": gzip.compress(json.dumps(RESULT).encode())})
        connection.execute(
            ADD_JOB, {"id": REUSED, "status": "successful", "finished": 2, "offered": None, "lease": None}
        )
        connection.execute(add_result, {"job": REUSED, "body": gzip.compress(json.dumps(RESULT).encode())})
    first.close()

    with servers.own_key_space(valkey.url) as prefix, Deployment(tmp_path, database_url, valkey.url, prefix) as newest:
        newest.start_worker()
        client = newest.start_api()
        assert client.result(DONE) == client.result(REUSED) == RESULT
        with newest.database.read() as connection:
            copies = connection.execute(sa.select(bodies.c.id).where(bodies.c.id.in_([DONE, REUSED]))).all()
        assert len(copies) == 1
        assert [client.result(job)["summary"]["converged"] for job in (WAITING, ORPHAN)] == [True, True]
        added = client.submit("seir")
        assert [job["jobID"] for job in client.jobs()] == [added, REUSED, ORPHAN, WAITING, DONE]
