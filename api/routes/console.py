"""The web console's files. It is a static client of the public API."""

import gzip
from functools import cache
from hashlib import sha256
from importlib.metadata import distribution
from pathlib import Path

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse

from api.protocol.caching import send_packed, spoken_headers, unless_known
from api.protocol.problems import ProblemError
from language import catalogues
from language.catalogues import CODES, SPOKEN, language_of, read_catalogue
from language.messages import say

FOLDER = Path(__file__).parents[1] / "console"
TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
FILES = {path.relative_to(FOLDER).as_posix(): path for path in FOLDER.rglob("*") if path.suffix in TYPES}
FILES[""] = FILES["index.html"]
FILES["plotly.js"] = Path(str(distribution("plotly").locate_file("plotly/package_data/plotly.min.js")))

# Plotly adds an empty style element, which this hash allows, and fills it through the CSS object model.
EMPTY = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='"
POLICY = (
    f"default-src 'none'; script-src 'self'; style-src 'self' {EMPTY}; img-src 'self' data: blob:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
HEADERS = {"Cache-Control": "no-cache", "Content-Security-Policy": POLICY, "Referrer-Policy": "no-referrer"}

router = APIRouter(include_in_schema=False)


@router.get("/console")
async def open_console() -> Response:
    return RedirectResponse("console/")


@router.get("/console/words.json")
def get_words() -> Response:
    """The console's own messages, in the language that Accept-Language asks for."""
    language, file = SPOKEN.get(), catalogues.FILES.get(SPOKEN.get().code)
    words = {
        message.id[0] if message.pluralizable else message.id: message.string
        for message in (read_catalogue(file) if file else ())
        if any(path.startswith("api/console/") for path, _ in message.locations)
    }
    names = {code: language_of(code).locale.get_language_name() for code in CODES}
    document = {"language": language.code, "tag": language.tag, "languages": names, "words": words}
    return JSONResponse(document, headers=HEADERS | spoken_headers())


@router.get("/console/{name:path}")
def get_console_file(request: Request, name: str) -> Response:
    if name not in FILES:
        raise ProblemError(404, say("No such file."))
    tag, packed = _load(name)
    response = unless_known(request, tag, lambda: send_packed(request, packed, TYPES[FILES[name].suffix]))
    response.headers.update(HEADERS)
    return response


@cache
def _load(name: str) -> tuple[str, bytes]:
    content = FILES[name].read_bytes()
    return sha256(content).hexdigest()[:32], gzip.compress(content, compresslevel=5)
