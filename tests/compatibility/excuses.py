"""Weigh the differences from a release against the exceptions that are listed for it."""

import re
import tomllib

from tools.pin.files import RELEASES

AREAS = ("routes", "commands", "settings", "warnings", "examples", "stored")
EXCEPTIONS = tomllib.loads((RELEASES / "exceptions.toml").read_text(encoding="utf-8")).get("exception", [])


def _covers(pattern, place):
    return re.fullmatch(re.escape(pattern).replace(r"\*", ".*") + "(/.*)?", place)


def unexcused(release, area, differences, exceptions=EXCEPTIONS):
    """The differences that no exception covers, then the exceptions that cover none."""
    found = [(f"{area}{place}", what) for place, what in differences]
    listed = [each["at"] for each in exceptions if each["release"] == release and each["at"].startswith(f"{area}/")]
    breaks = [f"{place}: {what}" for place, what in found if not any(_covers(at, place) for at in listed)]
    stale = [at for at in listed if not any(_covers(at, place) for place, _ in found)]
    return breaks + [f"{at}: this exception no longer applies" for at in stale]


def hold(release, area, differences):
    faults = unexcused(release.name, area, differences)
    assert not faults, "\n".join([f"Against {release.name} (see tests/releases/exceptions.toml):", *faults])
