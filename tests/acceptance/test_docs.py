"""The manual: its `sh` and `python` blocks run, and a `json` block is part of what the block before it prints."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from config.settings import Settings
from testbed.harness.components import clean_env

ROOT = Path(__file__).parents[2]
PAGES = {page: page.read_text(encoding="utf-8") for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
BLOCK = re.compile(r"^```(sh|python|json)\n(.*?)^```", re.MULTILINE | re.DOTALL)
STRICT_CURL = 'curl() { command curl --fail --show-error "$@"; }\n'


def holds(whole, part):
    if isinstance(part, dict):
        return all(holds(whole[name], member) for name, member in part.items())
    return whole == part


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(PAGES[page])], ids=lambda page: page.name)
def test_the_requests_run(stack, tmp_path, page):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    env = clean_env() | {"EPIECON_URL": stack.url, "no_proxy": "127.0.0.1"}
    env["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{env['PATH']}"
    printed = b""
    for language, text in BLOCK.findall(PAGES[page].replace("http://127.0.0.1:8000", stack.url)):
        if language == "json":
            assert holds(json.loads(printed), json.loads(text)), json.loads(printed)["summary"]
        else:
            command = ["bash", "-ec", STRICT_CURL + text] if language == "sh" else [sys.executable, "-c", text]
            printed = subprocess.check_output(command, cwd=tmp_path, env=env, timeout=150)
    assert {job["status"] for job in stack.client.jobs()} == {"successful"}


def test_links_lead_somewhere():
    for page, text in PAGES.items():
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            file = (page.parent / target).resolve() if target else page
            assert file.exists()
            if anchor:
                headings = re.findall(r"^#+ (.*)", PAGES[file], re.MULTILINE)
                assert anchor in [heading.lower().replace(" ", "-").replace("'", "") for heading in headings]


def test_every_setting_is_documented():
    listed = re.findall(r"^\| `([A-Z_]+)` \|", PAGES[ROOT / "docs/operations.md"], re.MULTILINE)
    assert {name.lower() for name in listed} == {*Settings.model_fields, "data_dir"}
