"""The best plan, its limits, and the plans beside it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize

from models.catalogue import PROCESSES
from models.contract.results import ModelError
from models.display.tables import rows_of
from models.outbreak.inputs import PlanInputs
from models.outbreak.model import equations as eq
from models.outbreak.model import planner as module
from models.outbreak.model.mixing import MEASURES
from models.outbreak.model.planner import Planner
from models.outbreak.model.start import start_of
from testbed.reference.figures import compute
from testbed.reference.outbreak import AMAZONAS, AMAZONAS_LOSS
from tests.unit.models.outbreak.cases import SHORT, VACCINE, levels, situations


def planner_of(**inputs):
    start = start_of(inputs := PlanInputs.model_validate(inputs))
    return Planner(inputs, start.model, start.now)


def measures_of(result):
    return np.array([result["tables"]["measures"][name] for name in MEASURES]).T


def test_it_finds_the_better_of_two_optima_and_warns_that_the_first_step_is_fragile():
    result = compute("plan", **AMAZONAS)
    assert result["summary"]["loss"] < 0.995 * AMAZONAS_LOSS
    assert "fragile_first_step" in result["warning_codes"]


@settings(max_examples=12)
@given(situations, levels, st.sampled_from([0, 0.5, 3, 20]))
def test_a_plan_beats_none_as_now_and_any_constant_measures(inputs, now, value):
    planner = planner_of(**inputs, measures_now=now, life_year_value=value)
    best, upper = planner.solve().totals.loss, planner.limits.upper
    steady = minimize(
        lambda x: planner.judge(upper * x).totals.loss, [0.5] * 3, method="Powell", bounds=[(0, 1)] * 3
    ).fun
    others = [planner.judge(0 * upper + each).totals.loss for each in (0, list(now.values()))]
    assert best <= min(steady, *others) * (1 + 1e-6)


def test_the_frontier_trades_life_years_for_output_and_marks_the_plan():
    result = compute("plan", **SHORT, life_year_value=2)
    table = result["tables"]["frontier"]
    assert (np.diff(table["life_years_lost"]) < 0).all()
    assert (np.diff(table["output_lost"]) > 0).all()
    (chosen,) = (row for row in rows_of(table) if row["chosen"])
    assert (chosen["life_year_value"], chosen["deaths"]) == (2, result["summary"]["deaths"])
    assert table["deaths"][-2] == pytest.approx(
        compute("plan", **SHORT, life_year_value=10)["summary"]["deaths"], rel=0.01
    )


def test_the_sensitivity_is_that_of_planning_afresh():
    rows = {row["case"]: row for row in rows_of(compute("plan", **VACCINE)["tables"]["sensitivity"])}
    for case, inputs in (
        ("R0 15% higher", VACCINE | {"r0": 2.87 * 1.15}),
        ("vaccine 8 weeks late", {"vaccine": {"start_week": 34}}),
    ):
        assert [rows[case][name] for name in MEASURES] == pytest.approx(
            planner_of(**inputs).solve().measures[0], abs=0.01
        )
        assert rows[case]["deaths_if_kept"] > rows[case]["deaths"]


def test_every_limit_holds_at_once():
    limits = {"max_icu_patients": 4000, "max_measures": {"school": 0}, "max_change": 0.3, "max_output_loss": 0.09}
    result = compute("plan", **SHORT, **limits, measures_now={"work": 0.1, "community": 0.5})
    summary, measures = result["summary"], measures_of(result)
    assert (summary["feasible"], summary["peak_icu"] <= 4000, summary["output_lost"] <= 0.09) == (True,) * 3
    assert not measures[:, 0].any()
    assert np.abs(np.diff(measures, axis=0, prepend=[[0, 0.1, 0.5]])).max() <= 0.3 + 1e-12


@pytest.mark.parametrize("limit", [{"max_icu_patients": 2000}, {"max_output_loss": 0.02}], ids=str)
def test_a_limited_plan_is_as_good_as_slsqps(limit):
    planner = planner_of(**SHORT, **limit)
    model, upper, plan = planner.model, planner.limits.upper, planner.solve()

    def room(x):
        totals = model.totals(x := x.reshape(-1, 3), path := model.run(x))
        patients = path[::4, eq.PATIENTS] * model.inputs.people / limit.get("max_icu_patients", np.inf)
        return 1 - np.append(patients, totals.output_lost / limit.get("max_output_loss", np.inf))

    def loss(x):
        return planner.judge(x.reshape(-1, 3)).totals.loss

    # Where SLSQP stops depends on its start, and even on the processor's rounding.
    problem = {"bounds": [(0, most) for most in upper.ravel()], "constraints": {"type": "ineq", "fun": room}}
    ends = [minimize(loss, upper.ravel() * share, method="SLSQP", **problem).x for share in (0.3, 0.5, 0.7)]
    assert plan.excess == 0
    assert plan.totals.loss == pytest.approx(min(loss(x) for x in ends if room(x).min() > -1e-4), rel=0.005)
    assert plan.totals.loss > planner_of(**SHORT).solve().totals.loss * 1.005


def test_limits_that_cannot_be_met_give_the_nearest_plan_and_say_so_first():
    result = compute("plan", **SHORT, max_icu_patients=500, max_output_loss=0.02)
    summary = result["summary"]
    assert (summary["feasible"], result["warning_codes"][0]) == (False, "constraints_unmet")
    assert ": no plan meets your limits" in summary["headline"]
    assert summary["peak_icu"] / 500 == pytest.approx(summary["output_lost"] / 0.02, rel=0.02)
    assert set(result["tables"]["frontier"]["deaths"]) == {summary["deaths"]}


def test_patients_who_are_bound_to_come_excuse_no_later_breach():
    planner = planner_of(weeks=40, hold_weeks=8, vaccine={"start_week": 4}, infected=1e6, max_icu_patients=3000)
    patients = planner.model.run(planner.solve().measures)[:, eq.PATIENTS] * planner.model.inputs.people
    assert patients[:60].max() > 3000 >= patients[100:].max()


def test_a_solver_that_does_not_converge_fails_the_job(monkeypatch):
    monkeypatch.setattr(module, "MAX_ITERATIONS", 3)
    with pytest.raises(ModelError, match="did not converge"):
        PROCESSES["plan"].run(PlanInputs())


@given(st.lists(st.floats(-1, 1), min_size=3, max_size=8), st.floats(0.1, 10), st.floats(0.01, 5))
def test_the_slack_is_the_one_with_the_least_penalty(excess, stiffness, price):
    excess, multipliers = np.array(excess), np.linspace(0, 0.5, len(excess))

    def penalty_with(slack):
        eased = excess + np.append(np.full(len(excess) - 1, module.MARGIN - slack), 0)
        return price * slack + (np.maximum(multipliers + stiffness * eased, 0) ** 2).sum() / (2 * stiffness)

    value, _, slack = module.Penalty(multipliers, stiffness, price, slice(len(excess) - 1)).of(excess)
    assert slack >= 0
    assert value == pytest.approx(penalty_with(slack))
    assert value <= min(map(penalty_with, np.linspace(0, 7, 200))) + 1e-12


def test_the_nearest_plan_does_not_buy_the_last_hair_of_an_excess():
    summary = compute("plan", max_icu_patients=3000)["summary"]
    assert not summary["feasible"]
    assert summary["peak_icu"] < 1.01 * 8667  # what d3e1554 reached, at a loss of 0.3502
    assert summary["loss"] < 0.347
