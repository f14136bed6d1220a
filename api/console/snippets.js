// A request as a curl command or as a Python program. The key is named, never written out.

import { ROOT, getKey } from "./api.js";
import { button, errorLine, fill, h, scroller } from "./dom.js";

const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;

function curl(url, body) {
  const key = getKey() ? ['-H "Authorization: Bearer $EPIECON_KEY"'] : [];
  const headers = ["-H 'Content-Type: application/json'", "-H 'Prefer: wait=120'", ...key];
  return [`curl ${quote(url)}`, ...headers, `-d ${quote(JSON.stringify(body))}`].join(" \\\n  ");
}

function literal(value) {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (value === null || typeof value === "boolean") return { null: "None", true: "True", false: "False" }[value];
  if (typeof value !== "object") return JSON.stringify(value);
  return `{${Object.entries(value).map((pair) => pair.map(literal).join(": ")).join(", ")}}`;
}

const python = (url, body) => `${getKey() ? "import os\n" : ""}import time

import httpx

client = httpx.Client(${getKey() ? 'headers={"Authorization": "Bearer " + os.environ["EPIECON_KEY"]}, ' : ""}timeout=60)
body = ${literal(body)}
reply = client.post(${literal(url)}, json=body)
if reply.is_error:
    raise SystemExit(reply.json()["detail"])
job = reply.headers["Location"]
while "Retry-After" in client.get(job).headers:
    time.sleep(0.5)
result = client.get(job + "/results").json()
print(result.get("summary") or result["detail"])
`;

/** Two buttons, and a place where the text shows: a page that is not secure has no clipboard. */
export function snippets(process, readInputs) {
  const errors = errorLine();
  const shown = h("div", { "aria-live": "polite" });
  const copy = (write) => async () => {
    const text = write(`${ROOT}processes/${process}/execution`, { inputs: readInputs() });
    const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
    fill(shown, h("p", { class: "soft" }, copied ? "Copied:" : "Select this and copy it:"), scroller("Request", h("pre", {}, text)));
    shown.scrollIntoView({ block: "nearest" });
  };
  return { buttons: [button("Copy as curl", copy(curl), errors), button("Copy as Python", copy(python), errors)], shown: [errors, shown] };
}
