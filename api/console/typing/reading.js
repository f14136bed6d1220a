// Every way in which a text can be read for a field, each as {value, unsure}.

import { readDates } from "./dates.js";
import { cutFirmly, cutLoosely, cutRows, isFirm, isTable } from "./lists.js";
import { readNumbers } from "./numbers.js";

export const readCells = (cells, rules) => [...(rules.date ? readDates(cells) : []), ...(rules.number ? readNumbers(cells, rules) : [])];
const changed = (readings, change) => readings.map((each) => ({ ...each, value: change(each.value) }));

export const takesFigures = (rules) => Boolean(rules.number || rules.date);

export function readingsOf(text, rules) {
  if (!rules.list) return changed(readCells([text.trim()], rules), ([value]) => value);
  const bracketed = text.match(/^\s*\[(.*)\]\s*$/s)?.[1];
  if (bracketed?.trim() === "") return [{ value: [] }];
  if (rules.items.list && bracketed === undefined) return readRows(text, rules.items.items);
  if (rules.items.list || !takesFigures(rules.items)) return readAnything(text, rules);
  const lists = readList(bracketed?.trim() ?? text, rules.items);
  // Where a field takes one value or a list, a list of one needs its brackets.
  return rules.number && bracketed === undefined ? changed(lists, (values) => (values.length === 1 ? values[0] : values)) : lists;
}

function readList(text, rules) {
  if (isTable(text)) return [];
  const firm = isFirm(text) ? readCells(cutFirmly(text), rules) : [];
  if (firm.length || /[;\t]/.test(text)) return firm;
  return cutLoosely(text).flatMap((cells) => readCells(cells, rules));
}

function readRows(text, rules) {
  const rows = cutRows(text);
  return changed(readCells(rows.flat(), rules), (values) => rows.map((row) => values.splice(0, row.length)));
}

/** JSON, or else words. */
function readAnything(text, rules) {
  const rows = rules.items.list && /^\s*\[\s*\[.*\]\s*\]\s*$/s.test(text);
  try {
    return [{ value: JSON.parse(rows ? text : `[${text}]`) }];
  } catch {
    return /[[{]/.test(text) ? [] : [{ value: text.trim().split(/\s*[;\n]\s*|,\s+/) }];
  }
}
