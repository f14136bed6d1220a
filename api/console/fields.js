// Controls for one value. Every control has `node`, `read()` (undefined when it is left blank) and `blame(path, message)`.

import { h } from "./dom.js";
import { kinds, nullable } from "./schemas.js";
import { readList, readValue, write } from "./typing.js";

let count = 0;

export const helpOf = (schema) => (schema.description ?? "").replaceAll("`", "").replace(/\s+/g, " ");

export function field(name, input, { help = "", unit } = {}) {
  input.id = `field-${++count}`;
  input.setAttribute("aria-describedby", `${input.id}-error ${input.id}-help`);
  const error = h("p", { class: "error", id: `${input.id}-error` });
  const label = h("label", { for: input.id }, name, unit && h("small", {}, ` (${unit})`));
  const parts = input.type === "checkbox" ? [input, label] : [label, input];
  return {
    input,
    node: h("div", { class: "field" }, parts, error, h("p", { class: "help", id: `${input.id}-help` }, help)),
    blame(path, message) {
      error.textContent ||= /^\d+$/.test(path) ? `Value ${Number(path) + 1}: ${message}` : message;
      input.setAttribute("aria-invalid", "true");
      return input;
    },
  };
}

export function select(options, chosen) {
  const node = h("select", {}, options.map(([value, text]) => h("option", { value }, text ?? value)));
  node.value = chosen ?? options[0][0];
  return node;
}

export function scalar(name, schema, value, suggestions) {
  const forms = kinds(schema);
  const [first] = forms;
  const notes = { help: helpOf(first), unit: first["x-unit"] ?? (first.items && kinds(first.items)[0]["x-unit"]) };
  if (first.enum) {
    const options = [...(first.default == null ? [["", "–"]] : []), ...first.enum.map((each) => [each])];
    const control = field(name, select(options, value ?? first.default), notes);
    return { ...control, read: () => changed(control.input.value || undefined, value, first.default) };
  }
  if (first.type === "boolean") {
    const control = field(name, h("input", { type: "checkbox", checked: value ?? first.default }), notes);
    return { ...control, read: () => changed(control.input.checked, value, first.default) };
  }
  return typed(name, schema, forms, value, notes, suggestions);
}

/** A default is sent only if it was there to begin with. */
const changed = (now, before, fallback) => (now === fallback && before === undefined ? undefined : now);

function typed(name, schema, forms, value, notes, suggestions) {
  const [first] = forms;
  const list = first.type === "array";
  const textual = forms.every((each) => each.type === "string");
  const shown = value === null && first.default == null ? "" : write(value);
  const placeholder = first.default == null ? textual && first.format === "date" && "YYYY-MM-DD" : write(first.default);
  const input = h(list ? "textarea" : "input", { placeholder, rows: list && 1, autocomplete: "off", autocapitalize: "off" });
  input.value = shown;
  if (list) notes.help += " Put a space between values.";
  if (nullable(schema) && first.default != null) notes.help += " Type null for no value.";
  const control = field(name, input, notes);
  if (suggestions) {
    control.node.append(h("datalist", { id: `${input.id}-list` }, suggestions.map((each) => h("option", { value: each }))));
    input.setAttribute("list", `${input.id}-list`);
  }
  const read = () => {
    const text = input.value.trim();
    if (input.value === shown) return value;
    if (!text || textual) return text || undefined;
    if (!list) return readValue(text);
    const values = readList(text);
    return values.length === 1 && forms.length > 1 && !text.startsWith("[") ? values[0] : values;
  };
  return { ...control, read };
}
