import pytest

from testbed.harness.servers import postgres_programs
from testbed.harness.service import private_deployment
from tests.marks import need


@pytest.fixture(params=["sqlite", "postgresql"])
def private(request):
    """A deployment whose broker and database the test may break."""
    need(request.param == "sqlite" or postgres_programs(), "PostgreSQL's server programs")
    with private_deployment(request.param) as deployment:
        yield deployment
        print(deployment.logs[-8000:])
