import { download, get } from "../api.js";
import { charts, panelsOf } from "../charts.js";
import { button, errorLine, fold, h, row, table, warnings } from "../dom.js";
import { helpOf } from "../fields.js";

const MAX_ROWS = 200;

export async function resultOf(url, job, process, tools, signal) {
  const [result, figure] = await Promise.all([get(`${url}/results`), get(`${url}/figure`)]);
  const { answer, ...summary } = result.summary;
  const { inputs, engine, compute_seconds: seconds, version } = result.provenance;
  const errors = errorLine();
  const save = (text, query, ending) =>
    button(text, () => download(`${url}/results${query}`, `${job.processID}-${job.jobID.slice(0, 8)}${ending}`), errors);
  const meanings = Object.entries(summary).map(([name, value]) => [name, value, helpOf(process.summary[name] ?? {})]);
  const tables = Object.entries(result.tables).map(([name, columns]) =>
    fold(`Table: ${name}`, grid(name, columns), row(save(`${name} as CSV`, `?f=csv&table=${name}`, `-${name}.csv`))),
  );
  return [
    h("p", { class: "answer" }, leadOf(answer)),
    warnings(result.warnings),
    charts(panelsOf(figure), signal),
    h("h2", {}, "Download"),
    row(save("CSV", "?f=csv", ".csv"), save("Workbook", "?f=xlsx", ".xlsx"), save("JSON", "", ".json")),
    errors,
    h("h2", {}, "Next"),
    tools,
    h("h2", {}, "Figures in full"),
    h("p", { class: "soft" }, `Shares and changes are fractions. Computed in ${seconds.toFixed(3)} s by ${engine}, version ${version}.`),
    table("Summary", ["name", "value", "meaning"], meanings),
    result.scenarios.length > 0 && fold("Scenarios", scenarios(result.scenarios)),
    tables,
    fold("Inputs", table("Inputs", ["name", "value"], Object.entries(inputs))),
  ];
}

/** The first sentence can stand alone, so it stands out. */
function leadOf(answer) {
  const end = answer.search(/(?<=\.) (?=\p{Lu})|$/u);
  return [h("strong", {}, answer.slice(0, end)), answer.slice(end)];
}

function scenarios(all) {
  const names = [...new Set(all.flatMap((each) => Object.keys(each.summary)))];
  return table("Scenarios", ["name", ...all.map((each) => each.name)], names.map((name) => [name, ...all.map((each) => each.summary[name])]));
}

function grid(name, columns) {
  const values = Object.values(columns);
  const rows = values[0].slice(0, MAX_ROWS).map((_, at) => values.map((column) => column[at]));
  const cut = values[0].length > MAX_ROWS && h("p", { class: "soft" }, `The first ${MAX_ROWS} of ${values[0].length} rows.`);
  return [table(name, Object.keys(columns), rows), cut];
}
