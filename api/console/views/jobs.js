import { get, poll } from "../api.js";
import { badge, errorLine, fill, h, heading, link, row, table, when } from "../dom.js";
import { field, select } from "../fields.js";
import { processes } from "../schemas.js";

const STATUSES = ["accepted", "running", "successful", "failed", "dismissed"];

export async function jobsPage(context) {
  const { query } = context;
  const filter = (label, name, values) => {
    const input = select([["", "any"], ...values.map((each) => [each])], query.get(name) ?? "");
    input.name = name;
    input.addEventListener("change", () => (location.hash = `/jobs?${changed(query, { [name]: input.value, cursor: "" })}`));
    return field(label, input).node;
  };
  return [
    heading(query.get("parent") ? "Parts of a job" : "Jobs"),
    h("div", { class: "fields" }, filter("Status", "status", STATUSES), filter("Process", "processID", processes().map((each) => each.id))),
    await jobList("/jobs", "/jobs", context),
  ];
}

function changed(query, changes) {
  return new URLSearchParams(Object.entries({ ...Object.fromEntries(query), ...changes }).filter(([, value]) => value));
}

/** A page of the jobs at `url`, kept fresh while any runs. Two can be ticked and compared. */
export async function jobList(url, page, { query, signal, fail }, onchange = () => {}) {
  const ticked = new Set(query.getAll("compare"));
  const errors = errorLine();
  const holder = h("div");
  const compare = h("button", { type: "button", onclick: () => (location.hash = `/compare/${[...ticked].join("/")}`) }, "Compare");
  const note = h("span", { class: "soft" });
  const count = () => {
    compare.disabled = ticked.size !== 2;
    note.textContent = `Tick two jobs to compare them: ${ticked.size} ticked.`;
  };
  const tick = ({ jobID, status }) => {
    const toggle = () => (ticked.delete(jobID) || ticked.add(jobID), count());
    const label = `Compare job ${jobID.slice(0, 8)}`;
    return status === "successful" ? h("input", { type: "checkbox", id: jobID, checked: ticked.has(jobID), "aria-label": label, onchange: toggle }) : "";
  };
  let shown;
  const step = async () => {
    const { jobs, links } = await get(`${url}?${changed(query, { compare: "" })}`);
    if (shown === (shown = JSON.stringify(jobs))) return jobs.every((job) => job.finished);
    const rows = jobs.map((job) => [
      tick(job),
      h("a", { href: `#/jobs/${job.jobID}`, id: `open-${job.jobID}` }, job.processID),
      badge(job.status),
      job.message,
      when(job.created),
    ]);
    const next = links.find((each) => each.rel === "next");
    const older = next && link(`${page}?${changed(query, { cursor: new URL(next.href).searchParams.get("cursor"), compare: [...ticked][0] })}`, "Older jobs", "button");
    const focused = holder.contains(document.activeElement) && document.activeElement.id;
    if (rows.length) fill(holder, table("Jobs", ["compare", "process", "status", "message", "submitted"], rows, true), row(older));
    else fill(holder, h("p", {}, "No jobs here yet. ", link("/processes", "Run one.")));
    await onchange();
    if (focused) document.getElementById(focused)?.focus();
    return jobs.every((job) => job.finished);
  };
  count();
  if (!(await step())) poll(signal, step, errors).catch(fail);
  return [row(compare, note), errors, holder];
}
