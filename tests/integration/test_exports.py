"""Everything in examples/, run and then read in every form."""

import csv
import io
import json
from datetime import datetime
from pathlib import Path

import openpyxl
import plotly.graph_objects as go
import pytest

from models.catalogue import PROCESSES

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*/*.json"))
FORMULAS = ["=1+1", "+1", "-1+2", "@SUM(A1)", "{=A1}", "https://example.org", "<b>São</b>"]


def read_csv(client, job, **params):
    response = client.get(f"/jobs/{job}/results", params={"f": "csv"} | params).raise_for_status()
    return list(csv.DictReader(io.StringIO(response.text)))


def read_workbook(client, job, read_only=False, **params):
    response = client.get(f"/jobs/{job}/results", params={"f": "xlsx"} | params).raise_for_status()
    return openpyxl.load_workbook(io.BytesIO(response.content), read_only=read_only)


def columns(sheet):
    return {header: list(values) for header, *values in zip(*sheet.values, strict=True)}


@pytest.fixture(scope="module", params=EXAMPLES, ids=lambda file: f"{file.parent.name}/{file.stem}")
def example(request, stack):
    process, inputs = request.param.parent.name, json.loads(request.param.read_text(encoding="utf-8"))["inputs"]
    if process == "robust-pulse-search":
        inputs["samples"] = 4  # the benchmarks run all 256
    job = stack.client.submit(process, inputs)
    return job, stack.client.result(job), inputs


def test_every_process_has_an_example():
    assert {file.parent.name for file in EXAMPLES} == PROCESSES.keys()


def test_the_request_is_kept_as_it_was_given(stack, example):
    job, _, inputs = example
    assert stack.client.get(f"/jobs/{job}/request").json() == {"inputs": inputs}


def test_plotly_takes_the_figure_and_its_axes_are_titled(stack, example):
    document = stack.client.get(f"/jobs/{example[0]}/figure").raise_for_status().json()
    figure = go.Figure(document)
    axes = [*figure.select_xaxes(), *figure.select_yaxes()]
    assert len(axes) == 2 * len(document["layout"]["meta"]["panels"]) > 0
    assert all(axis.title.text for axis in axes)
    assert len({trace.xaxis for trace in figure.data if len(trace.x)}) == len(axes) / 2


def test_the_csv_holds_every_series_exactly(stack, example):
    job, result, _ = example
    rows = read_csv(stack.client, job, table="series")
    assert result["scenarios"] or "runs" in result["tables"]
    for scenario in result["scenarios"]:
        own = [row for row in rows if row["scenario"] == scenario["name"]]
        for name, values in scenario["series"].items():
            assert [row[name] for row in own] == ["" if value is None else str(value) for value in values]


def test_the_workbook_holds_the_summary_and_every_table(stack, example):
    job, result, _ = example
    book = read_workbook(stack.client, job, read_only=True)
    assert {"summary", "series", "inputs", *result["tables"]} <= set(book.sheetnames)
    assert dict(zip(*columns(book["summary"]).values(), strict=True)) == pytest.approx(result["summary"])
    for name, table in result["tables"].items():
        assert {key: len(values) for key, values in columns(book[name]).items()} == {
            key: len(values) for key, values in table.items()
        }


def test_a_workbook_is_formatted_and_has_real_dates_only_for_a_locale(stack):
    series = stack.client.result(job := stack.client.submit("sirm-fit"))["scenarios"][0]["series"]
    plain, local = (read_workbook(stack.client, job, **params)["series"] for params in ({}, {"locale": "pt-BR"}))
    assert columns(plain)["date"][0] == series["date"][0]
    assert columns(local)["date"][0] == datetime.fromisoformat(series["date"][0])
    stack.client.result(job := stack.client.submit("pulse-search"))
    best = read_workbook(stack.client, job)["best"]
    intensity = next(cells[1] for cells in best.columns if cells[0].value == "intensity")
    assert (intensity.value, intensity.number_format, best.freeze_panes) == (0.68, "0.0%", "A2")
    assert best.column_dimensions["A"].width > 11


def test_the_pulse_is_shaded_and_icu_capacity_marked(stack):
    summary = stack.client.result(job := stack.client.submit("pulse-search", {"icu_beds_per_100k": 30}))["summary"]
    figure = stack.client.get(f"/jobs/{job}/figure").json()
    spans = {(shape["x0"], shape["x1"]) for shape in figure["layout"]["shapes"]}
    assert spans == {(summary["start"], summary["start"] + summary["duration"])}
    beds = next(trace["y"] for trace in figure["data"] if trace.get("name") == "Intensive-care beds")
    assert beds == [30, 30]
    assert any(trace["type"] == "heatmap" for trace in figure["data"])


def test_names_stay_text(stack):
    client = stack.client
    client.result(job := client.submit("seir", {"scenarios": [{"name": name} for name in FORMULAS]}))
    cells = read_workbook(client, job)["scenarios"]["A"][1:]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in cells] == [(name, "s", None) for name in FORMULAS]
    names = [row["scenario"] for row in read_csv(client, job, table="scenarios")]
    assert names == [f"'{name}" for name in FORMULAS[:4]] + FORMULAS[4:]
    assert "<b>São" not in client.get(f"/jobs/{job}/figure").text


def test_each_form_has_its_own_etag(stack):
    stack.client.result(job := stack.client.submit("seir"))
    paths = ["results", "results?f=csv", "results?f=csv&table=summary", "results?f=xlsx", "figure"]
    tags = {path: stack.client.get(f"/jobs/{job}/{path}").headers["ETag"] for path in paths}
    for path in paths:
        codes = [stack.client.get(f"/jobs/{job}/{path}", headers={"If-None-Match": tag}) for tag in tags.values()]
        assert [each.status_code for each in codes] == [304 if other == path else 200 for other in paths]


def test_an_unknown_table_gets_the_nearest_name(stack):
    stack.client.result(job := stack.client.submit("seir"))
    response = stack.client.get(f"/jobs/{job}/results?f=csv&table=sumary")
    assert response.status_code == 422
    assert "summary" in response.json()["detail"]


def test_nan_is_refused_even_in_an_input_that_is_overridden(stack):
    for process, inputs in [
        ("common-policy", '{"regions": [{"horizon_weeks": NaN}]}'),
        ("sweep", '{"process": "seir", "inputs": {"r0": NaN}, "vary": {"r0": [2]}}'),
    ]:
        response = stack.client.post(f"/processes/{process}/execution", content=f'{{"inputs": {inputs}}}')
        assert response.status_code == 422
        assert "finite" in response.json()["detail"]


def test_a_brazilian_csv_and_the_rows_hold_the_same_figures_also_from_a_waiting_post(stack):
    def ask(query):
        body = {"inputs": {"scenarios": [{"name": "São Paulo; 1.5"}]}}
        return stack.client.post(f"/processes/seir/execution?{query}", json=body, headers={"Prefer": "wait=60"})

    rows, reply = ask("f=rows").json(), ask("f=csv&locale=pt-BR")
    assert reply.content.startswith(b"\xef\xbb\xbfscenario;day;")
    assert reply.headers["content-location"].endswith("/results?f=csv&locale=pt-BR")
    cells = list(csv.DictReader(reply.content.decode("utf-8-sig").splitlines(), delimiter=";"))
    assert {row["scenario"] for row in cells} == {"São Paulo; 1.5"}
    assert not any("." in row["infected"] for row in cells)
    infected = ask("f=json").json()["scenarios"][0]["series"]["infected"]
    assert [float(row["infected"].replace(",", ".")) for row in cells] == [row["infected"] for row in rows] == infected
    assert reply.headers["etag"] != ask("f=csv").headers["etag"]
    assert ask("f=rows&table=summary").json()[0]["name"] == "answer"
    assert [ask(query).status_code for query in ("f=csv&locale=xx-YY", "f=pdf", "f=rows&table=no")] == [422] * 3
