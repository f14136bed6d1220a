"""The forecast's figures, R, and the method's record."""

from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.catalogue import PROCESSES
from models.display.tables import rows_of
from models.forecast.model.method import QUANTILES
from models.forecast.model.scores import flat_forecast, wis
from testbed import backtest
from testbed.reference.figures import compute
from testbed.reference.forecast import SCHOOL
from tests.unit.models.forecast.cases import DAYS, FIRST, STEADY, forecast, quantiles, wave


def test_the_default_is_brazil_in_the_hubverses_format():
    result = compute("forecast")
    rows = rows_of(result["tables"]["forecast"])
    assert len(rows) == 2 * 4 * 23
    assert rows[23] | {"value": 0} == {
        "reference_date": "2020-04-18",
        "location": "Brazil",
        "target": "cases",
        "horizon": 2,
        "target_end_date": "2020-05-02",
        "output_type": "quantile",
        "output_type_id": 0.01,
        "value": 0,
    }


def test_the_summarys_interval_of_r_is_wider_than_coris_for_large_noisy_counts():
    noisy = wave(level=1e5) * np.random.default_rng(1).lognormal(0, 0.3, len(DAYS))
    result = forecast(noisy)
    summary, table = result["summary"], result["tables"]["reproduction"]
    assert summary["r"] == pytest.approx(table["mean"][-1])
    assert summary["r_low"] < 1 < summary["r_high"]
    assert not table["low"][-1] < 1 < table["high"][-1]


def test_the_windows_of_r_are_dated_by_their_last_day():
    dates = compute("forecast", **SCHOOL)["tables"]["reproduction"]["date"]
    assert (dates[0], dates[-1]) == ("2009-05-04", "2009-05-28")


def test_weekly_totals_are_enough():
    totals = np.where(DAYS % 7 == 5, STEADY.cumsum(), None).tolist()
    result = compute("forecast", first_date=str(FIRST), cases=totals)
    assert quantiles(result)[:, 11] == pytest.approx(quantiles(forecast(STEADY))[:, 11], rel=0.1)
    assert result["warning_codes"] == ["counts_interpolated"]
    assert compute("forecast", first_date=str(FIRST), cases=totals[-16:])["summary"]["cases"] > 6000


def test_a_week_that_has_begun_keeps_what_it_has():
    friday = forecast(STEADY[:-2])
    low, high = quantiles(friday)[0, [1, 21]]
    assert STEADY[-8:-2].sum() < low < STEADY[-8:-1].sum() < high < 1.15 * low
    assert friday["summary"]["week_ending"] == "2021-05-29", "the answer speaks of a week that lies ahead"


def test_deaths_follow_the_cases_before_them():
    deaths, surge = wave(level=30), wave() * np.exp(0.05 * (DAYS - 125).clip(0))
    assert (
        quantiles(forecast(surge, deaths), "deaths")[2, 11] > 1.3 * quantiles(forecast(wave(), deaths), "deaths")[2, 11]
    )


def test_a_surge_of_cases_invents_no_deaths_where_there_are_none():
    values = quantiles(forecast(wave(level=3) * np.exp(0.15 * (DAYS - 120).clip(0)), np.zeros(len(DAYS))), "deaths")
    assert (values[:, 1].max(), values[0, 11]) == (0, 0)


@pytest.mark.parametrize("cases", [None, np.zeros(len(DAYS))])
def test_deaths_are_forecast_without_cases(cases):
    result = forecast(cases, wave(0.1, 50))
    assert quantiles(result, "deaths")[0, 11] == pytest.approx(360, rel=0.15)
    assert "reported deaths are" in result["summary"]["headline"]
    assert "deaths_only" in result["warning_codes"]


@pytest.mark.parametrize("level", [0, 0.1, 0.6])
def test_counts_near_zero_claim_no_trend(level):
    result = forecast(wave(level=level))
    assert result["summary"]["trend"] == "too_few"
    assert quantiles(result)[:, 11].max() <= 1 + 14 * level
    assert level or result["summary"]["r"] is None


def test_falling_cases_are_never_expected_to_be_higher_without_a_reason():
    noisy = wave(-0.1) * np.random.default_rng(3).lognormal(0, 0.4, len(DAYS))
    summaries = [forecast(noisy[:days])["summary"] for days in range(60, 140)]
    falling = [each for each in summaries if "halving" in each["headline"] and "already" not in each["answer"]]
    assert falling
    assert all(each["cases"] <= each["recent_cases"] for each in falling)


def test_skill_scores_the_forecasts_that_were_possible_then():
    new = wave(0.15)
    row = rows_of(forecast(new)["tables"]["skill"])[1]
    weekly = new[6:-1].reshape(-1, 7).sum(axis=1)[1:]
    past = np.array([quantiles(forecast(new[: 21 + 7 * week]))[1] for week in range(len(weekly) - 2)])
    assert (row["horizon"], row["forecasts"]) == (2, len(past))
    assert row["relative_wis"] == pytest.approx(
        wis(past, weekly[2:]).sum() / wis(flat_forecast(weekly, 2)[:-2, 1], weekly[2:]).sum()
    )
    assert row["coverage_50"] == np.mean((past[:, 6] <= weekly[2:]) & (weekly[2:] <= past[:, 16]))


def test_wis_of_a_point_is_its_absolute_error():
    assert wis(np.full(len(QUANTILES), 10.0), np.array(14.0)) == pytest.approx(4)


days_of_counts = st.lists(
    st.one_of(st.none(), st.just(0), st.integers(0, 30), st.integers(-50, 10**7)), min_size=30, max_size=120
)


def totals_of(new):
    totals = np.cumsum([abs(each or 0) if at % 31 else each or 0 for at, each in enumerate(new)]).clip(0).tolist()
    return [
        None if each is None and at not in (0, 20) else total
        for at, (each, total) in enumerate(zip(new, totals, strict=True))
    ]


@given(days_of_counts, days_of_counts, st.integers(1, 8), st.one_of(st.none(), st.floats(1, 1e7)), st.integers(21, 29))
def test_any_counts_give_ordered_quantiles_that_ignore_later_days(cases, deaths, weeks, population, cut):
    size = min(len(cases), len(deaths))
    counts = {"cases": totals_of(cases[:size]), "deaths": totals_of(deaths[:size])}
    shared = {"first_date": str(FIRST), "weeks": weeks, "population": population}
    whole = compute("forecast", **counts, **shared)
    for target in set(whole["tables"]["forecast"]["target"]):
        values = quantiles(whole, target)
        assert values.shape == (weeks, 23)
        assert (np.diff(values) >= 0).all()
        assert 0 <= values.min() <= values.max() <= (population or np.inf)
    PROCESSES["forecast"].draw(whole)
    early = compute("forecast", **counts, **shared, last_date=str(FIRST + timedelta(cut)))
    short = compute("forecast", **{name: each[: cut + 1] for name, each in counts.items()}, **shared)
    assert early | {"provenance": None} == short | {"provenance": None}


@pytest.mark.skipif(not backtest.FOLDER.exists(), reason="Needs BACKTEST_FOLDER")
def test_it_beats_the_flat_forecast_on_a_sample_of_the_hubs_rounds():
    trials = [each for each in backtest.hub_trials() if each.place not in backtest.TUNING_PLACES][::17]
    results = [compute("forecast", **each.inputs) for each in trials]
    found = np.array([[quantiles(each, target) for target in backtest.MEASURES] for each in results])
    scores = backtest.summarise(
        found, *(np.array([getattr(each, name) for each in trials]) for name in ("observed", "baseline"))
    )
    assert (scores[:2] < 0.85).all()
    assert (scores[3] > 0.88).all()
