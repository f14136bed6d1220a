import pytest

from testbed.harness.chaos import Chaos


@pytest.mark.parametrize("private", ["postgresql"], indirect=True)
def test_every_job_ends_once_under_each_kind_of_fault(private):
    chaos = Chaos(private, seed=1)
    found = chaos.run(jobs=54, faults=len(chaos.faults))
    assert found == dict.fromkeys(found, 0)
