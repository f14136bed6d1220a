"""A search that rules pulses out reports exactly what one that simulates them all does."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from models.numerics.progress import no_progress
from models.pulse.inputs.epidemic import Study
from models.pulse.inputs.pulses import SearchInputs
from models.pulse.inputs.robust import RobustInputs
from models.pulse.model import ranking
from models.pulse.model.bounds import CoarseRun
from models.pulse.model.equations import CASES, PEAK
from models.pulse.model.grid import Grid
from models.pulse.model.integrator import Integrator
from models.pulse.model.screening import Judged, choose_best, judge, screen
from models.pulse.model.tree import PulseTree
from models.pulse.run.pulse_search import tabulate
from models.pulse.run.results import describe_choice, tabulate_pulses
from testbed.plain import pulse as plain
from testbed.reference.figures import compute

GRID = {"starts": {"min": 0, "max": 39, "step": 3}, "durations": {"max": 30, "step": 2}, "intensities": {"step": 0.1}}
LIMITS = st.sampled_from(["max_peak", "max_output_loss", "max_icu_demand"])


def either(*usual, among):
    """Round values make ties."""
    return st.sampled_from(usual) | among


studies = st.fixed_dictionaries(
    {
        "transmission_rate": either(2.0, 0.55, 0.4, among=st.floats(0.2, 0.9) | st.floats(0.2, 4)),
        "horizon_days": st.integers(10, 120),
        "burden": st.sampled_from(["infected", "deaths", "peak"]),
    },
    optional={
        "recovery_rate": st.floats(0, 1),
        "death_rate": st.floats(0, 0.3),
        "icu_share": st.floats(0, 0.3),
        "icu_beds_per_100k": st.floats(0, 500),
        "excess_lethality": st.floats(1, 2),
        "waning_rate": st.floats(0, 0.1),
        "growth_rate": st.floats(0, 0.2),
        "natural_death_rate": st.floats(0, 0.09),
        "initial_infected": either(0.0, 1e-12, among=st.floats(1e-7, 0.3)),
        "initial_recovered": st.floats(0, 0.6),
        "work_stopped": either(0.0, among=st.floats(0, 1)),
        "capital_share": st.floats(0, 0.9),
        "health_weight": either(0.0, 1000.0, among=st.floats(0, 5)),
        "relative_to": st.just("policy"),
        "exposure": st.sampled_from(["instant", "instant", "flow"]),
        "aftermath": st.sampled_from([False, False, True]),
        "intensities": st.just({"min": 0.2, "max": 1, "step": 0.2}),
        "durations": st.just({"min": 0, "max": 20}),
    },
)


def in_full(inputs):
    (simulation := PulseTree(inputs)).run()
    return Judged.of(simulation)


def reported(inputs, judged):
    choice = choose_best(inputs, judged)
    return choice[:3], tabulate(inputs, judged, choice)


@settings(max_examples=150)
@given(studies, st.dictionaries(LIMITS, st.floats(0, 1), max_size=2))
def test_screening_changes_nothing_even_with_a_limit_that_some_pulse_meets_to_the_last_bit(study, quantiles):
    full = in_full(SearchInputs.model_validate(GRID | study))
    icu_demand = study.get("icu_share", 0.05) * full.peak
    outcomes = {"max_peak": full.peak, "max_output_loss": -full.scores.output_change, "max_icu_demand": icu_demand}
    edges = {name: np.quantile(outcomes[name], at, method="lower").clip(0, 1) for name, at in quantiles.items()}
    inputs = SearchInputs.model_validate(GRID | study | edges)
    screened, full = judge(inputs, no_progress), in_full(inputs)
    assert reported(inputs, screened) == reported(inputs, full)
    assert (screened.scores.output_change >= full.scores.output_change - 1e-12).all()
    assert (screened.peak <= full.peak + 1e-12).all()


@pytest.mark.parametrize("study", [{}, {"transmission_rate": 0.55}, {"waning_rate": 0.01, "max_peak": 0.2}], ids=str)
def test_on_the_whole_grid_many_pulses_are_ruled_out_and_nothing_changes(study):
    screen(simulation := PulseTree(inputs := SearchInputs(**study)), no_progress)
    assert simulation.exact.mean() < 0.75
    assert reported(inputs, Judged.of(simulation)) == reported(inputs, in_full(inputs))


def test_progress_rises_from_the_first_round_to_the_last():
    shares = []
    screen(PulseTree(SearchInputs.model_validate(GRID)), lambda share, _: shares.append(share))
    assert 0 < shares[0] < shares[-1] == pytest.approx(1)
    assert shares == sorted(shares)


@settings(max_examples=100)
@given(studies, st.floats(0.05, 1.3), st.integers(1, 1000))
def test_a_run_in_long_steps_overshoots_by_a_tenth_of_its_margin_at_most(study, rate, days):
    inputs = Study.model_validate(
        {name: study[name] for name in study.keys() & Study.model_fields.keys()}
        | {"transmission_rate": rate, "burden": "peak", "horizon_days": days + 60}
    )
    assume((coarse := CoarseRun(inputs)).applies)
    system = Integrator(inputs)
    system.advance_freely(exact := system.start(60), np.arange(60))
    rough, tails = exact.copy(), np.linspace(days, 1, 60).astype(int)
    system.advance_freely(exact, tails)
    coarse.integrator.advance_freely(rough, tails)
    assert (rough[[CASES, PEAK]] <= exact[[CASES, PEAK]] * (1 + coarse.margin(tails) / 10)).all()


def test_the_numpy_engine_rules_nothing_out():
    inputs = SearchInputs.model_validate(GRID | {"engine": "numpy", "horizon_days": 40})
    exact = plain.objectives(plain.brute_force(inputs), inputs)
    assert judge(inputs, no_progress).scores.objective == pytest.approx(exact, rel=1e-14, abs=1e-9)


@settings(max_examples=30)
@given(
    studies,
    st.dictionaries(LIMITS, either(0.0, 0.01, 0.1, among=st.floats(0, 0.5)), max_size=2),
    st.sampled_from(["mean", "worst_regret"]),
    st.floats(0.01, 0.9),
    st.sampled_from([3, 3, 20]),
)
def test_the_robust_search_reports_what_simulating_everything_gives(study, limits, criterion, spread, samples):
    samples = 3 if study.get("aftermath") else samples  # which can cost ten times as much
    rate = study["transmission_rate"]
    uncertain = {"transmission_rate": {"min": (1 - spread) * rate, "max": (1 + spread) * rate}}
    request = GRID | study | limits | {"samples": samples, "criterion": criterion, "uncertain": uncertain}
    inputs, result = RobustInputs.model_validate(request), compute("robust-pulse-search", **request)
    tables, grid = result["tables"], Grid.of(inputs)
    draws = [in_full(inputs.varied({"transmission_rate": each})) for each in tables["draws"]["transmission_rate"]]
    objectives = np.array([np.append(each.scores.objective, 0) for each in draws])
    excess = np.array([np.append(each.violation, each.idle_violation) for each in draws])
    best = objectives.min(axis=1, where=excess == excess.min(axis=1, keepdims=True), initial=np.inf)
    merit = objectives.mean(axis=0) if criterion == "mean" else (objectives - best[:, None]).max(axis=0, initial=0)
    worst = excess.max(axis=0)
    choice = ranking.choose(grid, inputs.horizon_days, (merit[:-1], merit[-1]), (worst[:-1], worst[-1]))
    assert tables["draws"]["best_objective"] == pytest.approx(best, rel=1e-14, abs=1e-12)
    expected = tabulate_pulses(grid, choice.runners, {criterion: merit})
    assert tables["best"] == {name: pytest.approx(values, rel=1e-14, abs=1e-12) for name, values in expected.items()}
    assert describe_choice(choice, inputs).items() <= result["summary"].items()
