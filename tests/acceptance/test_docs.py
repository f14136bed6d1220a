"""The manual: its `sh` and `python` blocks run, and a `json` block is part of what the block before it prints."""

import json
import os
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

from config.settings import Settings
from testbed.harness.components import clean_env

ROOT = Path(__file__).parents[2]
PAGES = {
    page: page.read_text(encoding="utf-8") for page in [*ROOT.glob("README*.md"), *sorted(ROOT.glob("docs/**/*.md"))]
}
BLOCK = re.compile(r"^```(sh|python|json)\n(.*?)^```", re.MULTILINE | re.DOTALL)
FENCED = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)
STRICT_CURL = 'curl() { command curl --fail --show-error "$@"; }\n'


def holds(whole, part):
    """A page shows some of an object's members and the first of a list's, and rounds the numbers."""
    if isinstance(part, dict):
        return all(holds(whole[name], member) for name, member in part.items())
    if isinstance(part, list) and part:
        return len(whole) >= len(part) and all(map(holds, whole, part))
    if isinstance(part, Decimal):
        return round(Decimal(whole), -part.as_tuple().exponent) == part
    return (round(whole) if isinstance(whole, float) and abs(whole) > 100 else whole) == part


def anchors_of(text):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", text), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def name_of(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(PAGES[page])], ids=name_of)
def test_the_requests_run(stack, tmp_path, page):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    env = clean_env() | {"EPIECON_URL": stack.url, "no_proxy": "127.0.0.1"}
    env["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{env['PATH']}"
    printed = b""
    blocks = BLOCK.findall(PAGES[page].replace("http://127.0.0.1:8000", stack.url))
    for (language, text), (_, following) in zip(blocks, [*blocks[1:], ("", "")], strict=True):
        if language == "json":
            assert holds(json.loads(printed), json.loads(text, parse_float=Decimal)), printed[:2000]
        else:
            curl = "" if following.startswith('{"status": 4') else STRICT_CURL  # unless the page shows a refusal
            command = ["bash", "-ec", curl + text] if language == "sh" else [sys.executable, "-c", text]
            printed = subprocess.check_output(command, cwd=tmp_path, env=env, timeout=150)
    assert {job["status"] for job in stack.client.jobs()} == {"successful"}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", FENCED.sub("", PAGES[page])):
        file = (page.parent / target).resolve() if target else page
        assert file.exists()
        assert not anchor or anchor in anchors_of(PAGES[file])


def test_every_setting_is_documented():
    listed = re.findall(r"^\| `([A-Z_]+)` \|", PAGES[ROOT / "docs/operations.md"], re.MULTILINE)
    assert {name.lower() for name in listed} == {*Settings.model_fields, "data_dir"}
