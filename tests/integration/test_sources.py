"""Datasets that fetch themselves, from publishers on loopback."""

import os
import subprocess
import time
from datetime import date, datetime
from itertools import accumulate, count
from zoneinfo import ZoneInfo

import pytest

from config.settings import Settings
from db import sources
from db.datasets import list_versions, remove_dataset
from db.sources import ClaimLostError, Source
from language.messages import say
from testbed.harness.components import COMMAND, wait_until
from testbed.harness.publisher import Publisher, daily_file
from testbed.harness.service import private_deployment
from worker.callbacks.hosts import is_allowed
from worker.sources.download import FetchError, same_origin
from worker.sources.fetcher import Fetcher
from worker.sources.storing import PATIENCE, after_failure, note_unchanged

YEARLY = "0 0 1 7 *"
SECRET = {"name": "X-Key", "value": "Bearer hush-hush-1234"}
_names = count()


@pytest.fixture(scope="module")
def site():
    """An API and two schedulers. The third publisher's host is not listed."""
    with private_deployment() as site, Publisher() as one, Publisher() as two, Publisher() as three:
        site.publishers = one, two, three
        site.settings |= {"source_hosts": f"{one.host},{two.host}", "max_upload_mb": 1, "log_level": "debug"}
        site.start("scheduler"), site.start("scheduler")
        site.client = site.start_api()
        yield site
        assert "hush" not in site.logs


class Feed:
    def __init__(self, site):
        self.client, self.publisher, self.path = site.client, site.publishers[0], f"/datasets/feed-{next(_names)}"

    def put(self, params=None, **fields):
        body = {"url": self.publisher.url, "cron": YEARLY} | fields
        return self.client.put(f"{self.path}/source", json=body, params=params)

    def fetch(self):
        return self.client.post(f"{self.path}/source/runs").raise_for_status().json()

    def versions(self):
        return [each["last_date"] for each in self.client.get(f"{self.path}/versions").json().get("versions", [])]


@pytest.fixture
def feed(site):
    for each in site.publishers:
        vars(each).update(body=daily_file(30), status=200, headers={}, cuts=[], states_length=True)
        vars(each).update(requests=[], answers=[])
    yield (feed := Feed(site))
    site.client.delete(feed.path)


def test_a_dataset_fetches_itself_and_only_new_counts_make_a_version(feed):
    tried = feed.put({"dry_run": True}).json()
    assert (tried["dataset"]["last_date"], tried["recipe"]["cases_column"]) == ("2024-01-30", "new_cases")
    assert (feed.versions(), feed.client.get(f"{feed.path}/source").status_code) == ([], 404)

    zone = "Pacific/Kiritimati" if time.gmtime().tm_hour >= 11 else "Pacific/Pago_Pago"  # where it is another day
    made = feed.put(timezone=zone)
    assert (made.status_code, made.json()["recipe"]) == (201, tried["recipe"])
    assert made.json()["dataset"]["as_of"] == str(datetime.now(ZoneInfo(zone)).date())
    assert feed.fetch()["fetches"][0]["outcome"] == "unchanged"
    feed.publisher.body += b"\n"
    assert feed.fetch()["fetches"][0]["outcome"] == "unchanged"
    feed.publisher.body = daily_file(31)
    assert [each["version"] for each in feed.fetch()["fetches"]] == [2, None, None, 1]
    assert feed.publisher.answers == [200, 200, 304, 200, 200]  # one request a fetch, though two schedulers run
    told = feed.client.get(f"{feed.path}/source", headers={"Accept-Language": "pt-BR"}).json()
    assert told["fetches"][0]["message"] == "Tornou-se a versão 2."

    assert feed.client.delete(f"{feed.path}/source").status_code == 204
    assert feed.client.post(f"{feed.path}/source/runs").status_code == 404
    assert feed.versions() == ["2024-01-31", "2024-01-30"]


def test_the_command_sets_runs_shows_and_removes_a_source(feed, site):
    def run(verb, *args):
        words = ["datasets", verb, feed.path.split("/")[-1], *args, "--url", site.url]
        env = os.environ | {"EPIECON_SOURCE_SECRET": "hush"}
        return subprocess.run([*COMMAND, *words], env=env, capture_output=True, text=True, check=False)

    feed.publisher.body = b"date,age,new_cases\n2024-01-01,young,1\n2024-01-01,old,2\n2024-01-02,old,4\n"
    made = run("set-source", feed.publisher.url, "--cron", YEARLY, "--secret-header", "X-Key", "--set", "add_over=age")
    assert "reaching 7 cases" in made.stdout, made.stderr
    assert feed.publisher.requests[0]["X-Key"] == "hush"
    feed.publisher.status = 404
    failed = run("fetch")
    assert (failed.returncode, "answered 404" in failed.stderr) == (1, True)
    assert "answered 404" in run("source").stdout
    assert run("delete-source").returncode == 0
    assert feed.client.get(f"{feed.path}/source").status_code == 404


def _as_totals(days):
    header, *rows = (line.split(",") for line in daily_file(days).decode().split())
    totals = accumulate(int(row[1]) for row in rows)
    return "\n".join(map(",".join, [header, *([a, str(b), c] for (a, _, c), b in zip(rows, totals, strict=True))]))


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ({"status": 404}, "answered 404"),
        ({"body": b"<!DOCTYPE html><html><body>Back soon</body></html>"}, "a web page"),
        ({"body": daily_file(31, "date,new_deaths,total_cases")}, "no longer fits"),
        ({"body": _as_totals(31).encode()}, "changed their meaning"),
        ({"body": daily_file(20)}, "end earlier"),
        ({"body": b"0" * 1_100_000}, "over the limit"),
        ({"body": b"0" * 1_100_000, "states_length": False}, "over the limit"),
        ({"body": b"error,key\nunknown,hush-hush-1234\n"}, "repeats the secret"),
        ({"status": 302, "headers": {"Location": "/again"}}, "too many times"),
    ],
)
def test_a_bad_fetch_leaves_the_data_and_says_why(feed, fault, reason):
    feed.put(secret_header=SECRET).raise_for_status()
    vars(feed.publisher).update(fault)
    for source in (feed.fetch(), feed.fetch()):  # a refused file is not taken for unchanged the second time
        assert reason in source["fetches"][0]["message"]
        assert source["failing"]
        assert "hush" not in str(source)
    assert feed.versions() == ["2024-01-30"]
    vars(feed.publisher).update(status=200, body=daily_file(30), headers={})
    assert not feed.fetch()["failing"]


@pytest.mark.parametrize("states_length", [True, False])
def test_a_file_that_is_cut_in_its_last_number_is_fetched_again(feed, states_length):
    feed.put().raise_for_status()
    vars(feed.publisher).update(body=daily_file(31), cuts=[2], states_length=states_length)
    source = feed.fetch()
    assert (source["fetches"][0]["message"], source["failing"]) == ("The file was cut off before its end.", False)
    wait_until(lambda: len(feed.versions()) == 2)
    assert feed.client.get(feed.path).json()["series"]["deaths"][-1] == sum(10 + day % 3 for day in range(31))


def test_retry_after_outweighs_the_clock(feed):
    feed.put().raise_for_status()
    vars(feed.publisher).update(status=429, headers={"Retry-After": "900"})
    source = feed.fetch()
    waited = datetime.fromisoformat(source["next_fetch"]) - datetime.fromisoformat(source["fetches"][0]["time"])
    assert waited.total_seconds() == pytest.approx(900, abs=5)
    often = Source("", "", "", "* * * * *", "UTC", {}, {}, {}, [])
    assert after_failure(often, FetchError(say("No."), True, 900), 0).due == 900


def test_a_passing_fault_is_retried_ever_later_and_then_counts_as_failing():
    source, pauses, failing = Source("", "", "", "0 0 * * *", "UTC", {}, {}, {}, []), [], []
    for _ in range(10):
        source = after_failure(source, FetchError(say("No."), passing=True), 0)
        pauses.append(source.due), failing.append(source.failing)
    assert pauses == pytest.approx([*(2 * 4**n for n in range(8)), 86400, 86400], rel=0.11)
    assert failing.index(True) == PATIENCE - 1


def test_a_redirect_goes_only_to_a_listed_host_and_without_the_secret(feed, site):
    first, listed, unlisted = site.publishers
    vars(first).update(status=302, headers={"Location": listed.url})
    made = feed.put(secret_header=SECRET)
    assert (made.json()["secret_header_name"], "hush" in made.text) == ("X-Key", False)
    assert (first.requests[0]["X-Key"], listed.requests[0]["X-Key"]) == (SECRET["value"], None)
    first.headers = {"Location": unlisted.url}
    assert f"redirects to {unlisted.host}" in feed.fetch()["fetches"][0]["message"]
    assert feed.put(url=unlisted.url).status_code == 422
    assert unlisted.requests == []

    first.status = 200
    assert feed.put().json()["secret_header_name"] == "X-Key"
    assert feed.put(url=listed.url).json()["secret_header_name"] is None
    assert [each["X-Key"] for each in listed.requests] == [None, None]


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"secret_header": "X-Key: hush"}, "secret_header"),
        ({"secret_header": {"name": "X-Key", "value": "hush\n"}}, "secret_header.value"),
        ({"secret_header": {"name": "Host", "value": "hush"}}, "secret_header.name"),
        ({"secret": SECRET}, "secret"),
        ({"cron": "daily"}, "cron"),
        ({"recipe": {"cases_column": "absent"}}, "recipe.cases_column"),
        ({"params": {"region": "Recife"}}, "region"),
    ],
)
def test_a_refusal_names_the_field_and_never_the_secret(feed, fields, field):
    refused = feed.put(**fields)
    assert (refused.status_code, refused.json()["errors"][0]["field"]) == (422, field)
    assert "hush" not in refused.text
    assert feed.versions() == []


def test_the_list_of_hosts():
    hosts = Settings(source_hosts="Data.example, files.example:8443").source_hosts
    allowed = ["https://data.example/a.csv?b=1", "https://files.example:8443/a"]
    refused = ["https://data.example:8443/", "https://data.example@other.example/", "https://a.data.example/"]
    assert [url for url in allowed + refused if is_allowed(url, hosts)] == allowed
    assert Settings().source_hosts == []
    assert same_origin("https://data.example/a", "https://DATA.example:443/b")
    assert not same_origin("https://data.example/a", "http://data.example/a")


def _due(database, publisher):
    with database.write() as connection:
        sources.save_source(connection, Source("me", "feed", publisher.url, YEARLY, "UTC", {}, {}, {}, [], due=0))


def _finish(fetcher):
    for thread in fetcher.busy:
        thread.join()


def test_a_slow_publisher_is_given_up_and_a_removed_dataset_does_not_come_back(database, deployment):
    database_url = deployment.settings["database_url"]
    with Publisher(daily_file(30)) as publisher:
        settings = {"database_url": database_url, "source_hosts": publisher.host}
        hasty, patient = Fetcher(Settings(**settings, max_fetch_seconds=0.2)), Fetcher(Settings(**settings))
        _due(database, publisher)
        publisher.awake.clear()
        hasty.tick(), _finish(hasty)
        assert "too long" in sources.get_source(database, "me", "feed").fetches[0]["messages"]["en"]
        assert sources.failing_sources(database, "me", ["feed"]) == set()

        _due(database, publisher)
        patient.tick()
        remove_dataset(database, "me", "feed")
        publisher.awake.set(), _finish(patient)
        assert (sources.get_source(database, "me", "feed"), list_versions(database, "me", "feed")) == (None, [])

        _due(database, publisher)
        patient.tick(), _finish(patient)
        assert [each.last_date for each in list_versions(database, "me", "feed")] == [date(2024, 1, 30)]

        _due(database, publisher)
        asked, off = len(publisher.requests), Fetcher(Settings(database_url=database_url))
        off.tick(), _finish(off)
        assert (sources.failing_sources(database, "me", ["feed"]), len(publisher.requests)) == ({"feed"}, asked)

        _due(database, publisher)
        lapsed, held = (sources.claim_source(database, "me", "feed", seconds) for seconds in (-1, 60))
        assert sources.claim_source(database, "me", "feed", 60) is None
        with pytest.raises(ClaimLostError):
            note_unchanged(database, lapsed)
        note_unchanged(database, held)
