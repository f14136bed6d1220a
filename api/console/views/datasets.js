import { call, get, path } from "../api.js";
import { charts } from "../charts.js";
import { members } from "../controls.js";
import { button, errorLine, fold, h, heading, link, row, table, warnings, when } from "../dom.js";
import { field } from "../fields.js";
import { form } from "../form.js";
import { operation } from "../schemas.js";

const USUAL = ["region", "measure"];

export async function datasetsPage({ query }) {
  const { datasets } = await get("/datasets");
  const rows = datasets.map((each) => [link(`/datasets/${each.name}`, each.name), each.region, each.first_date, each.last_date, each.version, when(each.created)]);
  return [
    heading("Datasets"),
    rows.length ? table("Datasets", ["name", "region", "from", "to", "version", "uploaded"], rows, true) : h("p", {}, "No datasets yet."),
    h("h2", {}, "Upload a file"),
    uploadForm(query.get("name")),
  ];
}

function uploadForm(given) {
  const help = "Cases and deaths by date, as you have them: CSV, TSV, XLSX or JSON, also gzipped or zipped.";
  const file = field("file", h("input", { type: "file" }), { help });
  const name = field("name", h("input", { value: given, autocapitalize: "off" }), { help: "Letters, digits and . _ -. An existing name gets a new version." });
  file.input.addEventListener("change", () => {
    name.input.value ||= (file.input.files[0]?.name ?? "").normalize("NFKD").replace(/\..*|\p{M}/gu, "").replace(/[^\w-]+/g, "-").replace(/^[_-]+/, "").slice(0, 64);
  });
  const parameters = operation("put", "/datasets/{name}").parameters.filter((each) => each.in === "query");
  const section = (usual) => members({ properties: Object.fromEntries(parameters.filter((each) => USUAL.includes(each.name) === usual).map((each) => [each.name, each.schema])) }, {}, {});
  const [usual, rare] = [section(true), section(false)];
  const controls = {
    node: [h("div", { class: "fields" }, file.node, name.node, [...usual.node.children]), fold("If the file is not recognised", rare.node)],
    read: () => ({ ...usual.read(), ...rare.read() }),
    blame: (at, message) => usual.blame(at, message) ?? rare.blame(at, message) ?? (at === "name" ? name : file).blame("", message),
  };
  return form(controls, "Upload", async (options) => {
    const wanted = name.input.value.trim();
    if (!file.input.files.length) throw new Error("Choose a file.");
    if (!/^[A-Za-z0-9][\w.-]*$/.test(wanted)) throw new Error("Name the dataset with letters, digits and . _ - only.");
    await call("PUT", `/datasets/${wanted}?${new URLSearchParams(options)}`, { body: file.input.files[0] });
    location.hash = `/datasets/${wanted}`;
  });
}

export async function datasetPage({ parts: [id], signal }) {
  const { name, region, version, created, series, ...rest } = await get(path`/datasets/${id}`);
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
