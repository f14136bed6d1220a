import pytest

from tests.harness.marks import need
from tests.harness.servers import postgres_programs
from tests.harness.service import private_deployment


@pytest.fixture(params=["sqlite", "postgresql"])
def private(request):
    """A deployment whose broker and database the test may break."""
    need(request.param == "sqlite" or postgres_programs(), "PostgreSQL's server programs")
    with private_deployment(request.param) as deployment:
        yield deployment
        print(deployment.logs[-8000:])
