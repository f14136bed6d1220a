"""The service behind a real nginx that ends TLS. Its `location` block is the one in the docs."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from db.keys import create_key
from testbed.harness.components import free_port
from testbed.harness.proxy import ADDRESS, Nginx, nginx_program
from testbed.harness.service import Client
from tests.marks import need, on_sqlite

pytestmark = on_sqlite
DOCS = (Path(__file__).parents[2] / "docs/operations.md").read_text()
LOCATION = re.search(r"^location .*?^}", DOCS, re.MULTILINE | re.DOTALL)[0]


@pytest.fixture
def publish(deployment, tmp_path):
    """Start an API and its proxy, and give a client of the proxy."""
    need(nginx_program(), "nginx")

    def start(prefix="/epiecon", strips=True, **settings):
        url = f"https://127.0.0.1:{(port := free_port())}{prefix}"
        deployment.start_api(**({"public_url": url} if prefix else {}), **settings)
        location = LOCATION.replace("http://127.0.0.1:8000/", deployment.url + ("/" if strips else ""))
        deployment.components.append(Nginx(tmp_path, location.replace("/epiecon", prefix), port))
        deployment.clients.append(client := Client(url))
        return client, url

    return start


@pytest.mark.parametrize("strips", [True, False])
def test_every_link_leads_through_the_proxy(deployment, publish, strips):
    client, url = publish(strips=strips, require_keys=True)
    assert [client.get(path).status_code for path in ("/", "/health", "/docs", "/jobs")] == [200, 200, 200, 401]
    client.headers["Authorization"] = f"Bearer {create_key(deployment.database, 'one')[1]}"
    links = [client.execute("seir").headers["Location"] for _ in range(2)]
    links.append(client.get("/jobs/").headers["Location"])
    for path in ("/", "/processes", "/jobs?limit=1"):
        links += [link["href"] for link in client.get(path).json()["links"]]
    assert any("cursor=" in link for link in links)
    assert [link for link in links if not (link.startswith(f"{url}/") and client.answers(link))] == []
    assert client.put("/jobs").headers["Allow"] == "GET, HEAD"


@pytest.mark.parametrize(("settings", "scheme"), [({}, "http"), ({"trusted_proxies": f"{ADDRESS}/31"}, "https")])
def test_only_a_trusted_proxy_says_what_the_scheme_was(publish, settings, scheme):
    client, url = publish(prefix="", **settings)
    assert client.execute("seir").headers["Location"].startswith(url.replace("https", scheme) + "/jobs/")
    assert client.get("/jobs", headers={"Origin": url}).is_success == (scheme == "https")


def test_a_public_url_leaves_the_loopback_guard_standing(deployment, publish):
    client, url = publish(trusted_proxies=ADDRESS)
    assert client.get("/jobs", headers={"Origin": url.removesuffix("/epiecon")}).status_code == 200
    for headers in ({"Origin": "https://other.example"}, {"Host": "other.example"}):
        assert client.get("/jobs", headers=headers).status_code == 403
    assert deployment.connect().get("/jobs", headers={"X-Forwarded-For": "192.0.2.1"}).status_code == 403


def test_a_public_url_beyond_this_machine_needs_keys(deployment):
    client = deployment.start_api(public_url="https://epiecon.example/models/")
    assert client.get("/jobs").status_code == 401
    assert client.get("/").json()["links"][0]["href"] == "https://epiecon.example/models/"


def test_the_console_and_the_docs_page_work_under_the_prefix(deployment, publish, browser):
    deployment.start_worker()
    (client, url), requests = publish(), []
    with browser.new_page(ignore_https_errors=True) as page:
        page.on("request", lambda request: requests.append(request.url))
        page.goto(f"{url}/#/processes/seir")
        page.get_by_role("button", name="Run", exact=True).click()
        expect(page.locator(".answer")).to_be_visible(timeout=30_000)
        expect(page.locator(".answer")).to_have_text(client.jobs()[0]["message"])
        page.get_by_role("link", name="API", exact=True).click()
        page.locator('[data-path="/health"]').click()
        page.get_by_role("button", name="Try it out").click()
        with page.expect_response(f"{url}/health") as tried:
            page.get_by_role("button", name="Execute", exact=True).click()
        assert tried.value.status == 200
    assert [each for each in requests if not each.startswith((f"{url}/", "data:", "blob:"))] == []
