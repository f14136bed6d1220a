"""People get labels in their own language, and programs get the API's names."""

import re

from models.catalogue import PROCESSES
from testbed.harness import files
from tests.acceptance.browsing import in_portuguese

OURS = re.compile(
    r"\b(?:the|and|of|with|is|per(?! capita)|days?|weeks?|deaths|cases|people|from|turning|observed|quantile"
    r"|baseline|policy|forecast|fitted|successful|true|false|GET|PUT|POST|PATCH|DELETE|pulse-search|sirm-fit)\b"
    r"|\b[a-z][a-z0-9]*_\w+|`\w+`|\b[a-z]+=\S+|\^\["
)
# Code is for programs, and a report's sources cite works by their own titles.
TEXTS = """(root) => {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT), texts = [];
  while (walker.nextNode()) {
    const { parentElement, data } = walker.currentNode;
    if (!parentElement.closest("code, pre, textarea, style, section.whole > ul")) texts.push(data);
  }
  return texts;
}"""
OPEN_ALL = """async () => {
  for (let closed; (closed = document.querySelectorAll("details:not([open])")).length; ) {
    for (const each of closed) {
      each.style.contentVisibility = "hidden"; // to read long tables, there is no need to lay them out
      each.open = true;
    }
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}"""


@in_portuguese
def test_no_portuguese_page_or_report_shows_our_words(page, stack):
    client, found = stack.client, {}
    jobs = [
        client.post(f"/processes/{each.id}/execution", json={"inputs": each.warm_up, "language": "pt"}).json()["jobID"]
        for each in PROCESSES.values()
    ]
    client.put("/datasets/palavras?region=Brazil&measure=cases", content=files.wide(files.CASES)).raise_for_status()
    schedule = {"title": "Plano diário PE", "cron": "0 6 1 1 *", "process": "ramsey", "language": "pt"}
    client.post("/schedules", json=schedule).raise_for_status()
    for job in jobs:
        client.result(job)

    def read(place):
        page.evaluate(OPEN_ALL)
        for text in page.locator("main").evaluate(TEXTS):
            if words := OURS.findall(text):
                found.setdefault(f"{words}: {text[:100]}", place)

    lists = ["processes", "datasets", "datasets/palavras", "new-schedule", "schedules/plano-diario-pe", "key"]
    forms = [f"processes/{each}" for each in PROCESSES]
    for place in [*lists, *forms, *(f"jobs/{job}" for job in jobs), f"compare/{jobs[0]}/{jobs[1]}"]:
        page.evaluate("document.querySelector('main h1')?.remove()")
        page.goto(f"/console/#/{place}")
        page.locator("main:not([aria-busy]) h1").wait_for()
        assert page.locator("main > p.error:not(:empty)").count() == 0, place
        read(place)
    for process, job in zip(PROCESSES, jobs, strict=True):
        page.goto(f"/jobs/{job}/results?f=html")
        read(f"the report of {process}")
    assert not found, "\n".join(f"{place} {words}" for words, place in found.items())


def test_one_refusal_serves_a_program_and_a_person(stack):
    def refusals(method, path, **request):
        return [
            stack.client.request(method, path, headers={"Prefer": each}, **request).json() for each in ("", "labels")
        ]

    program, person = refusals(
        "POST", "/processes/ramsey/execution", json={"inputs": {"min_rate": 0.5, "max_rate": 0.1}}
    )
    assert program["errors"][0]["field"] == person["errors"][0]["field"] == "max_rate"
    assert "min_rate" in program["detail"]
    assert "_rate" not in person["detail"]
    program, person = refusals("PUT", "/datasets/x", content="date,cases\n01/02/2021,1\n02/02/2021,2\n02/02/2021,3\n")
    assert OURS.search(program["detail"].partition(":")[2])
    assert not re.search("[_`=]", person["detail"])
    assert all("^" not in each["detail"] for each in refusals("PUT", "/datasets/a b", content="x"))
