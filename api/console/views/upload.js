// The form that uploads a file. A refusal becomes a choice, and the file stays selected for the next try.

import { call } from "../api.js";
import { fill, fold, h, row } from "../dom.js";
import { field, scalar, select } from "../fields.js";
import { form } from "../form.js";
import { kinds, operation } from "../schemas.js";

const USUAL = ["region", "measure"];

/** `done` takes the service's reply. */
export function uploadForm(given, done) {
  const help = "Cases and deaths by date, as you have them: CSV, TSV, XLSX, JSON or Parquet, also gzipped or zipped.";
  const file = field("file", h("input", { type: "file" }), { help });
  const name = field("name", h("input", { value: given, autocapitalize: "off" }), { help: "Letters, digits and . _ -. An existing name gets a new version." });
  const parameters = operation("put", "/datasets/{name}").parameters.filter((each) => each.in === "query");
  const options = new Map(parameters.map((each) => [each.name, option(each)]));
  const nodes = (usual) => [...options].filter(([key]) => USUAL.includes(key) === usual).map(([, each]) => each.node);
  const question = questions(options);
  file.input.addEventListener("change", () => {
    question.clear();
    name.input.value ||= (file.input.files[0]?.name ?? "").normalize("NFKD").replace(/\..*|\p{M}/gu, "").replace(/[^\w-]+/g, "-").replace(/^[_-]+/, "").slice(0, 64);
  });
  const controls = {
    node: [h("div", { class: "fields" }, file.node, name.node, nodes(true)), question.node, fold("If the file is not recognised", h("div", { class: "fields" }, nodes(false)))],
    read: () => pairs(options),
    blame(at, message) {
      const [key, index = ""] = at.split(".");
      return question.blame(at, message) ?? (options.get(key) ?? (key === "name" ? name : file)).blame(index, message);
    },
  };
  return form(controls, "Upload", async (chosen) => {
    const wanted = name.input.value.trim();
    if (!file.input.files.length) throw new Error("Choose a file.");
    if (!/^[A-Za-z0-9][\w.-]*$/.test(wanted)) throw new Error("Name the dataset with letters, digits and . _ - only.");
    const reply = await call("PUT", `/datasets/${wanted}?${new URLSearchParams(chosen)}`, { body: file.input.files[0] }).catch((problem) => {
      if (!problem.passing) question.ask(problem);
      throw problem;
    });
    done(reply);
  });
}

const pairs = (options) => [...options].flatMap(([key, each]) => [each.read() ?? []].flat().map((value) => [key, value]));

/** A parameter's control. `choose(refused)` gives a function that sets it to the latest pick. */
function option({ name, schema }) {
  if (name === "where") return filters();
  const control = scalar(name, schema, undefined, name.endsWith("_column") ? [] : undefined);
  return { ...control, values: kinds(schema)[0].enum, choose: () => (value) => (control.input.value = value) };
}

/** One a line, since a filter may hold spaces and commas. A pick joins the others, in place of one that was refused. */
function filters() {
  const help = "COLUMN:VALUE keeps only the rows that match. Put each filter on a line of its own.";
  const control = field("where", h("textarea", { rows: 2, autocapitalize: "off", spellcheck: "false" }), { help });
  const read = () => control.input.value.split("\n").map((line) => line.trim()).filter(Boolean);
  const choose = (last) => (value) => {
    control.input.value = [...new Set([...read().filter((each) => each !== last), value])].join("\n");
    last = value.trim();
  };
  return { ...control, read, choose };
}

/** The panel that puts a refusal as a question. Its answer goes into the parameter's own field, and stays there. */
function questions(options) {
  const node = h("div", { class: "card question", role: "group", "aria-label": "About this file", hidden: true });
  let asked;
  const countRows = () => {
    options.get("counts").input.value = "rows";
    options.get("cases_column").input.value = "";
  };
  const ask = ({ errors: [fault] = [], headers = [] }) => {
    asked = fault && picker(fault, options.get(fault.field), headers);
    const earlier = pairs(options).map(([key, value]) => `${key} = ${value}`);
    const buttons = row(h("button", { class: "primary" }, "Try again"), asked?.at === "cases_column" && h("button", { onclick: countRows }, "Each row is one case"));
    fill(node, asked && [asked.node, buttons], listed("Chosen so far", earlier), listed("The file's headers", headers));
    node.hidden = !asked && !headers.length;
    for (const each of options.values()) if (each.input.list) fill(each.input.list, headers.map((value) => h("option", { value })));
  };
  return { node, ask, clear: () => ask({}), blame: (at, message) => (asked?.at === at ? asked.blame("", message) : null) };
}

function picker({ field: at, value, choices = [] }, target, headers) {
  const values = choices.length ? choices : (target?.values ?? (at.endsWith("_column") ? headers : []));
  if (!target || !values.length) return null;
  const menu = select([["", "–"], ...values.map((each) => [each])]);
  const set = target.choose(value);
  menu.addEventListener("change", () => set(menu.value));
  const label = { where: "Choose the rows to keep", region: "Choose the place" }[at] ?? `Choose the ${at.replaceAll("_", " ")}`;
  return { ...field(label, menu, { help: `This fills in the field "${at}", which you can also set yourself.` }), at };
}

const listed = (title, items) => items.length > 0 && [h("h3", {}, title), h("ul", { class: "tags", "aria-label": title, tabindex: 0 }, items.map((each) => h("li", {}, each)))];
