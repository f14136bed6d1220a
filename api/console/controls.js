// A control for any schema: objects, lists and maps of the controls in fields.js.

import { button, fill, h } from "./dom.js";
import { helpOf, scalar } from "./fields.js";
import { describe, kinds, nullable } from "./schemas.js";

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** `hints` holds suggestions by field name. */
export function control(name, schema, value, hints) {
  const [first] = kinds(schema);
  if (first.properties) return group(name, first, value, hints, nullable(schema));
  if (first.type === "object") return map(name, first, value, hints);
  if (first.type === "array" && kinds(first.items).some((each) => each.properties)) return list(name, first, value, hints, kinds(schema).some((each) => each.properties));
  return scalar(name, schema, value, hints[name]);
}

/** The fields of an object. Beside a `process`, its `inputs` follow the process chosen. */
export function members(schema, value, hints) {
  const slots = new Map();
  const node = h("div", { class: "fields" });
  const nested = schema.properties.process && schema.properties.inputs;
  const build = (name, given) => {
    if (!nested || !["inputs", "vary"].includes(name)) return control(name, schema.properties[name], given, hints);
    const { inputs } = describe(slots.get("process").input.value || schema.properties.process.enum[0]);
    if (name === "inputs") return group(name, { ...inputs, description: helpOf(schema.properties.inputs) }, given, hints);
    return control(name, schema.properties[name], given, { ...hints, input: Object.keys(inputs.properties) });
  };
  for (const name of Object.keys(schema.properties)) slots.set(name, build(name, value?.[name]));
  const arrange = () => [...slots].sort(([a, x], [b, y]) => rank(a, x) - rank(b, y)).map(([, each]) => each.node);
  fill(node, arrange());
  if (nested) {
    slots.get("process").input.addEventListener("change", () => {
      for (const name of ["inputs", "vary"].filter((each) => slots.has(each))) {
        const fresh = build(name);
        slots.get(name).node.replaceWith(fresh.node);
        slots.set(name, fresh);
      }
    });
  }
  return {
    node,
    read: () => Object.fromEntries([...slots].map(([name, each]) => [name, each.read()]).filter(([, v]) => v !== undefined)),
    blame: (path, message) => descend([...slots], path, message),
  };
}

/** The preset first and a process's own inputs last; what is laid out or tried before the rates. */
function rank(name, { node }) {
  if (["name", "place", "disease", "region", "process", "mode", "cron", "timezone"].includes(name)) return 0;
  if (["fit", "observed", "measures", "measures_now", "vaccine", "pulses", "interventions", "scenarios", "uncertain", "vary", "regions"].includes(name)) return 1;
  return node.tagName !== "FIELDSET" ? 2 : name === "inputs" ? 4 : 3;
}

function descend(children, path, message) {
  const found = children.find(([key]) => `${path}.`.startsWith(`${key}.`));
  return found?.[1].blame(path.slice(String(found[0]).length + 1), message);
}

function box(legend, schema, inner, ...children) {
  const error = h("p", { class: "error" });
  const node = h("fieldset", { tabindex: -1 }, h("legend", {}, legend), h("p", { class: "help" }, helpOf(schema)), error, children);
  const blame = (path, message) => inner(path, message) ?? ((error.textContent ||= message), node);
  return { node, blame };
}

function group(name, schema, value, hints, optional = false) {
  const inner = members(schema, value, hints);
  if (!optional) {
    const read = () => (same(inner.read(), {}) ? undefined : inner.read());
    return { ...box(name, schema, inner.blame, inner.node), read };
  }
  const toggle = h("input", { type: "checkbox", checked: value != null, onchange: () => (inner.node.hidden = !toggle.checked) });
  inner.node.hidden = !toggle.checked;
  const frame = box(h("label", {}, toggle, name), schema, (...fault) => (toggle.checked ? inner.blame(...fault) : null), inner.node);
  return { ...frame, read: () => (toggle.checked ? inner.read() : undefined) };
}

/** Rows that can be added and removed. */
function rows(name, values, build) {
  const items = [];
  const holder = h("div");
  const add = (value) => {
    const item = build(value);
    const remove = () => {
      items.splice(items.indexOf(item), 1);
      node.remove();
      more.focus();
    };
    const node = h("div", { class: "item" }, item.node, button("Remove", remove));
    items.push(item);
    holder.append(node);
    return node;
  };
  const more = button(`Add to ${name}`, () => add().querySelector("input, select").focus());
  values.forEach(add);
  return { items, nodes: [holder, more] };
}

/** With `lone`, a single item may stand in place of the list, and then applies throughout. */
function list(name, schema, value, hints, lone) {
  const forms = kinds(schema.items);
  const item = forms.find((each) => each.properties);
  // An item may be a bare choice, which stands for the field with those choices.
  const choices = forms.find((each) => each.enum)?.enum;
  const short = choices && Object.keys(item.properties).find((key) => same(item.properties[key].enum, choices));
  const build = (given) => (short ? folded(item, short, given, hints) : members(item, given, hints));
  const { items, nodes } = rows(name, [value ?? schema.default ?? []].flat(), build);
  const throughout = h("input", { type: "checkbox", checked: value != null && !Array.isArray(value) });
  if (lone) nodes.unshift(h("p", {}, h("label", {}, throughout, " One entry applies throughout")));
  const read = () => {
    const values = items.map((each) => each.read());
    if (throughout.checked && values.length > 1) throw new Error(`Only one entry of ${name} can apply throughout.`);
    if (throughout.checked) return values[0];
    return same(values, value) || !same(values, schema.default ?? []) ? values : undefined;
  };
  return { ...box(name, schema, (...fault) => descend([...items.entries()], ...fault), nodes), read };
}

/** The choice, with the item's other fields folded away under it. */
function folded(schema, key, given, hints) {
  const { [key]: chosen, ...rest } = typeof given === "string" ? { [key]: given } : (given ?? {});
  const { [key]: choiceSchema, ...properties } = schema.properties;
  const choice = scalar(key, choiceSchema, chosen ?? choiceSchema.default);
  const inner = members({ properties }, rest, hints);
  const details = h("details", { open: !same(rest, {}) }, h("summary", {}, "Change its inputs"), inner.node);
  return {
    node: h("div", {}, choice.node, details),
    read: () => (same(inner.read(), {}) ? choice.read() : { [key]: choice.read(), ...inner.read() }),
    blame: (path, message) => ((details.open = true), inner.blame(path, message) ?? choice.blame("", message)),
  };
}

function map(name, schema, value, hints) {
  const [member] = kinds(schema.additionalProperties);
  const build = ([key, given] = []) => {
    const left = scalar("input", { type: "string" }, key, hints.input);
    const right = member.properties ? members(member, given, hints) : scalar("values", member, given);
    const node = h("div", { class: "fields" }, left.node, member.properties ? [...right.node.children] : right.node);
    const blame = (path, message) => (path && right.blame(path, message)) || left.blame("", message);
    return { node, key: () => left.read() ?? "", read: right.read, blame };
  };
  const { items, nodes } = rows(name, Object.entries(value ?? {}), build);
  const read = () => {
    const twice = items.find((each, at) => items.findIndex((other) => other.key() === each.key()) < at);
    if (twice) throw new Error(`${name} lists ${twice.key() || "a blank input"} twice.`);
    return items.length ? Object.fromEntries(items.map((each) => [each.key(), each.read() ?? null])) : undefined;
  };
  return { ...box(name, schema, (...fault) => descend(items.map((each) => [each.key(), each]), ...fault), nodes), read };
}
