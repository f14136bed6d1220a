// A request as a curl command or as a program in Python or R. The key is named, never written out.

import { ROOT, getKey } from "./api.js";
import { button, errorLine, fill, h, scroller } from "./dom.js";
import { t } from "./words.js";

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

const hex = (character) => character.codePointAt(0).toString(16).padStart(4, "0");

/** JSON in ASCII, inside an R string: R then changes no digit, no list of one and no accent, whatever its locale. */
function rString(json) {
  const ascii = json.replace(/[^ -~]/g, (unit) => `\\u${hex(unit)}`);
  return `'${ascii.replaceAll("\\", "\\\\").replaceAll("'", "\\'")}'`;
}

const r = (url, body) => `library(httr2)

send <- function(req) {
  req |>${getKey() ? '\n    req_auth_bearer_token(Sys.getenv("EPIECON_KEY")) |>' : ""}
    req_error(body = function(resp) resp_body_json(resp, check_type = FALSE)$detail) |>
    req_perform()
}
body <- ${rString(JSON.stringify(body))}
reply <- request(${rString(url)}) |>
  req_body_raw(body, "application/json") |>
  send()
job <- resp_header(reply, "Location")
while (resp_header_exists(send(request(job)), "Retry-After")) Sys.sleep(0.5)
result <- resp_body_json(send(request(paste0(job, "/results"))), simplifyVector = TRUE)
cat(result$summary$answer, "\\n")
`;

/**
 * Buttons, and a place where the text shows: a page that is not secure has no clipboard.
 * `rest` is the rest of the body, such as {name, language}, or a function that gives it.
 */
export function snippets(process, readInputs, rest = {}) {
  const errors = errorLine();
  const shown = h("div", { "aria-live": "polite" });
  const copy = (write) => async () => {
    fill(shown);
    const inputs = readInputs();
    const others = Object.entries(typeof rest === "function" ? rest() : rest).filter(([name, value]) => name !== "inputs" && value != null);
    const body = JSON.parse(JSON.stringify({ inputs, ...Object.fromEntries(others) }));
    const text = write(`${ROOT}processes/${process}/execution`, body);
    const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
    fill(shown, h("p", { class: "soft" }, copied ? t("Copied:") : t("Select this and copy it:")), scroller(t("Request"), h("pre", {}, text)));
    shown.scrollIntoView({ block: "nearest" });
  };
  const buttons = Object.entries({ curl, Python: python, R: r }).map(([tool, write]) => button(t("Copy as {tool}", { tool }), copy(write), errors));
  return { buttons, shown: [errors, shown] };
}
