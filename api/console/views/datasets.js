import { call, get, path } from "../api.js";
import { charts } from "../charts.js";
import { button, errorLine, fold, h, heading, link, row, table, warnings, when } from "../dom.js";
import { uploadForm } from "./upload.js";

// An upload that changes nothing is not stored, so only its reply tells how it was read.
let uploaded;

function showUpload(reply) {
  uploaded = reply;
  location.hash = `/datasets/${reply.name}`;
}

export async function datasetsPage({ query }) {
  const { datasets } = await get("/datasets");
  const rows = datasets.map((each) => [link(`/datasets/${each.name}`, each.name), each.region, each.first_date, each.last_date, each.version, when(each.created)]);
  return [
    heading("Datasets"),
    rows.length ? table("Datasets", ["name", "region", "from", "to", "version", "uploaded"], rows, true) : h("p", {}, "No datasets yet."),
    h("h2", {}, "Upload a file"),
    uploadForm(query.get("name"), showUpload),
  ];
}

export async function datasetPage({ parts: [id], signal }) {
  const { name, region, version, created, series, ...rest } = uploaded?.name === id ? uploaded : await get(path`/datasets/${id}`);
  uploaded = null;
  const errors = errorLine();
  const remove = async () => {
    if (!confirm(`Remove ${name} with all its versions?`)) return;
    await call("DELETE", `/datasets/${name}`);
    location.hash = "/datasets";
  };
  const panel = (title, y, type) => ({
    title,
    traces: [{ type, x: series.date, y, marker: { color: "#0072B2" } }],
    xaxis: { type: "date", title: { text: "date" }, automargin: true },
    yaxis: { title: { text: type === "bar" ? "persons a day" : "persons" }, automargin: true, tickformat: ",.6~r" },
  });
  const daily = (totals) => totals.map((total, at) => (total == null || totals[at - 1] == null ? null : total - totals[at - 1]));
  const measures = ["cases", "deaths"].filter((each) => series[each].some((value) => value != null));
  const panels = measures.flatMap((each) => [panel(`Total ${each}`, series[each], "scatter"), panel(`New ${each}`, daily(series[each]), "bar")]);
  return [
    heading(name),
    h("p", { class: "soft" }, [region, `${rest.first_date} to ${rest.last_date}`, `version ${version}`, when(created)].filter(Boolean).join(" · ")),
    warnings(rest.warnings),
    rest.reading_text.length > 0 &&
      h("section", { class: "card reading", "aria-label": "How it was read" }, h("h2", {}, "How it was read"), h("ul", {}, rest.reading_text.map((text) => h("li", {}, text)))),
    row(
      link(`/processes/forecast?dataset=${name}`, "Forecast the next weeks", "button primary"),
      link(`/processes/plan?dataset=${name}`, "Plan what to do", "button"),
      link(`/processes/sirm-fit?dataset=${name}`, "Fit a model", "button"),
      link(`/processes/pulse-search?dataset=${name}`, "Find the best pulse", "button"),
      link(`/datasets?name=${name}`, "Upload a new version", "button"),
      button("Remove", remove, errors),
    ),
    errors,
    charts(panels, signal),
    fold("Series", table("Series", ["date", "cases", "deaths"], series.date.map((date, at) => [date, series.cases[at], series.deaths[at]]))),
  ];
}
