"""The headers of replies that a client may act on. The OpenAPI document declares them, and CORS exposes them."""

STALE_HEADER = "Epiecon-Stale"
OF_RESULTS = {
    "ETag": "Send it back in `If-None-Match`, to get a 304 if nothing has changed.",
    "Last-Modified": "When the result was computed.",
    "Content-Location": "The lasting URL of this result, in this format.",
    "Content-Disposition": "The name under which to save a report, a CSV file or a workbook.",
    "Link": "The job's URL.",
    "Preference-Applied": "It has `ogc` if the reply follows `Prefer: ogc`.",
}
MEANINGS = OF_RESULTS | {
    STALE_HEADER: "The schedule's `stale`, with commas between the reasons. It is absent when there are none.",
    "Location": "The URL of what was created.",
    "Retry-After": "The seconds to wait before asking again. A job's status has it until the job ends.",
    "X-Request-ID": "The request's id in the logs. A request may choose it, by sending this header.",
}
