"""The age-structured model, against plain methods."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models.data.diseases import DISEASES
from models.outbreak.inputs import Situation
from models.outbreak.model import equations as eq
from models.outbreak.model.system import Model
from testbed.plain.outbreak import Plain
from tests.unit.models.outbreak.cases import situations


def model_of(**inputs):
    model = Model.of(Situation.model_validate(inputs))
    return model, np.random.default_rng(0).random((model.inputs.periods, 3)) * [1, 0.6, 0.8]


@pytest.mark.parametrize(
    "inputs",
    [
        {"weeks": 30},
        {"place": "br-rr", "disease": "flu-1957", "vaccine": {"start_week": -5}},
        {
            "place": "ng",
            "weeks": 20,
            "caution": {"most": 0.7, "half_deaths": 2},
            "vaccine": {"start_week": 10},
            "variant": {"week": 18, "transmission": 1.4, "escape": 0.5, "severity": 1.3},
        },
    ],
)
def test_the_loss_agrees_with_the_printed_equations(inputs):
    model, measures = model_of(**inputs)
    assert model.totals(measures, model.run(measures)).loss == pytest.approx(
        Plain(model.inputs).loss(measures), rel=1e-9
    )


@pytest.mark.parametrize("disease", DISEASES)
def test_attack_rates_solve_the_final_size_equation(disease):
    model, measures = model_of(disease=disease, imports=0, infected=1)
    attack = 1 - model.run(0 * measures)[-1, eq.S : eq.V] / model.shares
    pressure = model.beta * model.inputs.infectious_days * model.mixing(np.zeros(3)) @ (model.shares * attack)
    assert attack == pytest.approx(1 - np.exp(-pressure), abs=2e-4)


@settings(max_examples=15)
@given(
    situations,
    st.sampled_from([None, {}]),
    st.sampled_from([None, {"week": 6, "escape": 0.5, "severity": 1.3}]),
    st.sampled_from([None, 0.25]),  # a stage so short that a day takes several steps
    st.booleans(),
)
def test_the_gradient_agrees_with_finite_differences(inputs, caution, variant, brief, rough):
    model, measures = model_of(**inputs, caution=caution, variant=variant, latent_days=brief)
    model = model.roughly() if rough else model
    random = np.random.default_rng(1)
    prices, nudge = random.random(len(model.run(measures))), 1e-6 * random.normal(size=measures.shape)

    def loss(measures):
        totals = model.totals(measures, path := model.run(measures))
        return (
            totals.learning_lost + 2 * totals.output_lost + 3 * totals.life_years_lost + prices @ path[:, eq.PATIENTS]
        )

    slope = (model.run_for_gradient(measures)[1](3, 2, prices) * nudge).sum()
    assert slope == pytest.approx((loss(measures + nudge) - loss(measures - nudge)) / 2, rel=1e-4, abs=1e-13)


@settings(max_examples=25)
@given(situations, st.sampled_from([None, {}]), st.sampled_from([None, {"week": 6, "escape": 0.5}]))
def test_the_rough_model_loses_about_as_much_as_the_exact_one(inputs, caution, variant):
    model, measures = model_of(**inputs, caution=caution, variant=variant)
    exact, rough = (each.totals(measures, each.run(measures)).loss for each in (model, model.roughly()))
    assert rough == pytest.approx(exact, rel=0.03)


@given(situations, st.floats(0, 30), st.floats(0.25, 20), st.floats(0.25, 20))
def test_people_are_conserved_and_nothing_is_negative(inputs, r0, latent, infectious):
    model, measures = model_of(**inputs, r0=r0, latent_days=latent, infectious_days=infectious)
    path = model.run(measures)
    assert np.abs(path[:, : eq.CARE].reshape(-1, 5, 5).sum(axis=1) - model.shares).max() < 1e-12
    assert path.min() > -1e-9
