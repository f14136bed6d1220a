// A form: its controls, a bar that stays in view, and the service's complaints beside their fields.

import { get } from "./api.js";
import { busy, errorLine, h, row } from "./dom.js";

export function form(controls, label, submit, ...extras) {
  const errors = errorLine();
  const go = h("button", { class: "primary" }, label);
  const report = (error) => {
    const faults = error.errors ?? [];
    const marked = faults.flatMap(({ field, message }) => controls.blame(field, message) ?? []);
    const [first] = marked;
    errors.textContent = first && marked.length === faults.length ? `Check ${faults.map((each) => each.field).join(", ")}.` : error.message;
    first?.closest("details")?.setAttribute("open", "");
    first?.focus();
  };
  const onsubmit = (event) => {
    event.preventDefault();
    for (const each of node.querySelectorAll(".error")) each.textContent = "";
    for (const each of node.querySelectorAll("[aria-invalid]")) each.removeAttribute("aria-invalid");
    busy(go, () => submit(controls.read()), report);
  };
  const node = h("form", { novalidate: true, onsubmit }, controls.node, h("div", { class: "bar" }, errors, row(go, extras)));
  return node;
}

/** Suggestions for text fields, by name. */
export async function loadHints() {
  const { datasets } = await get("/datasets");
  return { dataset: datasets.map((each) => each.name), timezone: ["UTC", ...Intl.supportedValuesOf("timeZone")] };
}
