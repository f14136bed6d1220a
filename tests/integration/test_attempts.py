from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy.exc import IntegrityError

from db.attempts import claim_job, finish_job, renew_lease
from db.jobs import cancel_job, get_jobs
from db.records import Order
from db.results import StoredResult, get_result
from db.submissions import add_job
from db.tables import jobs

RESULT = StoredResult.pack(b'{"answer": 1}', "v")


@pytest.fixture
def job(database):
    return add_job(database, Order("local", "ramsey", {}))


def test_one_of_many_claims_wins(database, job):
    with ThreadPoolExecutor(8) as pool:
        claims = list(pool.map(lambda _: claim_job(database, job.id, 15)[0], range(8)))
    assert sum(claim is not None for claim in claims) == 1


def test_a_job_finishes_once(database, job):
    claim, _ = claim_job(database, job.id, 15)
    assert finish_job(database, claim, "Done", RESULT) == []
    assert finish_job(database, claim, "Broken", None) is None
    assert claim_job(database, job.id, 15) == (None, [])
    assert get_result(database, job.id).unpack() == {"answer": 1}


def test_a_cancelled_job_cannot_be_renewed_or_finished(database, job):
    claim, _ = claim_job(database, job.id, 15)
    assert renew_lease(database, claim, 15, 40, "Working")
    cancel_job(database, job.id)
    assert not renew_lease(database, claim, 15, 50, "Working")
    assert finish_job(database, claim, "Done", RESULT) is None
    assert get_jobs(database, [job.id])[job.id].status == "dismissed"
    assert get_result(database, job.id) is None


@pytest.mark.parametrize("values", [{"status": "done"}, {"status": "failed"}, {"lease_until": 1}], ids=str)
def test_the_database_refuses_impossible_states(database, job, values):
    with pytest.raises(IntegrityError), database.write() as connection:
        connection.execute(jobs.update().values(values))
