import pytest

from testbed.harness.chaos import Chaos
from testbed.harness.receiver import Receiver


@pytest.mark.parametrize("private", ["postgresql"], indirect=True)
def test_every_job_ends_once_under_each_kind_of_fault(private):
    with Receiver() as receiver:
        chaos = Chaos(private, receiver, seed=1)
        found = chaos.run(jobs=55, faults=len(chaos.faults))
    assert found == dict.fromkeys(found, 0)
