"""What the catalogue tells a form: main inputs, sliders, labels, units and choices."""

import pytest
from pydantic import ValidationError

from language.catalogues import language_of, speaking
from models.catalogue import PROCESSES
from models.contract.paths import value_at, with_value
from models.display.schemas import field_at
from tests.unit.models.test_inputs import REFUSALS

# Pure numbers, and the ends of a range whose unit is that of the input it is for.
UNITLESS = {
    "r0",
    "severity",
    "health_weight",
    "congestion",
    "transmission",
    "seed",
    "dataset_version",
    "uncertain",
    "exclude_years",
}
each_process = pytest.mark.parametrize("process", PROCESSES.values(), ids=PROCESSES)


def schemas_in(schema, definitions, path=()):
    """Every schema inside, with the names of the inputs that lead to it."""
    yield path, schema
    for name, field in schema.get("properties", {}).items():
        yield from schemas_in(field, definitions, (*path, name))
    target = definitions.get(schema.get("$ref", "").rpartition("/")[2])
    for inner in (target, schema.get("items"), schema.get("additionalProperties"), *schema.get("anyOf", ())):
        if isinstance(inner, dict):
            yield from schemas_in(inner, definitions, path)


def schemas_of(process):
    schema = process.inputs.model_json_schema()
    return list(schemas_in(schema, schema.get("$defs", {})))


@each_process
def test_every_input_has_a_plain_label_of_its_own_and_help(process):
    for path, schema in schemas_of(process):
        fields = schema.get("properties", {})
        assert [(*path, name) for name, field in fields.items() if "x-label" not in field] == []
        assert len({field["x-label"] for field in fields.values()}) == len(fields), path
        for field in fields.values():
            assert len(field["x-label"].split()) <= 6
            assert not set("_`") & set(field["x-label"])
            assert field["description"].endswith(".")


@each_process
def test_every_choice_has_a_label_of_its_own(process):
    for path, schema in schemas_of(process):
        labels = schema.get("x-choices", {})
        assert sorted(labels) == sorted(schema.get("enum", [])), path
        assert len(set(labels.values())) == len(labels), path


@each_process
def test_every_quantity_has_a_unit(process):
    numbers = [(path, schema) for path, schema in schemas_of(process) if schema.get("type") in ("number", "integer")]
    assert [path for path, schema in numbers if "x-unit" not in schema and not UNITLESS & set(path)] == []


@each_process
def test_the_main_inputs_are_a_few_real_ones(process):
    assert 3 <= len(set(process.main_inputs)) == len(process.main_inputs) <= 6
    assert set(process.main_inputs) <= process.inputs.model_fields.keys()


@each_process
def test_both_ends_of_a_slider_are_valid_wherever_it_is_offered(process):
    """It is offered where the provenance has a number for it, and is set over the inputs as they were given."""
    unused = set(process.sliders)
    extra = {"seir": [{"r0": 2}], "seirs-solow": [{"r0": 2}], "outbreak": [{"immune_share": 0.1}]}
    for given in [example.inputs for example in process.examples.values()] + extra.get(process.id, []):
        full = process.parse(given).model_dump(mode="json")
        for slider in process.sliders:
            if value_at(full, slider.input) is None or full.get(slider.unless) is not None:
                continue
            unused.discard(slider)
            path = slider.input.split(".")
            for value in (slider.min, slider.min + slider.step, slider.max):
                dragged = process.parse(with_value(given | {path[0]: full[path[0]]}, path, value))
                assert value_at(dragged.model_dump(), slider.input) == value
    assert not unused


@pytest.mark.parametrize(
    ("process", "path", "unit"),
    [
        ("plan", "vaccine.start_week", "weeks"),
        ("plan", "fatality", "fraction"),
        ("plan", "fatality.4", "fraction"),
        ("outbreak", "measures.0.school", "fraction"),
        ("outbreak", "measures.school", "fraction"),
        ("seirs-solow", "pulses.0.intensity", "fraction"),
        ("common-policy", "regions.1.statistics.workers", "persons"),
    ],
)
def test_a_dotted_path_leads_to_its_field(process, path, unit):
    assert field_at(PROCESSES[process].inputs, path)["x-unit"] == unit


@pytest.mark.parametrize("path", ["", "nothing", "vaccine.nothing", "weeks.0", "fatality.x", "vaccine.0.uptake"])
def test_a_path_that_leads_nowhere_has_no_field(path):
    assert field_at(PROCESSES["plan"].inputs, path) == {}


def test_a_label_follows_the_language():
    inputs = PROCESSES["plan"].inputs
    assert field_at(inputs, "vaccine.start_week")["x-label"] == "Weeks until vaccination"
    with speaking(language_of("pt")):
        assert field_at(inputs, "vaccine.start_week")["x-label"] == "Semanas até a vacinação"
        assert field_at(inputs, "vaccine.start_week")["x-unit-label"] == "semanas"
        assert field_at(inputs, "vaccine.start_week")["x-unit"] == "weeks"
        assert field_at(inputs, "place")["x-choices"]["br"] == "Brasil"
    assert field_at(inputs, "place")["x-choices"]["br"] == "Brazil"


def first_refusal(process, inputs):
    with pytest.raises(ValidationError) as caught:
        PROCESSES[process].parse(inputs)
    return caught.value.errors()[0]


def test_a_refusal_follows_the_language_and_names_the_same_field():
    for process, inputs, *_ in REFUSALS:
        english = first_refusal(process, inputs)
        with speaking(language_of("pt")):
            portuguese = first_refusal(process, inputs)
        assert portuguese["loc"] == english["loc"]
        if english["type"] in ("refused", "date"):  # the API translates Pydantic's own
            assert portuguese["msg"][:12] != english["msg"][:12]
