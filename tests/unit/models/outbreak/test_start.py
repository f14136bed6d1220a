"""The start from counts: it recovers a hidden epidemic, and says when the counts and the inputs disagree."""

from dataclasses import replace
from typing import Any

import numpy as np
import pytest

from models.catalogue import PROCESSES
from models.contract.datasets import Dataset
from models.outbreak.findings import check_start
from models.outbreak.inputs import Situation
from models.outbreak.labels import DOUBTS
from models.outbreak.model import equations as eq
from models.outbreak.model.past import occupancy
from models.outbreak.model.start import Start, start_of
from models.outbreak.warnings import warn_of_start
from testbed import backtest
from testbed.harness.counts import counts_of
from testbed.hidden import Hidden
from tests.unit.models.outbreak.cases import NOW, steady

HELD = np.tile(NOW, (13, 1))


def start(**inputs: Any) -> Start:
    return start_of(Situation.model_validate(inputs))


def codes(found: Start) -> set[str]:
    inputs = found.model.inputs
    return {each.code for each in warn_of_start(inputs, check_start(inputs, inputs.observed, found.estimate))}


@pytest.mark.parametrize("told", [{}, {"vaccine": {"start_week": 4}}, {"waning_rate": 0.005}, {"place": "br-ba"}])
def test_it_recovers_a_hidden_epidemic(told: dict[str, Any]) -> None:
    hidden, day = Hidden(told, transmission=0.9), 112
    begun = {"vaccine": {"start_week": 4 - day / 7}} if "vaccine" in told else {}
    found = start(**told | begun, observed=hidden.observed(HELD, day), measures_now=NOW)
    truth, ours = hidden.model.run(HELD)[day:], found.model.run(HELD)
    assert found.first_date == hidden.date_of(day)
    assert not codes(found) & DOUBTS.keys()
    assert found.model.beta == pytest.approx(hidden.model.beta, rel=0.08)
    for part in (slice(eq.V, eq.E), slice(eq.E, eq.R), slice(eq.R, eq.CARE), eq.PATIENTS):
        assert ours[0, part].sum() == pytest.approx(truth[0, part].sum(), rel=0.25)
    assert ours[28, eq.DEATHS] == pytest.approx(truth[28, eq.DEATHS] - truth[0, eq.DEATHS], rel=0.25)
    assert ours[1, eq.V : eq.E].sum() == pytest.approx(truth[1, eq.V : eq.E].sum(), rel=0.03)


def test_a_first_wave_is_not_expected_to_ease_by_itself() -> None:
    hidden = Hidden(unnoticed=42)
    found = start(observed=hidden.observed(0 * HELD, 0))
    assert found.model.r0 == pytest.approx(hidden.model.r0, rel=0.1)
    assert "forecast_differs" in codes(found)


def test_a_chain_of_stages_holds_each_person_for_its_means() -> None:
    assert occupancy((4.0, 0.5, 0.1), 400).sum(axis=0) == pytest.approx([0.25, 2, 10])


@pytest.mark.parametrize("deaths", [50, None])
def test_todays_patients_are_taken_as_given_and_last(deaths: int | None) -> None:
    found = start(observed=steady(5000, deaths) | {"icu_patients": 2500})
    patients = found.model.run(0 * HELD)[:, eq.PATIENTS] * found.model.inputs.people
    assert patients[0] == pytest.approx(2500)
    assert patients[14] == pytest.approx(2500, rel=0.15)
    assert "scale_guessed" not in codes(found)


def test_a_disease_that_is_too_deadly_still_gives_the_deaths_that_are_seen() -> None:
    model = start(observed=steady(20000, 10)).model
    assert model.run(0 * HELD)[28, eq.DEATHS] * model.inputs.people == pytest.approx(280, rel=0.2)


@pytest.mark.parametrize(("region", "matches"), [("SP", True), ("sao paulo", True), (None, True), ("Ceará", False)])
def test_a_dataset_is_pinned_and_its_region_checked(region: str | None, matches: bool) -> None:
    counts = steady(5000, 50)
    series = counts | {"date": (np.datetime64("2020-03-01") + np.arange(100)).astype(str).tolist()}
    process, dataset = PROCESSES["plan"], Dataset("mine", 3, counts_of(series), [], region)
    stored = process.parse({"observed": {"dataset": "mine"}}, lambda *_: dataset).model_dump(mode="json")
    again = process.parse(stored, lambda *_: dataset)
    assert again.model_dump(mode="json") == stored
    assert stored["observed"]["dataset_version"] == 3
    assert isinstance(again, Situation)
    assert ("region_not_place" not in codes(start_of(again))) == matches


@pytest.mark.parametrize("seed", range(40))
def test_any_counts_give_a_state_that_conserves_people(seed: int) -> None:
    random = np.random.default_rng(seed)
    days = np.arange(random.choice([15, 40, 300]))
    shape = [np.exp(np.minimum(0.2 * days, 6)), np.exp(-0.2 * days), days < 10, days % 7 == 0][seed % 4]
    cases = random.poisson(10 ** random.uniform(-2, 6) * shape)
    counts = {
        "cases": cases.cumsum().tolist(),
        "deaths": random.binomial(cases, random.random() ** 4).cumsum().tolist(),
    }
    extras = [{}, {"population": 100}, {"r0": 0}, {"fatality": [0] * 5}, {"vaccine": {"start_week": -50, "uptake": 1}}]
    model = start(observed=counts | {"first_date": "2020-03-01"}, **extras[seed % 5]).model
    assert model.first[: eq.CARE].reshape(5, eq.AGES).sum(axis=0) == pytest.approx(model.shares)
    assert -1e-9 < model.run(HELD).min() <= model.first.max() <= 1


def test_a_late_vaccine_does_not_repeat_past_doses() -> None:
    model = start(observed=steady(5000, 50), vaccine={"start_week": -10}).model
    assert model.calendar.vaccinated[0].max() < 0.05
    assert not replace(model, vaccine_delay=4).calendar.vaccinated[:28].any()


@pytest.mark.skipif(not backtest.FOLDER.exists(), reason="needs BACKTEST_FOLDER")
def test_real_deaths_are_foreseen_better_than_by_a_flat_guess() -> None:
    name, errors = "brazil-states.csv.gz", []
    final = backtest.series_of(name)
    for trial in list(backtest.own_trials(name))[::19]:
        model = start(place=f"br-{trial.place.lower()}", observed=trial.inputs).model
        guesses = model.run(0 * HELD)[28, eq.DEATHS] * model.inputs.people, 4 * max(trial.new[1, -7:].sum(), 0)
        errors.append(np.log1p(guesses) - np.log1p(final[trial.place][1][1, trial.new.shape[1] :][:28].sum()))
    ours, flat = np.abs(errors).mean(axis=0)
    assert ours < flat
