"""A `rediss://` broker's certificate is verified."""

import shutil
import subprocess

import pytest

from config.settings import Settings
from testbed.harness.components import Component, free_port, wait_until
from testbed.harness.service import Deployment
from tests.marks import need, on_sqlite
from worker.broker import Broker

SETTINGS = "EPIECON_BROKER_CA_FILE", "EPIECON_BROKER_VERIFY"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """A Redis whose certificate is its own authority, and names 127.0.0.1 alone."""
    need(shutil.which("redis-server") and shutil.which("openssl"), "redis-server and openssl")
    folder, port = tmp_path_factory.mktemp("tls"), free_port()
    certificate, key = folder / "our ca.pem", folder / "key.pem"
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*make.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    args = ["--bind", "127.0.0.1", "--port", 0, "--tls-port", port, "--tls-auth-clients", "no", "--save", ""]
    args += ["--tls-cert-file", certificate, "--tls-key-file", key, "--dir", folder]
    server = Component(args, {}, folder / "redis.log", ["redis-server"])
    server.url, server.certificate = f"rediss://127.0.0.1:{port}/0", certificate
    try:
        wait_until(lambda: "Ready to accept" in server.output, what="Redis")
        yield server
    finally:
        server.kill()


@pytest.mark.parametrize(
    ("host", "query", "verify", "trusted", "connects"),
    [
        ("127.0.0.1", "", True, False, False),
        ("127.0.0.1", "", True, True, True),
        ("127.0.0.1", "", False, False, True),
        ("localhost", "", True, True, False),
        ("localhost", "", False, False, True),
        ("localhost", "?ssl_check_hostname=false", True, True, True),
        ("127.0.0.1", "?ssl_cert_reqs=none", True, False, True),
        ("127.0.0.1", "?ssl_cert_reqs=CERT_NONE", True, False, True),
        ("127.0.0.1", "?ssl_cert_reqs=required", True, True, True),
        ("127.0.0.1", "?ssl_cert_reqs=required", False, False, False),
        ("127.0.0.1", "?ssl_cert_reqs=requierd", True, False, False),
    ],
)
def test_only_a_trusted_server_is_used_unless_one_opts_out(server, caplog, host, query, verify, trusted, connects):
    url, authority = server.url.replace("127.0.0.1", host) + query, server.certificate if trusted else None
    broker = Broker(Settings(broker_url=url, broker_verify=verify, broker_ca_file=authority))
    assert (broker.depth() is not None) == connects
    assert all(name in caplog.text for name in SETTINGS) != connects


@on_sqlite
def test_every_component_names_the_settings_and_a_job_runs_once_they_are_set(server, database_url, tmp_path):
    with Deployment(tmp_path, database_url, server.url) as deployment:
        doubter, client = deployment.start_worker(), deployment.start_api()
        job = client.submit("seir")
        assert all(name in deployment.api.output for name in SETTINGS)
        wait_until(lambda: all(name in doubter.output for name in SETTINGS))
        assert client.status(job)["status"] == "accepted"
        deployment.start_worker(broker_ca_file=server.certificate)
        assert client.result(job)
