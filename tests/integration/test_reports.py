"""The report, and every process in Portuguese."""

import json
import re
from datetime import date, timedelta
from html.parser import HTMLParser

import pytest

from models.catalogue import PROCESSES
from testbed.harness import files

WAIT = {"Prefer": "wait=120"}
MARKUP = "</title><script>alert(1)</script>&amp;"
SMALLER = {"robust-pulse-search": {"samples": 4}, "sweep": {"process": "ramsey", "vary": {"hold_weeks": [4, 8]}}}
ENGLISH = re.compile(r"\b(the|and|of|with|is|per|days?|weeks?|deaths|cases|people|from)\b(?![_`])")


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], {}
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.texts.setdefault(self.tags[-1], []).append(data)

    def text(self, *tags):
        return " ".join(text for tag in tags for text in self.texts.get(tag, ()))


def run(client, process, **body):
    reply = client.post(f"/processes/{process}/execution", json=body, headers=WAIT)
    assert reply.status_code == 200, reply.text
    return reply.json(), reply.headers["Content-Location"]


def figures_of(document):
    """Every key and number, in order."""
    if isinstance(document, dict):
        return {name: figures_of(each) for name, each in document.items() if name != "compute_seconds"}
    if isinstance(document, list):
        return [figures_of(each) for each in document]
    return None if isinstance(document, str) else document


@pytest.fixture(scope="module", params=PROCESSES)
def both(request, stack):
    """The result and its URL, in English and then in Portuguese."""
    inputs = SMALLER.get(request.param) or list(PROCESSES[request.param].examples.values())[-1].inputs
    return [run(stack.client, request.param, inputs=inputs, **named) for named in ({}, {"language": "pt"})]


def test_the_language_changes_no_field_and_no_figure(both):
    (english, _), (portuguese, _) = both
    assert figures_of(english) == figures_of(portuguese)
    assert english["warning_codes"] == portuguese["warning_codes"]
    assert english["provenance"]["inputs"] == portuguese["provenance"]["inputs"]


def test_no_english_is_left_in_a_portuguese_report_or_figure(stack, both):
    url = both[1][1]
    page, figure = (
        Page(stack.client.get(f"{url}?f=html").text),
        stack.client.get(url.replace("results", "figure")).json(),
    )
    assert ("lang", "pt-BR") in page.attributes
    prose = page.text("h1", "h2", "h3", "p", "strong", "dt", "th", "td", "figcaption", "text")
    names = [*figure["layout"]["meta"]["panels"], *(trace.get("name", "") for trace in figure["data"])]
    assert ENGLISH.findall(" ".join([prose, *both[1][0]["warnings"], *names])) == []
    assert figure["layout"]["separators"] == ",."


def test_the_report_is_whole_needs_nothing_and_gives_the_request_that_repeats_it(stack, both):
    result, url = both[0]
    page = Page(stack.client.get(f"{url}?f=html").text)
    labelled = stack.client.get(url, headers={"Prefer": "labels"}).json()
    kept = [figures_of(each) for each in (labelled, result)]
    for each in kept:  # a sweep's effects are written out, since each row has a unit of its own
        each["tables"]["effects"] = list(each["tables"].get("effects", ()))
    assert kept[0] == kept[1]
    assert all(text in page.text("strong", "p", "li") for text in labelled["warnings"])
    assert page.text("strong") == labelled["summary"]["headline"]
    panels = stack.client.get(url.replace("results", "figure")).json()["layout"]["meta"]["panels"]
    assert page.texts["figcaption"] == panels
    assert {"Assumptions", "Sources"} <= set(page.texts["h2"])
    assert not {"script", "link", "img", "iframe"} & set(page.tags)
    assert [value for name, value in page.attributes if name in ("src", "href") or "nan" in value.split(",")] == []
    again = stack.client.post(page.text("pre").split()[1], json=json.loads(page.text("code")), headers=WAIT)
    assert again.json()["summary"] == result["summary"]


def test_names_stay_text_in_a_report(stack):
    _, url = run(stack.client, "seir", name=MARKUP, inputs={"scenarios": [{"name": MARKUP}, {"name": "b", "r0": 2}]})
    reply = stack.client.get(f"{url}?f=html")
    page = Page(reply.text)
    assert "script" not in page.tags
    assert page.text("title") == page.text("h1") == MARKUP
    assert MARKUP in page.texts["th"]
    assert "default-src 'none'" in reply.headers["Content-Security-Policy"]
    stack.client.patch(url.removesuffix("/results"), json={"name": "Renamed"})
    assert stack.client.get(f"{url}?f=html", headers={"If-None-Match": reply.headers["ETag"]}).status_code == 200


def test_a_schedules_report_names_the_version_of_the_data_that_it_read(stack):
    client = stack.client
    client.put("/datasets/daily", content=files.table(25))
    schedule = {"name": "daily", "cron": "0 6 1 1 *", "process": "forecast", "inputs": {"dataset": "daily"}}
    client.post("/schedules", json=schedule).raise_for_status()
    client.post("/schedules/daily/runs", headers=WAIT)
    client.put("/datasets/daily", content=files.table())
    page = Page(client.get("/schedules/daily/latest?f=html").text)
    assert json.loads(page.text("code"))["inputs"] == {"dataset": "daily", "dataset_version": 1}


def test_a_small_share_keeps_the_digits_that_tell_two_scenarios_apart(stack):
    _, url = run(stack.client, "pulse-search")
    assert {"0.08%", "0.068%"} <= set(Page(stack.client.get(f"{url}?f=html").text).texts["td"])


def test_a_file_is_refused_and_its_warnings_are_kept_in_each_language(stack):
    portuguese = {"Accept-Language": "pt-BR"}
    assert "O arquivo está vazio" in stack.client.put("/datasets/a", content=" ", headers=portuguese).json()["detail"]
    falling = files.table().replace("2020-04-01,", "2020-04-01,9")
    assert not ENGLISH.search(
        str(stack.client.put("/datasets/a", content=falling, headers=portuguese).json()["warnings"])
    )
    assert ENGLISH.search(str(stack.client.get("/datasets/a").json()["warnings"]))


@pytest.fixture(scope="module")
def towns(stack):
    """45 towns, of which the nth has about n times the counts of the first, and the last has markup for a name."""
    names = [*(f"Town {number}" for number in range(1, 45)), MARKUP]
    rows = [
        f'"{name}",{date(2024, 1, 6) + timedelta(weeks=week)},{size * (100 + 10 * week)}'
        for size, name in enumerate(names, 1)
        for week in range(20)
    ]
    content = "\n".join(["location,date,cases", *rows])
    stack.client.put("/datasets/towns?places=all&counts=daily", content=content).raise_for_status()
    return {"dataset": "towns", "completeness": [1]}


def test_a_bulletin_says_what_it_leaves_out_and_keeps_names_as_text(stack, towns):
    _, url = run(stack.client, "bulletin", inputs=towns)
    page = Page(stack.client.get(f"{url}?f=html").text)
    assert "script" not in page.tags
    assert page.texts["th"].count(MARKUP) == 2  # in the grid, and in the table
    assert "Only 40 of 45 places are shown" in page.text("p")
    assert "There are no levels" in page.text("p")
    assert page.attributes.count(("class", "small")) == 12


def test_a_grids_cell_has_its_own_places_count_and_level(stack, towns):
    inputs = towns | {"regions": ["Town 1", "Town 2"], "thresholds": [285, 500, 570]}
    _, url = run(stack.client, "bulletin", inputs=inputs)
    html = stack.client.get(f"{url}?f=html").text
    rows = dict(re.findall(r'<th scope="row">(Town \d)</th>(<td class.*?)</tr>', html))
    last = {name: re.findall(r'title="(.*?)">(\d+)<', cells)[-2:] for name, cells in rows.items()}
    assert last == {"Town 1": [("Low", "280"), ("Moderate", "290")], "Town 2": [("High", "560"), ("Very high", "580")]}
    assert "towns (Town 1 and Town 2), version 1" in Page(html).text("li")
