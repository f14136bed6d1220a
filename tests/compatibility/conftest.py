import pytest

from tools.pin.files import pinned


@pytest.fixture(params=pinned(), ids=lambda folder: folder.name)
def release(request):
    """The folder of a pinned release."""
    return request.param
