"""What the console's fields make of what people type, in each language."""

import json
import random

import pytest
from playwright.sync_api import expect

from tests.acceptance.browsing import field, in_portuguese, open_form, press

NUMBER = {"type": "number", "minimum": 0}
SCHEMAS = {
    "people": NUMBER | {"x-unit": "persons"},
    "rate": NUMBER,
    "share": NUMBER | {"maximum": 1, "x-unit": "fraction"},
    "rates": {"type": "array", "items": NUMBER},
    "day": {"type": "string", "format": "date"},
}
ASKS, REFUSED = "choices", "fault"
# The field, the text, and what it is in English and in Portuguese.
TYPED = [
    ("people", "500.000", ASKS, 500_000),
    ("people", "500,000", 500_000, ASKS),
    ("people", "1.354", ASKS, 1354),
    ("people", "1.000.000", 1_000_000, 1_000_000),
    ("people", "1 000 000", 1_000_000, 1_000_000),
    ("people", "2,5 milhões", 2_500_000, 2_500_000),
    ("people", "62%", REFUSED, REFUSED),
    ("people", "1.00.0", REFUSED, REFUSED),
    ("rate", "0,354", 0.354, 0.354),
    ("rate", "1.354", ASKS, ASKS),
    ("rate", "1.234,5", 1234.5, 1234.5),
    ("share", "62%", 0.62, 0.62),
    ("share", "7", 0.07, 0.07),
    ("share", "0,62", ASKS, ASKS),
    ("share", "162", REFUSED, REFUSED),
    ("rates", "0,1, 0,2", [0.1, 0.2], [0.1, 0.2]),
    ("rates", "0.1,0.2", [0.1, 0.2], [0.1, 0.2]),
    ("rates", "0,1\n0,2\n", [0.1, 0.2], [0.1, 0.2]),
    ("rates", "0,3", ASKS, [0.3]),
    ("rates", "1,2", ASKS, ASKS),
    ("day", "15/03/2020", "2020-03-15", "2020-03-15"),
    ("day", "03/04/2020", ASKS, "2020-04-03"),
    ("day", "15 de março de 2020", "2020-03-15", "2020-03-15"),
    ("day", "31/02/2020", REFUSED, REFUSED),
]
MODULES = (
    "const [{understand, write}, {rulesOf}] = await Promise.all([import('./typing.js'), import('./typing/rules.js')]);"
)
both_languages = pytest.mark.parametrize("locale", ["en-US", "pt-BR"])


def understood(page, cases, text="each"):
    page.goto("/console/")
    script = (
        f"async (cases) => {{ {MODULES} return cases.map(([schema, each]) => understand({text}, rulesOf(schema))) }}"
    )
    found = page.evaluate(script, [[SCHEMAS[kind], each] for kind, each in cases])
    return [each.get("value", next(iter(each))) for each in found]


@both_languages
def test_a_text_is_read_as_it_was_meant_or_asked_about(page, locale):
    cases = [case[:2] for case in TYPED]
    expected = [case[3 if locale == "pt-BR" else 2] for case in TYPED]
    assert dict(zip(cases, understood(page, cases), strict=True)) == dict(zip(cases, expected, strict=True))


@both_languages
def test_what_the_console_writes_reads_back_exactly(page):
    draw = random.Random(5)
    numbers = [round(draw.random() * 10 ** draw.randint(-3, 8), draw.randint(0, 5)) for _ in range(200)]
    cases = [(kind, each) for each in [*numbers, 1.354, 500_000, 1e-12] for kind in ("people", "rate")]
    cases += [("share", each) for each in numbers if each <= 1]
    cases += [("rates", draw.sample(numbers, draw.randint(1, 4))) for _ in range(100)]
    assert understood(page, cases, "write(each, rulesOf(schema))") == [value for _, value in cases]


def test_a_doubt_holds_the_form_until_it_is_settled(page, stack):
    open_form(page, "stirm")
    field(page, "population").fill("500.000")
    press(page, "Run")
    expect(field(page, "population")).to_be_focused()
    press(page, "500 thousand")
    press(page, "Run")
    expect(page.locator(".answer")).to_be_visible()
    assert stack.client.result(page.url.rpartition("/")[2])["provenance"]["inputs"]["population"] == 500_000


@in_portuguese
def test_the_reading_shows_beside_the_field_and_a_long_list_has_one_error(page):
    open_form(page, "sir-macro")
    field(page, "population").fill("500.000")
    expect(page.get_by_text("Lido como 500 mil")).to_be_visible()
    field(page, "containment").fill("; ".join(["9000"] * 50))
    press(page, "Executar")
    expect(page.locator(".field .error:not(:empty)")).to_have_count(1)
    expect(page.locator(".field .error:not(:empty)")).to_contain_text("Mais 49 valores")
    field(page, "containment").fill("10; 12,5")
    press(page, "Copiar como curl")
    body = json.loads(page.locator("pre").inner_text().partition("-d '")[2][:-1])
    assert (body["inputs"]["population"], body["inputs"]["containment"]) == (500_000, [0.1, 0.125])
