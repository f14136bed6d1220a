import { call, get, path, poll } from "../api.js";
import { badge, button, errorLine, fill, h, heading, link, row, when } from "../dom.js";
import { processes } from "../schemas.js";
import { snippets } from "../snippets.js";
import { resultOf } from "./result.js";

export async function jobPage(context) {
  const url = path`/jobs/${context.parts[0]}`;
  const job = await get(url);
  const process = processes().find((each) => each.id === job.processID);
  const related = { parts: [`/jobs?parent=${job.jobID}`, "its parts"], up: [null, "the job it is part of"] };
  const links = job.links.filter(({ rel }) => rel in related).map(({ rel, href }) => [" · ", link(related[rel][0] ?? `/jobs/${href.split("/").pop()}`, related[rel][1])]);
  const top = [heading(process?.title ?? job.processID), h("p", { class: "soft" }, badge(job.status), ` · ${when(job.created)} · job ${job.jobID.slice(0, 8)}`, links)];
  if (!job.finished) return [top, progress(url, job, top[1].firstChild, context)];
  if (!process) return [top, h("p", {}, job.message)];
  const tools = await actions(url, job);
  if (job.status === "successful") return [top, await resultOf(url, job, process, tools, context.signal)];
  return [top, h("p", { class: job.status === "failed" && "error" }, job.message), tools];
}

function progress(url, job, status, { signal, refresh, fail }) {
  const bar = h("progress", { max: 100, value: job.progress, "aria-label": "Progress" });
  const note = h("p", { role: "status" }, job.message);
  const errors = errorLine();
  const step = async () => {
    const now = await get(url);
    bar.value = now.progress;
    fill(status, now.status);
    if (note.textContent !== now.message) fill(note, now.message);
    if (now.finished && !signal.aborted) refresh();
    return now.finished;
  };
  poll(signal, step, errors, 1000).catch(fail);
  // DELETE removes a job that has ended, so ask for a cancellation only.
  return [bar, note, row(button("Cancel", () => call("DELETE", `${url}?keep=true`).then(refresh), errors)), errors];
}

async function actions(url, { jobID, processID, status }) {
  const { inputs } = await get(`${url}/request`);
  const copies = snippets(processID, () => inputs);
  const errors = errorLine();
  const remove = async () => {
    if (!confirm("Remove this job and its result for good?")) return;
    await call("DELETE", url);
    location.hash = "/jobs";
  };
  return [
    row(
      link(`/processes/${processID}?from=${jobID}`, "Run again with changes", "button primary"),
      status === "successful" && link(`/jobs?compare=${jobID}`, "Compare", "button"),
      link(`/new-schedule?from=${jobID}`, "Schedule", "button"),
      copies.buttons,
      button("Remove", remove, errors),
    ),
    errors,
    copies.shown,
  ];
}
