"""What the catalogue tells a form: main inputs, sliders, labels, units and choices."""

import pytest

from models.catalogue import PROCESSES
from models.framework.labels import field_at
from models.framework.paths import value_at, with_value

each_process = pytest.mark.parametrize("process", PROCESSES.values(), ids=PROCESSES)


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
