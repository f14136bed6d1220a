import json
import subprocess
import sys

import pytest
from pydantic import ValidationError

from api.protocol.problems import problem_of
from models.catalogue import PROCESSES

PULSE = {"start": 5, "duration": 31}
ROBUST = "robust-pulse-search"
HALF = {"contact_multiplier": 0.5}
REFUSALS = [
    ("pulse-search", {"recovery_rate": -1}, "recovery_rate", "greater than or equal to 0"),
    ("pulse-search", {"transmission_rate": float("nan")}, "transmission_rate", "finite"),
    ("pulse-search", {"transmission_rate": True}, "transmission_rate", "number"),
    ("pulse-search", {"transmision_rate": 1}, "transmision_rate", "Did you mean 'transmission_rate'?"),
    ("pulse-search", {"starts": {"min": 9, "max": 2}}, "starts.max", "empty"),
    ("pulse-search", {"starts": {"min": 90}}, "starts.min", "below horizon_days"),
    ("pulse-search", {"intensities": {"step": 0}}, "intensities.step", "greater than"),
    ("pulse-search", {"intensities": {"step": 0.0001}}, "intensities", "the limit is 1,000,000"),
    ("pulse-search", {"horizon_days": 3000, "steps_per_day": 100}, "horizon_days", "limit"),
    ("pulse-search", {"transmission_rate": 20}, "steps_per_day", "use 21 or more"),
    ("pulse-search", {"initial_infected": 0.6, "initial_recovered": 0.6}, "initial_recovered", "At most 0.4"),
    ("pulse-search", {"natural_death_rate": 0.15}, "natural_death_rate", "steady state"),
    ("seirs-solow", {"pulses": [PULSE | {"intensity": 62}]}, "pulses.0.intensity", "did you mean 0.62?"),
    ("seirs-solow", {"pulses": [PULSE]}, "pulses.0.intensity", "required"),
    ("ramsey", {"population": 0}, "population", "greater than or equal to 1"),
    ("ramsey", {"population": 50}, "population", "at least initial_infected"),
    ("ramsey", {"region": "br_sp"}, "region", "Did you mean 'br-sp'?"),
    ("ramsey", {"shares": [0.7, 0.7]}, "shares", "add up to 1"),
    ("ramsey", {"shares": [0.1, 0.1], "transmission": [0, 0, 0.5]}, "transmission", "only one"),
    ("ramsey", {"congestion": 1, "peak_fatality": 0.01}, "peak_fatality", "only one"),
    ("ramsey", {"peak_fatality": 0.001}, "peak_fatality", "at least `fatality`"),
    ("ramsey", {"weekly_income": 2}, "weekly_income", "utility"),
    ("ramsey", {"transmission": [1, 1, 1]}, "transmission", "weekly model"),
    ("ramsey", {"initial_infected": 4e7}, "attack_rate", "between"),
    ("ramsey", {"statistics": {"commute_minutes": 400}}, "statistics.commute_minutes", "negative"),
    ("ramsey", {"min_rate": 1, "max_rate": 0.5}, "max_rate", "at least min_rate"),
    ("sir-macro", {"containment": [0.1] * 251}, "containment", "At most horizon_weeks"),
    ("sir-macro", {"containment": [0.1, 38]}, "containment.1", "did you mean 0.38?"),
    ("ramsey", {"start_week": 250}, "start_week", "below horizon_weeks"),
    ("ramsey", {"start_week": 9, "end_week": 9}, "end_week", "after start_week"),
    ("common-policy", {"regions": []}, "regions", "at least 1"),
    ("common-policy", {"regions": ["br-sp", "br-sp"]}, "regions.1", "Listed twice"),
    ("common-policy", {"regions": ["br_sp"]}, "regions.0.region", "Did you mean 'br-sp'?"),
    ("pulse-search", {"max_peak": 15}, "max_peak", "did you mean 0.15?"),
    ("pulse-search", {"fit": {}, "transmission_rate": 1}, "transmission_rate", "The fit supplies this"),
    ("pulse-search", {"fit": {}, "exposure": "flow"}, "exposure", "instant form only"),
    (ROBUST, {"uncertain": {"horizon_days": {"values": [9]}}}, "uncertain.horizon_days", "cannot be uncertain"),
    (ROBUST, {"uncertain": {"icu_share": {"min": 0.1}}}, "uncertain.icu_share", "`min` and `max`, or `values`"),
    (ROBUST, {"uncertain": {"icu_share": {"min": 0.1, "max": 5}}}, "uncertain.icu_share", "less than or equal to 1"),
    (ROBUST, {"uncertain": {"transmission_rate": {"values": [1, 20]}}}, "steps_per_day", "use 21 or more"),
    (ROBUST, {"fit": {}, "uncertain": {"death_rate": {"values": [0]}}}, "uncertain.death_rate", "fit's own"),
    (ROBUST, {"samples": 4096, "horizon_days": 400}, "samples", "the limit is"),
    ("seir", {"r0": 2, "transmission_rate": 0.2}, "r0", "only one"),
    ("seir", {"initial_exposed": 0.5, "initial_recovered": 0.6}, "initial_recovered", "add up to 1.1"),
    ("seir", {"start_date": "21/03/2020"}, "start_date", "such as 2020-03-21"),
    ("seir", {"interventions": [HALF | {"start": "2020-04-01"}]}, "interventions.0.start", "needs start_date"),
    ("seir", {"interventions": [HALF | {"start": "soon"}]}, "interventions.0.start", "day number"),
    ("seir", {"interventions": [HALF | {"start": 9, "end": 9}]}, "interventions.0.end", "after start"),
    ("seir", {"interventions": [HALF | {"off_prevalence": 0.1}]}, "interventions.0.off_prevalence", "higher"),
    ("seir", {"interventions": [{"contact_multiplier": 10}] * 2}, "steps_per_day", "use 26 or more"),
    ("seir", {"scenarios": [{"name": "a"}, {"name": "a"}]}, "scenarios.1.name", "of its own"),
    ("seir", {"scenarios": [{"name": "a", "initial_infected": 1}]}, "scenarios.0.initial_infected", "add up"),
    ("stirm", {"population": 1000}, "population", "at least initial_infected"),
    ("stirm", {"distanced_share": 33}, "distanced_share", "did you mean 0.33?"),
    ("stirm", {"distanced_share": 1, "contact_ratio": 0}, "distanced_share", "below 1"),
    ("stirm", {"contact_ratio_range": [0.9, 0.7]}, "contact_ratio_range.max", "empty"),
    ("stirm", {"activities": [{"contacts": 0, "days": 1, "hours": 1}]}, "activities", "above 0"),
    ("stirm", {"fit": {}, "death_rate": 0.1}, "death_rate", "The fit supplies this"),
    ("stirm", {"fit": {"loss": "l1"}}, "fit.loss", "poisson"),
    ("sirm-fit", {"cases": [1, 2, 3], "deaths": [0, 0, 1]}, "cases", "Too few points"),
    ("sirm-fit", {"cases": [], "deaths": []}, "cases", "Too few points"),
    ("sirm-fit", {"cases": [0] * 20, "deaths": [0] * 20}, "cases", "all zero"),
    ("sirm-fit", {"cases": [5] * 20, "deaths": [0] * 20}, "cases", "do not rise"),
    ("sirm-fit", {"cases": list(range(20)), "deaths": [0]}, "deaths", "as many as `cases`"),
    ("sirm-fit", {"cases": list(range(20))}, "death_rate", "no deaths"),
    ("sirm-fit", {"first_date": "2021-01-01"}, "first_date", "from 2020-03-21 to 2020-04-20"),
    ("sirm-fit", {"dataset": "absent"}, "dataset", "No such dataset"),
    ("sirm-fit", {"population": 1000}, "population", "at least the 40,743 cases"),
    ("sweep", {"process": "sweep"}, "process", "cannot hold sweeps"),
    ("sweep", {"process": "ramsay"}, "process", "Did you mean 'ramsey'?"),
    ("sweep", {"process": "ramsey"}, "vary", "Name the inputs"),
    ("sweep", {"vary": {"recovery_rate": [0.1, -1]}}, "vary.recovery_rate", '{"recovery_rate": -1}'),
    ("sweep", {"vary": {"recovery_rat": [0.1]}}, "vary.recovery_rat", "Did you mean 'recovery_rate'?"),
    ("sweep", {"vary": {"transmission_rate": [2, 20]}}, "inputs.steps_per_day", "use 21 or more"),
    ("sweep", {"vary": {"saving_rate": []}}, "vary.saving_rate", "at least 1 item"),
    ("sweep", {"mode": "grid"}, "vary", "2,000 runs at most"),
]
EXAMPLES = [(process, name) for process in PROCESSES.values() for name in process.examples]


@pytest.mark.parametrize(("process", "inputs", "field", "words"), REFUSALS, ids=lambda value: str(value)[:40])
def test_a_refusal_names_the_field_and_what_is_allowed(process, inputs, field, words):
    with pytest.raises(ValidationError) as caught:
        PROCESSES[process].parse(inputs)
    (fault,) = problem_of(caught.value).problem.errors
    assert fault.field == field
    assert words in fault.message


def test_a_whole_number_is_not_taken_for_a_percentage():
    with pytest.raises(ValidationError) as caught:
        PROCESSES["forecast"].parse({"weeks": 9})
    assert problem_of(caught.value).problem.detail == "weeks: Input should be less than or equal to 8."


@pytest.mark.parametrize(("process", "name"), EXAMPLES, ids=lambda value: getattr(value, "id", value))
def test_resolved_inputs_resolve_to_themselves(process, name):
    """The worker parses what the API stored, and a client may resubmit a result's provenance."""
    resolved = json.loads(process.parse(process.examples[name].inputs).model_dump_json())
    assert process.parse(resolved).model_dump(mode="json") == resolved


@pytest.mark.parametrize("process", PROCESSES.values(), ids=PROCESSES)
def test_every_input_has_help_and_a_default(process):
    assert [name for name, field in process.inputs.model_fields.items() if field.is_required()] == []
    assert [name for name, field in process.inputs.model_fields.items() if not field.description] == []


def test_the_api_does_not_load_numba():
    code = "import sys, api.app, epiecon.service.components; print('numba' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
