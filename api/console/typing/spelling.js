// Say how a value was understood, in a way that nobody can take for another: "500 thousand", never "500.000".

import { showDate, showValue } from "../formats.js";
import { locale, t, tn } from "../words.js";
import { digitsOf, inThousands, looksGrouped, padded } from "./numbers.js";

const THIN = "\u202f";
const SHOWN = 6;

const inWords = (value) => value.toLocaleString(locale, { notation: "compact", compactDisplay: "long", maximumSignificantDigits: 3 });
const isRound = (value) => Number(value.toPrecision(3)) === value;

export function spellBriefly(value, rules) {
  if (Array.isArray(value)) return `(${some(value, rules.items ?? {})})`;
  if (typeof value !== "number") return showValue(value);
  if (rules.percent) return `${inThousands(padded(digitsOf(value, 2)), THIN)}%`;
  return Math.abs(value) >= 1000 && Math.abs(value) < 1e15 && isRound(value) ? inWords(value) : inThousands(padded(digitsOf(value)), THIN);
}

function some(values, rules) {
  const spelt = (part) => part.map((each) => spellBriefly(each, rules));
  return (values.length > SHOWN ? [...spelt(values.slice(0, SHOWN - 2)), "…", ...spelt(values.slice(-1))] : spelt(values)).join("; ");
}

function spellNumber(value, rules) {
  const number = spellBriefly(value, rules);
  if (rules.percent) return value > 0 && value <= 0.01 ? t("{share} (1 in {many})", { share: number, many: spellBriefly(Math.round(1 / value), {}) }) : number;
  if (looksGrouped(digitsOf(value))) return t("{number} (between {low} and {high})", { number: digitsOf(value), low: Math.floor(value), high: Math.ceil(value) });
  return Math.abs(value) >= 1e4 && !isRound(value) ? t("{number} (about {round})", { number, round: inWords(value) }) : number;
}

export function spell(value, rules) {
  if (value === null) return t("none");
  if (typeof value === "number") return spellNumber(value, rules);
  if (!Array.isArray(value)) return rules.date ? showDate(value, "long") : showValue(value);
  const values = some(value, rules.items ?? {});
  return value.length ? tn("{n} value: {values}", "{n} values: {values}", value.length, { values }) : t("an empty list");
}
