import { ROOT, call, get, path } from "../api.js";
import { members } from "../controls.js";
import { badge, button, errorLine, fill, fold, h, heading, link, row, table, when } from "../dom.js";
import { form, loadHints } from "../form.js";
import { schemaNamed } from "../schemas.js";
import { jobList } from "./jobs.js";

const trigger = (each) => [each.cron && `${each.cron} (${each.timezone})`, each.on_dataset_change && "when its dataset changes"].filter(Boolean).join(", and ");
const nextRun = (each) => (each.paused ? "paused" : when(each.next_run) || "–");

export async function schedulesPage() {
  const { schedules } = await get("/schedules");
  const rows = schedules.map((each) => [link(`/schedules/${each.name}`, each.name), each.process, trigger(each), nextRun(each), each.last_run && badge(each.last_run.status)]);
  return [
    heading("Schedules"),
    h("p", { class: "soft" }, "A schedule recomputes a job by the clock, or when its data changes, and serves the latest result at one URL."),
    row(link("/new-schedule", "New schedule", "button primary")),
    rows.length ? table("Schedules", ["name", "process", "runs", "next run", "last run"], rows, true) : h("p", {}, "No schedules yet."),
  ];
}

export async function newSchedulePage({ query }) {
  const start = { cron: "0 6 * * *", timezone: Intl.DateTimeFormat().resolvedOptions().timeZone, process: "pulse-search" };
  if (query.get("from")) {
    const url = path`/jobs/${query.get("from")}`;
    Object.assign(start, { process: (await get(url)).processID }, await get(`${url}/request`));
  }
  const create = async (json) => (location.hash = `/schedules/${(await call("POST", "/schedules", { json })).name}`);
  return [heading("New schedule"), form(members(schemaNamed("NewSchedule"), start, await loadHints()), "Create", create)];
}

export async function schedulePage(context) {
  const url = path`/schedules/${context.parts[0]}`;
  const [schedule, hints] = await Promise.all([get(url), loadHints()]);
  const errors = errorLine();
  const change = (json) => call("PATCH", url, { json }).then(context.refresh);
  const remove = async () => {
    if (!confirm(`Remove the schedule ${schedule.name}? Its jobs stay.`)) return;
    await call("DELETE", url);
    location.hash = "/schedules";
  };
  const { name, paused, ...properties } = schemaNamed("NewSchedule").properties;
  const save = (values) => change({ cron: null, timezone: "UTC", inputs: {}, ...values });
  const latest = h("div");
  const showLatest = async () => {
    const [job] = (await get(`${url}/runs?status=successful&limit=1`)).jobs;
    fill(latest, job && h("p", { class: "answer" }, job.message, " ", link(`/jobs/${job.jobID}`, "Open")));
  };
  return [
    heading(schedule.name),
    h("p", { class: "soft" }, `${schedule.process} · ${trigger(schedule)} · next run: ${nextRun(schedule)}`),
    latest,
    h("p", {}, "Dashboards read the latest result at ", h("code", {}, `${ROOT}${url.slice(1)}/latest`)),
    row(
      button("Run now", () => call("POST", `${url}/runs`).then(context.refresh), errors),
      button(schedule.paused ? "Resume" : "Pause", () => change({ paused: !schedule.paused }), errors),
      button("Remove", remove, errors),
    ),
    errors,
    fold("Change it", form(members({ properties }, schedule, hints), "Save", save)),
    h("h2", {}, "Runs"),
    await jobList(`${url}/runs`, url, context, showLatest),
  ];
}
