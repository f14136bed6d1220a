"""Headless Chromium. Any script error, policy violation or outside request fails a test. See also browsing.py."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.marks import need

expect.set_options(timeout=30_000)
LOCAL = ("http://127.0.0.1:", "blob:", "data:", "file:")
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser")  # the first is the lightest


@pytest.fixture(scope="module")
def browser():
    need(path := next(filter(None, map(shutil.which, BROWSERS)), None), "Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def locale():
    """The browser's. Choose another with `@in_portuguese`, or by parametrizing `locale`."""
    return "en-US"


@pytest.fixture
def page(browser, stack, locale):
    context, faults = browser.new_context(base_url=stack.url, locale=locale), []
    page = context.new_page()
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    page.on("request", lambda r: r.url.startswith(LOCAL) or faults.append(r.url))
    page.on("dialog", lambda dialog: dialog.accept() if dialog.type == "confirm" else faults.append(dialog.message))
    yield page
    context.close()
    assert faults == []
