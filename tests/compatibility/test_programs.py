"""A program written against a release keeps working."""

import sys

import pytest

from tests.compatibility.excuses import hold
from tests.compatibility.schemas import missing, narrowed
from tests.compatibility.values import changed
from tools.pin.figures import figures_of
from tools.pin.files import ROOT, read
from tools.pin.interface import interface_of


@pytest.fixture(scope="module")
def today(stack):
    return interface_of(stack.client.get("/openapi.json").json(), ROOT, sys.executable)


@pytest.fixture
def then(release):
    return read(release / "interface.json.gz")


def each_kept(old, new, compare):
    for name in old:
        yield from compare(old[name], new[name], f"/{name}") if name in new else [(f"/{name}", "is gone")]


def test_every_route_takes_and_gives_what_it_did(release, then, today):
    def compare(old, new, place):
        return [*narrowed(old["takes"], new["takes"], place), *missing(old["gives"], new["gives"], place)]

    hold(release, "routes", each_kept(then["routes"], today["routes"], compare))


def test_every_command_takes_what_it_did(release, then, today):
    hold(release, "commands", each_kept(then["commands"], today["commands"], narrowed))


def test_every_setting_takes_what_it_did(release, then, today):
    hold(release, "settings", narrowed(then["settings"], today["settings"]))


def test_every_warning_code_is_still_listed(release, then, today):
    hold(release, "warnings", [(f"/{code}", "is gone") for code in then["warnings"] if code not in today["warnings"]])


def test_the_examples_give_the_same_figures(release, stack):
    differences = []
    for name, example in read(release / "examples.json.gz").items():
        figures = figures_of(stack.client.run(example["process"], example["inputs"]))
        differences += changed(example["figures"], figures, f"/{name}", exact=False)
    hold(release, "examples", differences)
