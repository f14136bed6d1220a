"""Headless Chromium. Any script error, policy violation or outside request fails a test. See also browsing.py."""

import shutil
from functools import cache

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
        yield playwright.chromium.launch(executable_path=path, args=["--process-per-site"])


@pytest.fixture(scope="module")
def first_tab(browser):
    """It stays open, so that the tests' tabs share its process, which compiles the console's scripts only once."""

    @cache
    def tab(url, locale):
        (page := browser.new_context(base_url=url, locale=locale).new_page()).goto("/health")
        return page

    return tab


@pytest.fixture
def locale():
    """The browser's. Choose another with `@in_portuguese`, or by parametrizing `locale`."""
    return "en-US"


@pytest.fixture
def page(first_tab, stack, locale):
    (tab := first_tab(stack.url, locale)).evaluate("localStorage.clear()")
    page, faults = tab.context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    page.on("request", lambda r: r.url.startswith(LOCAL) or faults.append(r.url))
    page.on("dialog", lambda dialog: dialog.accept() if dialog.type == "confirm" else faults.append(dialog.message))
    yield page
    page.close()
    assert faults == []
