// What people type, to a value and back. The rules come from `rulesOf`.

import { DAY_FIRST, writeDate } from "./typing/dates.js";
import { cutFirmly, cutLoosely, isFirm, isTable } from "./typing/lists.js";
import { DECIMAL, digitsOf, inThousands, padded } from "./typing/numbers.js";
import { readCells, readingsOf } from "./typing/reading.js";
import { atItem, faultIn, withOthers } from "./typing/rules.js";
import { t } from "./words.js";

export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** Gives {value}, or {choices} where the user must say which is meant, or {fault}. The rules may settle a doubt. */
export function understand(text, rules) {
  if (rules.nullable && ["null", "none", t("none")].includes(text.trim().toLowerCase())) return { value: null };
  const readings = readingsOf(text, rules).filter((each, at, all) => at === all.findIndex((other) => same(other.value, each.value)));
  const allowed = readings.filter((each) => !faultIn(each.value, rules));
  if (!allowed.length) return { fault: readings.length ? faultIn(readings[0].value, rules) : whyUnread(text, rules) };
  return allowed.length > 1 || allowed[0].unsure ? { choices: allowed.map((each) => each.value) } : { value: allowed[0].value };
}

function whyUnread(text, rules) {
  if (!rules.list) return advice(text.trim(), rules);
  if (rules.items.list) return t("Write a row of numbers on each line.");
  if (isTable(text)) return t("These are several columns. Paste only one.");
  const cells = isFirm(text) ? cutFirmly(text) : (cutLoosely(text)[0] ?? []);
  const unread = cells.filter((cell) => !readCells([cell], rules.items).length);
  if (!unread.length) return t("Put a semicolon between values, and use one decimal mark throughout.");
  return withOthers(atItem(cells.indexOf(unread[0]), advice(unread[0], rules.items)), unread.length - 1);
}

function advice(typed, rules) {
  const text = typed.length > 30 ? `${typed.slice(0, 30)}…` : typed;
  const example = rules.date ? writeDate("2020-03-15") : write(rules.percent ? 0.625 : rules.counted ? 120 : 2.5, rules);
  if (rules.date && rules.number) return t("“{text}” is neither a number nor a date such as {example}.", { text, example });
  return rules.date ? t("“{text}” is not a date such as {example}.", { text, example }) : t("“{text}” is not a number such as {example}.", { text, example });
}

export const dateHint = () => (DAY_FIRST ? t("dd/mm/yyyy") : t("yyyy-mm-dd"));

/** The most familiar text that reads back as exactly this value, with no question. */
export function write(value, rules) {
  if (value === undefined) return "";
  if (value === null) return t("none");
  const familiar = written(value, rules, (digits) => inThousands(digits, DECIMAL === "," ? "." : ","));
  const plain = written(value, rules, padded);
  const texts = Array.isArray(value) ? [familiar, plain, `${plain};`, `[${plain};]`, JSON.stringify(value).slice(1, -1)] : [familiar, plain];
  return texts.find((text) => same(understand(text, rules).value, value)) ?? plain;
}

function written(value, rules, style) {
  if (Array.isArray(value)) {
    const text = value.map((each) => written(each, rules.items ?? {}, style)).join(value.some(Array.isArray) ? "\n" : "; ");
    return value.length ? text : "[]";
  }
  if (typeof value === "number") return rules.percent ? `${style(digitsOf(value, 2))}%` : style(digitsOf(value));
  if (typeof value === "string") return rules.date ? writeDate(value) : value;
  return value === null ? "–" : JSON.stringify(value);
}
