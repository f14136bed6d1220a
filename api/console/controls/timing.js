// When a schedule runs, as a control and in words. Cron is for what the menu cannot say.

import { h } from "../dom.js";
import { field, select } from "../fields.js";
import { locale, t } from "../words.js";
import { descend } from "./box.js";
import { text, tick } from "./simple.js";

const DAYS = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];
const dayName = (day) => new Date(2023, 0, 1 + day).toLocaleDateString(locale, { weekday: "long" });
const two = (number) => String(number).padStart(2, "0");

/** A cron expression as {rhythm, hour, minute, day}, with the rhythm "cron" for any that is not a plain one. */
function rhythmOf(cron) {
  if (!cron) return { rhythm: "data" };
  const [, minute, hour, days] = cron.toUpperCase().match(/^(\d+) (\d+|\*) \* \* (\S+)$/) ?? [];
  if (hour === "*") return days === "*" ? { rhythm: "hourly", minute: Number(minute) } : { rhythm: "cron" };
  const day = /^[0-7]$/.test(days) ? days % 7 : DAYS.indexOf(days);
  const rhythm = { "*": "daily", "1-5": "weekdays", "MON-FRI": "weekdays" }[days] ?? (day >= 0 && "weekly");
  return rhythm ? { rhythm, hour: Number(hour), minute: Number(minute), ...(day >= 0 && { day }) } : { rhythm: "cron" };
}

function byTheClock(cron, zone) {
  const { rhythm, hour = 0, minute = 0, day = 0 } = rhythmOf(cron);
  const values = { cron, zone, minute, day: dayName(day), time: new Date(2023, 0, 1, hour, minute).toLocaleTimeString(locale, { timeStyle: "short" }) };
  return {
    daily: t("Every day at {time} ({zone}).", values),
    weekdays: t("Monday to Friday at {time} ({zone}).", values),
    weekly: t("Every {day} at {time} ({zone}).", values),
    hourly: minute ? t("Every hour, at minute {minute}.", values) : t("Every hour, on the hour."),
    cron: t("By the cron expression {cron} ({zone}).", values),
  }[rhythm];
}

export function inWords({ cron, timezone, on_dataset_change: watching }) {
  if (!cron) return t("Whenever its data changes.");
  return [byTheClock(cron, timezone), watching && t("Also whenever its data changes.")].filter(Boolean).join(" ");
}

/** It reads as {cron, timezone, on_dataset_change}. `properties` are those of a schedule's schema. */
export function timing(properties, given) {
  const { rhythm, hour = 6, minute = 30, day = 1 } = rhythmOf(given.cron);
  const rhythms = { daily: t("Every day"), weekdays: t("Monday to Friday"), weekly: t("Once a week"), hourly: t("Every hour"), data: t("When the data changes"), cron: t("Advanced: by a cron expression") };
  const parts = {
    often: field(t("How often"), select(Object.entries(rhythms), rhythm)),
    day: field(t("Day of the week"), select([1, 2, 3, 4, 5, 6, 0].map((each) => [each, dayName(each)]), day)),
    time: field(t("Time of day"), h("input", { type: "time", value: `${two(hour)}:${two(minute)}` })),
    minute: field(t("Minutes past the hour"), select([...Array(60).keys()].map((each) => [each, two(each)]), rhythm === "hourly" ? minute : 0)),
    cron: text("cron", properties.cron, given.cron ?? undefined, true),
    timezone: text("timezone", properties.timezone, given.timezone, false, ["UTC", ...Intl.supportedValuesOf("timeZone")]),
    on_dataset_change: tick("on_dataset_change", { ...properties.on_dataset_change, "x-label": t("Also when the data changes"), description: "" }, Boolean(given.cron && given.on_dataset_change)),
  };
  const cronNow = () => {
    const [hours, minutes] = parts.time.input.value.split(":").map(Number);
    const at = (days) => `${minutes ?? 0} ${hours} * * ${days}`;
    return { daily: at("*"), weekdays: at("MON-FRI"), weekly: at(DAYS[parts.day.input.value]), hourly: `${parts.minute.input.value} * * * *`, cron: parts.cron.read() }[parts.often.input.value] ?? null;
  };
  const read = () => ({ cron: cronNow(), timezone: parts.timezone.read() ?? "UTC", on_dataset_change: parts.often.input.value === "data" || parts.on_dataset_change.input.checked });
  const words = h("p", { class: "understood", "aria-live": "polite" });
  const follow = () => {
    showOnly(parts, parts.often.input.value);
    parts.time.input.setCustomValidity(parts.time.input.value ? "" : t("A value is needed here."));
    words.textContent = node.querySelector(":invalid") ? "" : inWords(read());
    if (parts.cron.input.disabled && cronNow()) {
      parts.cron.input.value = cronNow();
      parts.cron.input.setCustomValidity("");
    }
  };
  const node = h("fieldset", { oninput: follow }, h("legend", {}, t("When it runs")), h("div", { class: "fields" }, Object.values(parts).map((each) => each.node)), words);
  follow();
  const blame = (path, message) => descend(Object.entries(parts).map(([name, each]) => [name, each.node.hidden ? parts.often : each]), path, message);
  return { node, read, blame };
}

function showOnly(parts, rhythm) {
  const clock = ["time", "timezone", "on_dataset_change"];
  const needed = { daily: clock, weekdays: clock, weekly: ["day", ...clock], hourly: ["minute", "on_dataset_change"], data: [], cron: ["cron", "timezone", "on_dataset_change"] };
  for (const [name, each] of Object.entries(parts)) each.node.hidden = each.input.disabled = !["often", ...needed[rhythm]].includes(name);
}
