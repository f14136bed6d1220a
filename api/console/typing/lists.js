// The ways to cut a typed list into cells. Commas and spaces may part values, or belong to them.

import { DECIMAL } from "./numbers.js";

const UNKNOWN = /^(|-|–|\?|null|na|n\/a|#n\/[ad])$/i;
const cellsOf = (parts) => parts.map((each) => each.trim()).map((each) => (UNKNOWN.test(each) ? null : each));

/** Cut at semicolons, tabs and line ends. A spreadsheet's blank cell keeps its place, as an unknown value. */
export const cutFirmly = (text) => cellsOf(text.replace(/[;,\s]+$/, "").split(/[;,] *\r?\n|\r?\n|[;\t]/));

export const isFirm = (text) => /[;\t\n]/.test(text.replace(/\n$/, ""));

/** Several rows of several columns. */
export const isTable = (text) => text.trim().split("\n").filter((line) => /\S\t+\S/.test(line)).length > 1;

const rises = (cells) => cells.length > 2 && cells.every((each, at) => !at || parseFloat(each) >= parseFloat(cells[at - 1]));

/** Each way to cut at commas and spaces. No value begins as 05 or 000 does, so 0,05 and 1 000 stay whole. */
export function cutLoosely(typed) {
  const text = typed.trim().replace(/[;,]$/, "").replace(/,? *\n\s*/g, typed.includes(", ") ? ", " : " ");
  const spaced = text.split(/ +/);
  if (text.includes(", ")) return [cellsOf(text.split(/ *, +/))];
  const ways = [spaced];
  if (!rises(spaced)) ways.push(text.split(/ +(?!\d{3}(?!\d))/));
  const oneDecimal = DECIMAL === "," && /^-?0,\d+%?$/.test(text);
  if (!text.includes(" ") && !oneDecimal) ways.push(text.split(","));
  return ways.filter((cells) => !cells.some((each) => /^0\d+([.,]\d*)?%?$/.test(each))).map(cellsOf);
}

/** A row a line. */
export const cutRows = (text) => text.trim().split(/\s*\n\s*/).map((line) => (isFirm(line) ? cutFirmly(line) : (cutLoosely(line)[0] ?? [line])));
