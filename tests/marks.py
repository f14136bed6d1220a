import os

import pytest

# For tests in which the kind of database plays no part.
on_sqlite = pytest.mark.parametrize("database_kind", ["sqlite"])


def need(present, what):
    """CI fails without it; elsewhere the test is skipped."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"Needs {what}")
