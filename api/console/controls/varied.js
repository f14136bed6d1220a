// A map from a process's inputs to the values to try. Each row reads its values as the chosen input's own field would.

import { h } from "../dom.js";
import { field, select } from "../fields.js";
import { kinds, labelOf } from "../schemas.js";
import { t } from "../words.js";
import { box, descend, rows } from "./box.js";

const FIRST_FEW = [0, 1, 2];

/** Everything within a schema that has a dotted path, as {path, label, schema}. */
function within(schema) {
  const [first] = kinds(schema);
  const places = first.maxItems <= 5 ? [...Array(first.maxItems).keys()] : first.items && kinds(first.items)[0].properties ? FIRST_FEW : [];
  const parts = first.properties
    ? Object.entries(first.properties).map(([name, each]) => [name, labelOf(name, each), each])
    : places.map((at) => [at, at + 1, first.items]);
  return parts.flatMap(([key, label, each]) => [
    { path: `${key}`, label: `${label}`, schema: each },
    ...within(each).map((inner) => ({ ...inner, path: `${key}.${inner.path}`, label: `${label} › ${inner.label}` })),
  ]);
}

const isNumber = (schema) => kinds(schema)[0].type === "number";

/** `build(name, schema, value)` makes a control, and `inputs` is the schema of the process's inputs. */
export function varied(name, schema, value, inputs, build) {
  const [member] = kinds(schema.additionalProperties);
  const all = within(inputs);
  const offered = all.filter((each) => (member.properties ? isNumber(each.schema) && !each.path.includes(".") : !kinds(each.schema)[0].properties));
  const row = ([key = "", given] = []) => {
    const options = [["", "–"], ...offered.map((each) => [each.path, each.label])];
    const left = field(t("Input"), select(options.some(([path]) => path === key) ? options : [...options, [key]], key));
    const node = h("div", { class: "fields" }, left.node);
    let right = [];
    const follow = (values) => {
      for (const [, each] of right) each.node.remove();
      right = parts(member, all.find((each) => each.path === left.input.value)?.schema ?? {}, values, build);
      node.append(...right.map(([, each]) => each.node));
    };
    left.input.addEventListener("change", () => follow());
    follow(given);
    const read = () => (member.properties ? Object.fromEntries(right.map(([part, each]) => [part, each.read()])) : (right[0][1].read() ?? []));
    const blame = (path, message) => (path && (member.properties ? descend(right, path, message) : right[0][1].blame(path, message))) || left.blame("", message);
    return { node, menu: left.input, read, blame };
  };
  const { items, holder, nodes } = rows(Object.entries(value ?? {}), row);
  holder.addEventListener("change", () => checkMenus(items.map((each) => each.menu)));
  checkMenus(items.map((each) => each.menu));
  const read = () => (items.length ? Object.fromEntries(items.map((each) => [each.menu.value, each.read()])) : undefined);
  return { ...box(name, schema, (...fault) => descend(items.map((each) => [each.menu.value, each]), ...fault), nodes), read };
}

/** A row's controls, by name: a list of values, or a spread's least, most and values. */
function parts(member, input, given, build) {
  const { default: unused, description, "x-label": label, ...one } = input;
  const like = (own) => {
    const [{ type, minItems, maxItems, description, "x-label": label }] = kinds(own);
    return { ...(type === "array" ? { type, minItems, maxItems, items: one } : one), description, "x-label": label ?? t("Values to try") };
  };
  if (!member.properties) return [["values", build("values", like(member), given)]];
  return Object.entries(member.properties).map(([name, own]) => [name, build(name, like(own), given?.[name] ?? undefined)]);
}

function checkMenus(menus) {
  menus.forEach((menu, at) => {
    const twice = menus.findIndex((other) => other.value === menu.value) < at;
    menu.setCustomValidity(!menu.value ? t("Choose an input.") : twice ? t("This input is listed twice.") : "");
  });
}
