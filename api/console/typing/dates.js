// Dates as people write them: 2020-03-15, 15/03/2020, 3/15/20, 15 de março de 2020 or Mar 15, 2020.

import { languages, locale } from "../words.js";

export const DAY_FIRST = new Intl.DateTimeFormat(locale).formatToParts(0)[0].type === "day";

const monthsIn = (language) =>
  Array.from({ length: 12 }, (_, month) => new Date(2020, month, 15).toLocaleDateString(language, { month: "long" }));
const MONTHS = Object.keys(languages).map(monthsIn);

function monthNamed(word) {
  const begins = (name) => name.slice(0, word.length).localeCompare(word, "en", { sensitivity: "base" }) === 0;
  return Math.max(...MONTHS.map((names) => names.findIndex(begins))) + 1;
}

function iso(year, month, day) {
  const text = [year.padStart(4, "20"), String(month).padStart(2, "0"), day.padStart(2, "0")].join("-");
  return new Date(text).toJSON()?.startsWith(text) ? text : undefined;
}

function parse(text, dayFirst) {
  let found;
  if ((found = text.match(/^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/))) return iso(found[1], found[3], found[4]);
  if ((found = text.match(/^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/) ?? text.match(/^(\d\d?)(\/)(\d\d?)\/(\d\d)$/))) {
    return dayFirst ? iso(found[4], found[3], found[1]) : iso(found[4], found[1], found[3]);
  }
  const [, day, year] = text.match(/^\D*(\d\d?)\D+(\d{4})$/) ?? [];
  const month = (text.match(/\p{L}{3,}/gu) ?? []).map(monthNamed).find(Boolean);
  return day && month ? iso(year, month, day) : undefined;
}

/** Each way to read these cells in one order. Where the language puts the day first, that settles 03/04/2020. */
export function readDates(cells) {
  const ways = [true, false].map((dayFirst) => cells.map((cell) => cell && parse(cell, dayFirst))).filter((dates) => !dates.includes(undefined));
  return ways.slice(0, DAY_FIRST ? 1 : 2).map((value) => ({ value }));
}

export const writeDate = (date) => (DAY_FIRST ? date.split("-").reverse().join("/") : date);
