import socket

import pytest

from testbed.harness.files import table
from tests.marks import on_sqlite


def test_a_nul_is_answered_like_any_other_odd_character(api):
    job = api.submit("seir")
    for odd in ("%00", "%01"):
        for path in ("datasets/aX", "schedules/aX", "schedules/aX/latest", "jobs/aX", "processes/aX"):
            for method in ("GET", "DELETE"):
                assert api.request(method, "/" + path.replace("X", odd)).status_code in (404, 405, 422), path
        for name in ("processID", "parent", "status"):
            found = api.get(f"/jobs?{name}=a{odd}")
            assert found.status_code in (404, 422) or job not in found.raise_for_status().text
        assert api.put(f"/datasets/a?region=a{odd}", content=table()).status_code in (201, 200, 422)
    assert api.execute("sirm-fit", {"dataset": "a\0"}).status_code == 422
    assert (
        api.post(
            "/schedules", json={"name": "a", "cron": "0 6 * * *", "timezone": "a\0", "process": "seir"}
        ).status_code
        == 422
    )
    assert api.execute("seir", {"r0": "\\u0000"}).json()["errors"][0]["value"] == "\\u0000"


@on_sqlite
def test_head_gives_the_headers_of_get_and_no_body(api):
    for path in ("/", "/health", "/ready", "/processes", "/console/", f"/jobs/{api.submit('seir')}", "/absent"):
        head, get = api.head(path), api.get(path)
        assert head.status_code == get.status_code
        assert all(head.headers[name] == get.headers[name] for name in ("Content-Type", "Content-Length"))
    with socket.create_connection((api.base_url.host, api.base_url.port)) as raw:
        raw.sendall(b"HEAD /health HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
        assert raw.makefile("rb").read().endswith(b"\r\n\r\n")
    assert api.post("/health").headers["Allow"] == "GET, HEAD"


@on_sqlite
def test_gzip_is_sent_only_to_a_client_that_takes_it(api):
    cases = {"gzip": "gzip", "br, GZIP ; q=0.5": "gzip", "gzip;q=0": None, "br, gzip; Q=0.000": None, "": None}
    for path in ("/processes", "/console/main.js"):  # packed on the way out, and kept packed
        replies = {asked: api.get(path, headers={"Accept-Encoding": asked}) for asked in cases}
        assert {asked: reply.headers.get("Content-Encoding") for asked, reply in replies.items()} == cases


@on_sqlite
@pytest.mark.parametrize(("require_keys", "private"), [(False, 200), (True, 401)])
def test_a_proxys_credentials_count_as_no_key(deployment, require_keys, private):
    client = deployment.start_api(require_keys=require_keys)
    assert [client.get(path, auth=("me", "word")).status_code for path in ("/health", "/jobs")] == [200, private]
    assert client.get("/jobs", auth=("me", "word"), headers={"Host": "other.example"}).status_code in (401, 403)
    assert client.get("/jobs", headers={"Authorization": "a-key-without-its-scheme"}).status_code == 401
