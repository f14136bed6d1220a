"""A sweep's answer says what it found."""

import re
from dataclasses import replace
from random import Random

import pytest

from language.messages import say
from models.catalogue import PROCESSES
from models.contract.process import Outcome
from models.display.tables import rows_of
from models.naming import cells_with_labels, result_with_labels
from models.numerics.progress import no_progress
from models.seir.processes import SEIR
from models.sweep.answers import CAVEATS
from models.sweep.processes import FREITAS, sweep_over
from testbed.reference.figures import compute
from tests.unit.models.answers import assert_short
from tests.unit.models.sweep.test_run import COARSE

SWEEP = PROCESSES["sweep"]
LOCKDOWN = [{"start": 20, "end": 200, "contact_multiplier": 0.2}]


def headline(result):
    return result["summary"]["headline"]


def effects(result, response):
    return {row["input"]: row for row in rows_of(result["tables"]["effects"]) if row["response"] == response}


def test_of_freitas_ranges_only_the_capital_share_moves_the_pulse():
    result = compute("sweep", vary=FREITAS, inputs={"starts": {"max": 12}})
    assert [name for name, row in effects(result, "duration").items() if row["moves"]] == ["capital_share"]
    assert headline(result).startswith("Changing capital_share moves the intensity most")
    assert "saving_rate makes no difference" in result["summary"]["answer"]


def test_a_run_with_no_pulse_is_counted_and_said_first():
    result = compute("sweep", inputs=COARSE, vary={"health_weight": [0.5, 1]})
    start = effects(result, "start")["health_weight"]
    assert (start["moves"], start["runs_without_value"]) == (True, 1)
    assert "no measure that beats doing nothing in 1 of 2 runs" in headline(result)


def test_what_reverses_the_runs_advice_is_said_first():
    vary = {"interventions": [[], LOCKDOWN], "r0": [0.8, 2.5]}
    first = headline(compute("sweep", process="seir", vary=vary, mode="grid"))
    assert "postponed rather than prevented in 1 of 4 runs" in first
    assert "ends unaided in 2 of 4 runs" in first


def test_failed_runs_leave_an_input_untested_rather_than_without_effect():
    rules = [{"contact_multiplier": 0, "on_prevalence": 1e-4 + n * 1e-9, "off_prevalence": 9.9e-5} for n in range(30)]
    inputs = {"initial_exposed": 1e-4, "horizon_days": 3650}
    result = compute("sweep", process="seir", inputs=inputs, vary={"interventions": [[], rules]})
    assert effects(result, "peak_day")["interventions"]["moves"] is None
    assert re.match("Too few values.* no result in 1 of 2 runs", headline(result))


def test_a_lone_value_is_set_against_a_run_of_the_base_inputs():
    result = compute("sweep", process="seir", vary={"recovery_rate": [0.1, 0.2], "incubation_rate": [1]})
    row = effects(result, "peak_day")["incubation_rate"]
    assert (row["input_at_low"], row["input_at_high"], row["high"]) == (1, 0.192, 66)


def test_a_process_needs_no_responses_and_may_name_its_own_caveats():
    sweep = sweep_over({"seir": replace(SEIR, responses={}, caveats={"measure_idle": say("an idle measure")})})
    inputs = {"process": "seir", "inputs": {"interventions": LOCKDOWN}, "vary": {"horizon_days": [10, 900]}}
    first = headline(sweep.run(sweep.parse(inputs)).model_dump())
    assert "moves the peak_infected" in first
    assert "an idle measure in 1 of 2 runs" in first


@pytest.mark.parametrize("seed", range(16))
def test_the_answer_agrees_with_the_runs(seed):
    random = Random(seed)
    vary = {"r0": random.sample([1.3, 2, 3, 5], 2), "incubation_rate": [0.1, 0.5], "population": [1e4, 1e6]}
    inputs = {"recovery_rate": random.uniform(0.08, 0.3), "interventions": random.choice([[], LOCKDOWN])}
    mode = random.choice(["grid", "one_at_a_time"])
    result = compute("sweep", process="seir", inputs=inputs, vary=vary, mode=mode)
    rows, first = rows_of(result["tables"]["runs"]), headline(result)
    pairs = [
        (high["peak_infected"] - low["peak_infected"], name, low["peak_infected"], high["peak_infected"])
        for name in vary
        for low in rows
        for high in rows
        if name in low["varied"] and name in high["varied"]
        if all(low[other] == high[other] for other in vary if other != name)
    ]
    _, name, low, high = max(pairs)
    said = re.match(rf"Changing `?{name}`? moves the peak most, over a range from ([\d.]+)%.*? to ([\d.]+)%", first)
    assert [float(each) / 100 for each in said.groups()] == pytest.approx([low, high], abs=6e-4)
    assert re.search("changing .*`population` makes no difference", result["summary"]["answer"])
    assert ("postponed" in first) == ("postponed" in result["warning_codes"])


def gathered(request, change):
    """A sweep of results that `change` makes from the process's own, as it would find them stored."""
    inputs = SWEEP.inputs.model_validate(request)
    own = compute(inputs.process, **inputs.target.warm_up)
    outcomes = [Outcome(None, "successful", "", change(number, own)) for number in range(len(inputs.runs))]
    return SWEEP.combine(inputs, outcomes, no_progress)


def test_warnings_keep_their_runs_highest_level_and_those_of_earlier_releases_are_cautions():
    def change(number, own):
        stored = {name: value for name, value in own.items() if name != "warning_levels"}
        if number == 0:
            return stored | {"warnings": ["Old."], "warning_codes": ["old"]}
        levels = ["note", "danger" if number == 2 else "note"]
        return stored | {
            "warnings": ["Mild.", f"Run {number}."],
            "warning_codes": ["mild", "grave"],
            "warning_levels": levels,
        }

    result = gathered({"process": "seir", "vary": {"r0": [1, 2, 3]}}, change).model_dump()
    assert result["warning_codes"] == ["grave", "old", "mild"]
    assert result["warning_levels"] == ["danger", "caution", "note"]
    assert result["warnings"][0] == "In 2 of 3 runs, such as r0=3: Run 2."
    assert "grave warnings in 2 of 3 runs" in headline(result)
    assert result["tables"]["runs"]["answer"][0].startswith(result["tables"]["runs"]["headline"][0])


@pytest.mark.parametrize("seed", range(24))
def test_answers_are_short_whatever_the_names_and_warnings(seed):
    random = Random(seed)
    target = PROCESSES[random.choice(["seir", "sir-macro", "pulse-search"])]
    names = [" ".join([f"input{number}"] * random.choice([1, 30])) for number in range(random.choice([1, 3, 30]))]
    values = [" ".join([word] * 40) for word in ("one", "two")][: random.choice([1, 2, 2, 2])]
    mode = random.choice(["grid", "one_at_a_time"]) if len(names) < 5 else "one_at_a_time"
    moved, codes = (
        random.sample(list(target.responses), seed % 3),
        random.sample(list(CAVEATS), random.choice([0, 1, 9])),
    )

    def change(number, own):
        summary = own["summary"] | {name: random.uniform(0, 1e6) for name in moved}
        return own | {"summary": summary, "warnings": codes, "warning_codes": codes, "warning_levels": None}

    assert_short(gathered({"process": target.id, "vary": dict.fromkeys(names, values), "mode": mode}, change))


@pytest.mark.parametrize("inputs", [{}, {"cases": [10 * day**2 for day in range(40)], "first_date": "2021-03-01"}])
def test_the_headline_says_when_the_counts_are_the_bundled_example(inputs):
    result = compute("sweep", process="forecast", inputs=inputs, vary={"weeks": [1, 2]})
    assert headline(result).startswith("Bundled example") == (not inputs)


def for_a_person(**inputs):
    return cells_with_labels(result_with_labels(compute("sweep", **inputs)))


def test_a_person_reads_labels_and_percentages():
    result = for_a_person(process="seir", vary={"initial_recovered": [0, 0.8], "r0": [2, 2.1], "population": [10, 20]})
    answer = result["summary"]["answer"]
    assert re.findall(r"\(at (.*?)\)", answer) == ["80%", "0%"]
    assert re.findall("“(.*?)”", answer)[1:] == ["People infected per case (R0)", "Population"]
    row = rows_of(result["tables"]["effects"])[0]
    assert (row["input_at_low"], row["input_at_high"]) == ("80%", "0%")
    assert f"to {row['high']} (at 0%)" in answer


@pytest.mark.parametrize(
    ("process", "vary"),
    [
        ("seir", {"interventions": [[], LOCKDOWN], "start_date": [None, "2020-03-01"]}),
        ("sir-macro", {"region": ["br-sp", "br-ce"], "vaccine_ends_containment": [True, False]}),
        ("outbreak", {"caution": [None, {}], "vaccine": [{"uptake": 0.8}], "place": ["ng", "br"]}),
    ],
)
def test_no_kind_of_value_reaches_a_person_as_code(process, vary):
    result = for_a_person(process=process, vary=vary, mode="grid")
    cells = [cell for column in result["tables"]["effects"].values() for cell in column if isinstance(cell, str)]
    texts = [result["summary"]["answer"], *result["warnings"], *(each["name"] for each in result["scenarios"]), *cells]
    code = re.compile(r'[_`="{\[]|: ,|\b(?:True|False|None|true|false|null|br|ng|Running total|uptake: 0)\b')
    assert [text for text in texts if code.search(text)] == []
