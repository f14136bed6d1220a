import { call, get, path } from "../api.js";
import { members } from "../controls.js";
import { h, heading, link } from "../dom.js";
import { field, select } from "../fields.js";
import { form, loadHints } from "../form.js";
import { describe, processes } from "../schemas.js";
import { snippets } from "../snippets.js";

export function cataloguePage() {
  const card = ({ id, title, description }) =>
    h("section", { class: "card" }, h("h2", {}, link(`/processes/${id}`, title)), h("p", {}, description), h("code", { class: "soft" }, id));
  return [
    heading("When should distancing start, how long and how hard?"),
    h("p", { class: "soft" }, "Pick a question. Each opens with a published case, ready to run."),
    h("div", { class: "grid" }, processes().map(card)),
  ];
}

export async function processPage({ parts: [id], query }) {
  const { title, description, inputs, examples } = describe(id);
  const example = query.get("from") ? "" : examples[query.get("example")] ? query.get("example") : Object.keys(examples)[0];
  const [hints, start] = await Promise.all([
    loadHints(),
    example ? examples[example].value : get(path`/jobs/${query.get("from")}/request`),
  ]);
  const given = query.get("dataset") ? withDataset(inputs, query.get("dataset")) : start.inputs;
  const numbers = Object.keys(inputs.properties).filter((name) => inputs.properties[name].type === "number");
  const controls = members(inputs, given, { ...hints, input: numbers });
  const copies = snippets(id, controls.read);
  const run = async (values) => {
    const job = await call("POST", `/processes/${id}/execution`, { json: { inputs: values } });
    location.hash = `/jobs/${job.jobID}`;
  };
  return [
    heading(title),
    h("p", {}, description),
    picker(id, examples, example),
    form({ ...controls, node: [controls.node, copies.shown] }, "Run", run, copies.buttons),
  ];
}

const withDataset = (inputs, dataset) =>
  inputs.properties.dataset ? { dataset } : { [inputs.properties.observed ? "observed" : "fit"]: { dataset } };

function picker(id, examples, chosen) {
  const options = Object.entries(examples).map(([name, { summary }]) => [name, summary]);
  const input = select(chosen ? options : [["", "An earlier job's inputs"], ...options], chosen);
  input.name = "example";
  input.addEventListener("change", () => (location.hash = `/processes/${id}?example=${input.value}`));
  const help = "A blank field takes the default shown in grey. Shares are fractions: 0.62, not 62.";
  return h("div", { class: "card picker" }, field("Start from", input, { help }).node);
}
