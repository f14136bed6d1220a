import ast
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from language.catalogues import read_language
from language.formats import FORMATS, Money
from language.messages import in_turn, say
from language.phrases import days
from models.catalogue import PROCESSES
from testbed.reference.figures import compute
from tools.messages import SOURCES

CATALOGUE = """
msgid ""
msgstr ""
"Content-Type: text/plain; charset=utf-8\\n"
"Language: pt_BR\\n"
"Plural-Forms: nplurals=2; plural=(n > 1);\\n"

msgid "{n:count} day"
msgid_plural "{n:count} days"
msgstr[0] "{n:count} dia"
msgstr[1] "{n:count} dias"

msgid "The policy cuts {burden} by {gain:percent} on {when}."
msgstr "Em {when}, a política reduz {burden} em {gain:percent}."

msgid "Some pulses overlap; on those days the stronger one holds."
msgstr "Alguns pulsos se sobrepõem."
"""


@pytest.fixture
def portuguese(tmp_path):
    (file := tmp_path / "pt_BR.po").write_text(CATALOGUE, encoding="utf-8")
    return read_language(file)


@pytest.mark.parametrize(
    ("style", "value", "text"),
    [
        ("percent", 0.142585, "14.3%"),
        ("percent", 0.00004, "0.004%"),
        ("percent", 0.99996, "99.996%"),
        ("percent", -1e-17, "0.0%"),
        ("change", 0.02, "+2.0%"),
        ("change", -0.0937, "-9.4%"),
        ("share", 0.68, "68%"),
        ("count", 30352.6, "30,353"),
        ("about", 30352.6, "30,400"),
        ("rough", 83.4, "83"),
        ("number", 2.4496, "2.45"),
        ("exact", 45_919_049, "45,919,049"),
        ("exact", 1e-6, "0.000001"),
        ("money", Money(37.46e9, "BRL"), "R$37.5 billion"),
        ("money", Money(48_542.2, "USD"), "$48,500"),
        ("number", 1.234e40, "1.23E40"),
        ("or", ["a", "b"], "a or b"),
    ],
)
def test_each_format(style, value, text):
    assert str(say(f"{{x:{style}}}", x=value)) == text


@given(st.floats(-1e12, 1e12), st.sampled_from(sorted(FORMATS.keys() - {"money", "rough"})))
def test_a_number_reads_back_as_its_value(value, style):
    text = str(say(f"{{x:{style}}}", x=value))
    scale, slack = (100, 5e-4) if text.endswith("%") else (1, 0.5 if style in ("count", "about") else 1e-15)
    assert float(text.rstrip("%").replace(",", "")) / scale == pytest.approx(value, rel=6e-3, abs=slack * 1.001)


def test_a_catalogue_changes_the_words_their_order_and_the_formats(portuguese):
    values = {"burden": "X", "gain": 0.143, "when": date(2020, 4, 21)}
    message = in_turn(say("The policy cuts {burden} by {gain:percent} on {when}.", **values), days(1), days(1500))
    assert str(message) == "The policy cuts X by 14.3% on 2020-04-21. 1 day 1,500 days"
    assert message.render(portuguese) == "Em 21/04/2020, a política reduz X em 14,3%. 1 dia 1.500 dias"


def test_a_result_is_rendered_when_it_is_written(portuguese):
    process, pulse = PROCESSES["seirs-solow"], {"start": 5, "duration": 9, "intensity": 0.5}
    written = process.run(process.parse({"pulses": [pulse, pulse]})).model_dump(context=portuguese)
    assert written["warnings"][written["warning_codes"].index("pulses_overlap")] == "Alguns pulsos se sobrepõem."


def test_the_users_text_stays_text():
    scenarios = [{"name": "{peak_day} %s"}, {"name": "{0.__class__}", "r0": 2}]
    answer = compute("seir", scenarios=scenarios)["summary"]["answer"]
    assert all(each["name"] in answer for each in scenarios)


def test_every_template_is_a_literal_that_a_translator_will_see():
    calls = [
        (path.name, node)
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("say", "say_counted", "warn")
    ]
    assert len(calls) > 50
    texts = [(name, text) for name, call in calls for text in call.args[: 1 if call.func.id == "say" else 2]]
    assert [(name, text.lineno) for name, text in texts if not isinstance(text, ast.Constant)] == []


def test_a_sweep_gives_each_kind_of_warning_once():
    result = compute("sweep", vary={"health_weight": [1, 1.2], "recovery_rate": [0.3, 0.5]})
    assert len(result["warnings"]) == len(result["warning_codes"]) == len(set(result["warning_codes"]))
    assert " of 4 runs, such as " in result["warnings"][result["warning_codes"].index("fragile_gain")]
