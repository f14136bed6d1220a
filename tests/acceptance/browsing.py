"""What a user does in the console, for the tests that take the `page` fixture."""

import pytest

MARKUP = "<img src=x onerror=alert(1)>'$(id)"

in_portuguese = pytest.mark.parametrize("locale", ["pt-BR"])


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def field(page, name):
    """The control of one of the API's inputs."""
    return page.locator(f"[data-input={name}] :is(input, select, textarea):visible").first


def open_form(page, process):
    page.goto(f"/console/#/processes/{process}")
    page.locator("form > div > details.more > summary").click()


def open_result(page, stack, process, inputs=None):
    stack.client.result(job := stack.client.submit(process, inputs))
    page.goto(f"/console/#/jobs/{job}")
    return job
