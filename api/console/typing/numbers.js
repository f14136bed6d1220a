// Numbers as people write them. Either of "." and "," may be the decimal mark, and the other then groups thousands.

import { languages, locale } from "../words.js";

export const DECIMAL = (0.5).toLocaleString(locale).includes(",") ? "," : ".";
const MARKS = DECIMAL === "," ? [",", "."] : [".", ","];

const NUMBER = /^(?:R\$|US\$|[$€£])?\s*(?<sign>[-+]?)(?<digits>[\d.,\s\u0027’]*\d[.,]?)(?:e(?<power>[-+]?\d+))?\s*(?<word>%|\p{L}*)$/iu;
const GROUPED = /^[1-9]\d{0,2}(\D)\d{3}(\1\d{3})*$/;

/** The power of ten that a word stands for, such as mil or million, in any of the console's languages. */
const POWERS = new Map([["", 0], ["%", -2], ...Object.keys(languages).flatMap(powersIn)]);

function powersIn(language) {
  const word = (value, compactDisplay) =>
    new Intl.NumberFormat(language, { notation: "compact", compactDisplay }).formatToParts(value).at(-1).value.toLowerCase();
  return [3, 6, 9].flatMap((power) => [word(10 ** power, "short"), word(10 ** power, "long"), word(2 * 10 ** power, "long")].map((each) => [each, power]));
}

/** The digits stay text until their power of ten is known, since 0.07 * 100 is not 7. */
function parse(text, mark) {
  const { sign, digits, power, word } = text.replaceAll("−", "-").match(NUMBER)?.groups ?? {};
  if (!digits || !POWERS.has(word.toLowerCase())) return undefined;
  const [whole, decimals = "", ...more] = digits.split(mark);
  const grouped = GROUPED.test(whole) && !power;
  if (more.length || /\D/.test(decimals) || (/\D/.test(whole) && !grouped)) return undefined;
  const times = (shift) => Number(`${sign}${whole.replace(/\D/g, "")}.${decimals}0e${Number(power ?? 0) + POWERS.get(word.toLowerCase()) + shift}`);
  return Number.isFinite(times(0)) ? { times, grouped, percent: word === "%" } : undefined;
}

/** In a field of percentages, a bare 62 is 62%. A bare 0.62 may be 0.62% or, as the API has it, 62%. */
function scaled(numbers, rules) {
  const values = (shift) => numbers.map((each) => each && each.times(each.percent ? 0 : shift));
  if (!rules.percent) return (rules.counted || rules.duration) && numbers.some((each) => each?.percent) ? [] : [values(0)];
  return numbers.every((each) => !each || each.percent || Math.abs(each.times(0)) <= 1) ? [values(-2), values(0)] : [values(-2)];
}

/**
 * Each way to read these cells with one decimal mark, the language's own first. A null cell stays null.
 * A count such as 500.000 is 500 only where the language writes decimals so, and even there it is `unsure`.
 */
export function readNumbers(cells, rules) {
  const ways = MARKS.map((mark) => ({ mark, numbers: cells.map((cell) => cell && parse(cell, mark)) })).filter(({ numbers }) => !numbers.includes(undefined));
  const thousands = (way) => way.numbers.filter((each) => each?.grouped).length;
  return ways.flatMap((way) => {
    const unsure = rules.counted && ways.some((other) => thousands(other) > thousands(way));
    return unsure && way.mark !== DECIMAL ? [] : scaled(way.numbers, rules).map((value) => ({ value, unsure }));
  });
}

/** All of a number's digits, moved `shift` places, with no thousands and the language's decimal mark. */
export function digitsOf(value, shift = 0) {
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
  const [digits, point] = [mantissa.replace(".", ""), value ? Number(exponent) + shift + 1 : 1];
  const sign = value < 0 ? "-" : "";
  if (point < -8 || point > 21) return `${sign}${mantissa.replace(".", DECIMAL)}e${point - 1}`;
  if (point <= 0) return `${sign}0${DECIMAL}${"0".repeat(-point)}${digits}`;
  return sign + digits.slice(0, point).padEnd(point, "0") + (digits.length > point ? DECIMAL + digits.slice(point) : "");
}

export const inThousands = (digits, mark) => digits.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, mark));

/** 1.354 could be over a thousand, and 1.3540 cannot. */
export const looksGrouped = (digits) => /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
export const padded = (digits) => (looksGrouped(digits) ? `${digits}0` : digits);
