// The policies that can be drawn. For each: the process that runs one, the process that finds the best, and how to read both.

import { showDate } from "../formats.js";
import { t } from "../words.js";

const scenario = (result, name) => result.scenarios.find((each) => each.name === name);
const week = (number) => t("week {number}", { number });
const MEASURES = ["school", "work", "community"];

const attendance = {
  given: "outbreak",
  best: "plan",
  step: 0.05,
  labels: () => [t("Cut at schools"), t("Cut at work"), t("Cut in the community")],
  read: (result) => MEASURES.map((name) => result.tables.measures[name]),
  write: (lanes) => ({ measures: lanes[0].map((_, at) => Object.fromEntries(MEASURES.map((name, lane) => [name, lanes[lane][at]]))) }),
  when({ provenance: { inputs }, summary }, period) {
    const weeks = Math.min(period * inputs.hold_weeks, inputs.weeks);
    return summary.start_date ? showDate(Date.parse(summary.start_date) + weeks * 7 * 86_400_000) : week(weeks);
  },
  deaths: (result) => result.summary.deaths,
  output: (result) => result.summary.output_lost,
  gain: (result) => scenario(result, "baseline").summary.loss - result.summary.loss,
  basis: () => t("Both are counted to two years after the measures end. The verdict weighs life-years, output and learning as this job does."),
};

const containment = {
  given: "sir-macro",
  best: "ramsey",
  step: 0.01,
  labels: () => [t("Containment rate")],
  read: (result) => [scenario(result, "policy").series.containment],
  write: ([rates]) => ({ containment: rates }),
  when: (_, period) => week(period),
  deaths: (result) => result.summary.expected_deaths,
  output: (result) => -scenario(result, "policy").series.consumption.reduce((sum, each) => sum + each) / 52, // all output is consumed
  gain: (result) => result.summary.welfare_gain,
  basis: () => t("The deaths and the verdict allow for the chance of a vaccine or cure. The output is that lost by the horizon if neither comes."),
};

export const policyOf = (process) => [attendance, containment].find((each) => [each.given, each.best].includes(process));
