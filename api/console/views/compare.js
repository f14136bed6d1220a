import { get, path } from "../api.js";
import { charts, panelsOf } from "../charts.js";
import { h, heading, link, table, warnings } from "../dom.js";

const SIDES = [["A", "#0072B2"], ["B", "#D55E00"]];
const DASHES = ["dash", "solid", "dashdot", "dot", "longdash", "longdashdot"];

export async function comparePage({ parts, signal }) {
  const load = async (id) => ({ id, result: await get(path`/jobs/${id}/results`), panels: panelsOf(await get(path`/jobs/${id}/figure`)) });
  const jobs = await Promise.all([parts[0], parts[1] ?? parts[0]].map(load));
  const card = ({ id, result }, at) =>
    h("section", { class: "card" }, h("h2", {}, `${SIDES[at][0]}: `, link(`/jobs/${id}`, result.provenance.process)), h("p", {}, result.summary.answer), warnings(result.warnings));
  const inputs = pairs(jobs.map(({ result }) => result.provenance.inputs)).filter(([, a, b]) => JSON.stringify(a) !== JSON.stringify(b));
  const figures = pairs(jobs.map(({ result: { summary: { answer, ...rest } } }) => rest));
  const difference = ([name, a, b]) => [name, a, b, typeof a === "number" && typeof b === "number" ? b - a : null];
  return [
    heading("Two jobs compared"),
    h("div", { class: "charts" }, jobs.map(card)),
    h("h2", {}, "Inputs that differ"),
    inputs.length ? table("Inputs that differ", ["name", "A", "B"], inputs) : h("p", {}, "None."),
    h("h2", {}, "Summaries"),
    table("Summaries", ["name", "A", "B", "B − A"], figures.map(difference)),
    charts(overlay(...jobs.map((job) => job.panels)), signal),
  ];
}

const pairs = ([a, b]) => Object.keys({ ...a, ...b }).map((name) => [name, a[name], b[name]]);

/** Lines on the same axes share a panel; any other panel is shown once for each job. */
function overlay(first, second) {
  const key = ({ title, xaxis, yaxis }) => [title.replace(/ \(.*/, ""), xaxis.title.text, yaxis.title.text].join("\n");
  const lines = (panel) => panel.traces.filter((trace) => trace.line);
  const twin = (panel, others) => lines(panel).length && others.find((other) => key(other) === key(panel) && lines(other).length);
  const restyle = (panel, side) =>
    lines(panel).map((trace, at, all) => ({
      ...trace,
      name: `${SIDES[side][0]}: ${trace.name.replace(/ \(days shaded\)|, with its 95% band/, "")}`,
      legendgroup: `${side}-${at}`,
      line: { ...trace.line, color: SIDES[side][1], dash: all.length === 1 ? "solid" : DASHES[at % DASHES.length] },
    }));
  const shared = first.filter((panel) => twin(panel, second)).map((panel) => ({
    ...panel,
    title: panel.title.replace(/ \(.*/, ""),
    shapes: [],
    traces: [...restyle(panel, 0), ...restyle(twin(panel, second), 1)],
  }));
  const own = (panels, others, side) =>
    panels.filter((panel) => !twin(panel, others)).map((panel) => ({ ...panel, title: `${SIDES[side][0]}: ${panel.title}` }));
  return [...shared, ...own(first, second, 0), ...own(second, first, 1)];
}
