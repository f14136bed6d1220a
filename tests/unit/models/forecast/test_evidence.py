"""Every way from a dataset to its prospects, on made-up counts whose truth is known."""

from datetime import date

import numpy as np
import pytest

from models.contract.counts import Counts, Location, Nature, Rows, date_of, day_of
from models.forecast.model.evidence import Evidence
from models.forecast.model.history import history_of, windows
from models.forecast.model.method import predict
from models.forecast.model.scores import MEDIAN
from testbed.harness.counts import counts_of

pytestmark = pytest.mark.filterwarnings("error")
END = day_of(date(2025, 3, 1))  # a Saturday
SHARES = [0.3, 0.6, 0.85, 0.95]


def dataset(values, step=1, end=END, kind="new", signal="cases", interval=None, **nature):
    """From values [place, day or week]. The first place is the whole."""
    values = np.atleast_2d(values).astype(float)
    days = end - step * np.arange(values.shape[1])[::-1]
    dated = np.tile(days, len(values))
    rows = Rows(np.repeat(np.arange(len(values)), len(days)), dated, dated, values.ravel())
    interval = interval or {1: "daily", 7: "weekly"}.get(step, "irregular")
    return packed(rows, Nature(kind, interval, int(days[0]), end, **nature), signal)


def packed(rows, nature, signal="cases"):
    places = [Location(f"p{at}", (), 0 if at else None) for at in range(rows.places.max() + 1)]
    return Counts.pack(places, {signal: nature}, lambda _, some: rows.where(np.isin(rows.places, some)))


def drawn(size, step=1, growth=0.1, last=7000, places=1, seed=0):
    """Counts that grow at a weekly rate, to `last` a week."""
    means = last * step / 7 * np.exp(-growth * step / 7 * np.arange(size)[::-1])
    return np.random.default_rng(seed).poisson(means, (places, size)).astype(float)


def late(values, days_old, shares=SHARES):
    """As known when each is so many days old."""
    return (values * np.interp(days_old / 7, range(len(shares) + 1), [*shares, 1])).round()


def ask(counts, places=(0,), **options):
    weeks, found = Evidence(counts, next(iter(counts.signals)), **options).foresee(places, 4)
    assert not np.isinf(found.quantiles).any()
    assert not (np.diff(found.quantiles) < 0).any()
    assert not (found.quantiles < 0).any()
    return weeks, found


def medians(found):
    return found.quantiles[0, -1, :, MEDIAN]


def assert_same(ours, theirs):
    for one, other in zip(ours, theirs, strict=True):
        np.testing.assert_array_equal(one, other)


@pytest.mark.parametrize("kind", ["new", "cumulative"])
@pytest.mark.parametrize("step", [1, 3, 7])
@pytest.mark.parametrize(("growth", "trend"), [(0.15, "rising"), (-0.15, "falling")])
def test_complete_counts_keep_their_trend_however_they_are_laid_out(kind, step, growth, trend):
    new = drawn(140 // step, step, growth)
    weeks, found = ask(dataset(new if kind == "new" else new.cumsum(axis=1), step, kind=kind))
    assert (found.delay, found.trends) == ("none", [trend])
    assert weeks.counts[0, -1] == pytest.approx(7000, rel=0.1)
    assert (found.quantiles[0, -1, 3] == weeks.counts[0, -1].round()).all()
    assert 0.3 < np.log(medians(found)[4] / medians(found)[3]) / growth < 1.3


@pytest.mark.parametrize("days", [15, 16, 21, 30, 200])
@pytest.mark.parametrize("weekday", [0, 3, 6])
def test_exactly_500_a_day_has_no_trend(days, weekday):
    found = ask(dataset(np.full(days, 500), end=END + weekday))[1]
    assert (found.trends, found.probability_rising[0]) == (["unclear"], 0.5)
    assert medians(found)[4:] == pytest.approx(3500, rel=0.01)


@pytest.mark.parametrize(("size", "step"), [(15, 1), (21, 1), (3, 7)])
def test_three_weeks_are_enough(size, step):
    found = ask(dataset(drawn(size, step, 0.5), step, END + 3))[1]
    assert found.trends == ["rising"]
    assert np.isfinite(found.quantiles[0, -1, 3:]).all()


@pytest.mark.parametrize("step", [1, 7])
@pytest.mark.parametrize("kind", ["new", "cumulative", "level"])
def test_zeros_nothing_and_huge_counts_share_a_file(step, kind):
    huge = drawn(210 // step, step, last=1e12)[0]
    huge = huge.cumsum() if kind == "cumulative" else huge
    found = ask(dataset([huge, 0 * huge, np.nan * huge], step, kind=kind), [0, 1, 2])[1]
    assert found.trends == ["rising", "too_few", "too_few"]
    assert np.isfinite(found.quantiles[:2, -1]).all()
    assert found.quantiles[1, -1, :, MEDIAN].max() <= 1
    assert np.isnan(found.quantiles[2]).all()


@pytest.mark.parametrize("back", [-400, -20, 70, 900])
@pytest.mark.parametrize("step", [1, 7])
def test_a_day_outside_the_counts_has_no_trend(step, back):
    found = ask(dataset(drawn(70 // step, step), step), as_of=date_of(END - back))[1]
    assert np.isnan(found.probability_rising[0])


@pytest.mark.parametrize("step", [1, 7])
def test_unknown_weeks_and_off_seasons_are_not_zeros(step):
    new = drawn(700 // step, step, 0)
    new[0, -280 // step : -42 // step] = new[0, -14 // step : -7 // step] = np.nan
    weeks, found = ask(dataset(new, step))
    assert np.isnan([weeks.counts[0, -2], found.eventual[0, -2]]).all()
    assert medians(found) == pytest.approx(7000, rel=0.1)


def test_an_unknown_count_between_uneven_reports_is_not_a_zero():
    new = drawn(40, 3, 0)
    new[0, -4] = np.nan
    assert np.isnan(ask(dataset(new, 3))[0].counts[0, -2])


def test_a_level_is_that_of_the_weeks_last_day_and_is_forecast_from_the_latest():
    patients = np.append(np.full(100, 300.0), [320, 340, 360, 380, 400])
    weeks, found = ask(dataset(patients, end=END + 5, kind="level", signal="icu_patients"))
    assert weeks.counts[0, -1] == medians(found)[3] == 300
    assert medians(found)[4] == pytest.approx(400, rel=0.05)


def test_a_backlog_is_reported_but_is_no_trend():
    new = np.full(140, 500)
    new[-4] += 5000
    weeks, found = ask(dataset(new))
    assert (weeks.counts[0, -1], found.eventual[0, -1], found.adjusted[0, -1]) == (8500, 8500, 3500)
    assert (found.delay, found.trends) == ("none", ["unclear"])


def test_a_short_series_on_its_own_gets_the_daily_method_with_deaths_from_cases():
    cases = drawn(120, growth=0.2)[0]
    totals = {"cases": cases.cumsum(), "deaths": (np.roll(cases, 14) // 50).cumsum()}
    histories = {name: history_of(windows(np.diff(each), np.array([118])), 4) for name, each in totals.items()}
    counts = counts_of(totals | {"date": [date_of(END + 3 - back) for back in range(119, -1, -1)]})
    for signal, expected in predict(histories, 4).items():
        found = Evidence(counts, signal).foresee([0], 4)[1]
        np.testing.assert_allclose(found.quantiles[0, -1, 4:], expected[0].round())


def test_a_stated_delay_is_undone():
    truth = drawn(30, 7)
    found = ask(dataset(late(truth, 7 * np.arange(30)[::-1]), 7), shares=SHARES)[1]
    assert (found.delay, found.trends) == ("stated", ["rising"])
    assert found.eventual[0, -6:] == pytest.approx(truth[0, -6:], rel=0.06)


def test_a_stated_delay_allows_for_the_days_since_the_week_ended():
    truth = drawn(144)
    days_old = np.repeat(7 * np.arange(21)[::-1] - 3, 7)[:144]
    found = ask(dataset(late(truth, days_old), end=END + 4), shares=SHARES)[1]
    assert medians(found)[3] == pytest.approx(truth[0, -11:-4].sum(), rel=0.06)


@pytest.mark.parametrize("step", [1, 7])
@pytest.mark.parametrize("growth", [-0.1, 0, 0.1])
def test_counts_that_fall_as_late_ones_do_are_not_said_to_fall(step, growth):
    size = 140 // step
    shares = SHARES if step == 7 else [0.05, 0.5, 0.8, 0.95]
    counts = dataset(late(drawn(size, step, growth), step * np.arange(size)[::-1], shares), step)
    weeks, found = ask(counts)
    assert (found.delay, found.trends) == ("unknown", ["unclear"])
    assert found.quantiles[0, -1, 3, 0] >= weeks.counts[0, -1]
    assert ask(counts, shares=[1])[1].trends == ["falling"]


@pytest.mark.parametrize(("growth", "trend"), [(-0.1, "unclear"), (0.3, "rising")])
def test_dates_of_onset_can_show_a_rise_but_no_fall(growth, trend):
    found = ask(dataset(drawn(20, 7, growth), 7, dated_by="onset"))[1]
    assert (found.delay, found.trends) == ("unknown", [trend])


@pytest.mark.parametrize("step", [1, 7])
def test_a_true_steep_fall_is_believed(step):
    for seed in range(4):
        found = ask(dataset(drawn(70 // step, step, -0.6, 300, seed=seed), step))[1]
        assert (found.delay, found.trends) == ("none", ["falling"])


def test_a_sharp_peak_of_daily_counts_is_believed_if_the_last_days_do_not_taper():
    new = drawn(140)
    new[0, -7:] //= 2
    assert ask(dataset(new))[1].delay == "none"


def uploads(truth, step, days_back, shares=SHARES):
    """As extracted so many days before the Wednesday after `END`, newest first."""
    days = END - step * np.arange(truth.shape[1])[::-1]
    for today in END + 4 - np.array(days_back):
        kept = days <= today
        yield date_of(today), dataset(late(truth, today - days, shares)[:, kept], step, int(days[kept][-1]))


@pytest.mark.parametrize("step", [1, 7])
@pytest.mark.parametrize("days_back", [range(0, 60, 7), range(50), [0, 6, 15, 20, 29, 42, 48, 57]])
def test_earlier_uploads_show_the_delay(step, days_back):
    truth = drawn(210 // step, step, places=2)
    (today, counts), *earlier = uploads(truth, step, days_back)
    weeks, found = ask(counts, extracted=today, earlier=lambda: earlier)
    assert (found.delay, found.trends) == ("learnt", ["rising"])
    assert medians(found)[3] == pytest.approx(truth[0, -7 // step :].sum(), rel=0.1)
    assert weeks.counts[0, -1] < 0.75 * medians(found)[3]


def test_uploads_that_revise_nothing_change_nothing():
    (today, counts), *earlier = uploads(drawn(140), 1, [0, 7, 14], [1])
    assert_same(ask(counts, extracted=today, earlier=lambda: earlier)[1], ask(counts)[1])


def with_reports(truth, history, kind="new"):
    """Weekly counts, each reported anew for five weeks."""
    place, week, age = np.indices((*truth.shape, 5)).reshape(3, -1)
    days = END - 7 * (truth.shape[1] - 1 - week)
    rows = Rows(place, days, days + 7 * age, late(truth[place, week], 7 * age))
    return rows, Nature(kind, "weekly", int(days[0]), END, history)


@pytest.mark.parametrize(("history", "kind"), [("reports", "new"), ("versions", "new"), ("versions", "level")])
def test_a_files_history_shows_the_delay_and_nothing_later_leaks_in(history, kind):
    truth, as_of = drawn(40, 7, places=3), END - 21
    rows, nature = with_reports(truth, history, kind)
    found = ask(packed(rows, nature), as_of=date_of(as_of))[1]
    assert (found.delay, found.trends) == ("learnt", ["rising"])
    assert medians(found)[:4] == pytest.approx(truth[0, -7:-3], rel=0.05)
    then = packed(rows.where(rows.reported <= as_of), nature._replace(last=as_of))
    assert_same(found, ask(then)[1])


@pytest.mark.parametrize("kind", ["new", "cumulative", "level"])
def test_later_days_do_not_leak_in(kind):
    values = drawn(150, places=3).cumsum(axis=1)
    whole, cut = dataset(values, kind=kind), dataset(values[:, :-10], end=END - 10, kind=kind)
    assert_same(ask(whole, as_of=date_of(END - 10))[1], ask(cut)[1])


@pytest.mark.parametrize("history", [None, "reports", "versions"])
def test_a_places_figures_do_not_depend_on_the_others_that_are_asked_for(history):
    truth = drawn(20, 7, last=300, places=110)
    counts = packed(*with_reports(truth, history)) if history else dataset(truth, 7)
    every = ask(counts, range(110), as_of=date_of(END))[1]
    some = ask(counts, places := [108, 0, 3, 50, 3], as_of=date_of(END))[1]
    np.testing.assert_array_equal(some.quantiles, every.quantiles[places])
    assert some.trends == [every.trends[place] for place in places]
    assert every.quantiles[:, -1, 3, MEDIAN] == pytest.approx(truth[:, -1], rel=0.2)


def test_a_file_that_lacks_the_last_week_still_has_a_trend():
    counts = dataset(drawn(20, 7), 7)
    assert ask(counts, extracted=date_of(END + 10))[0].end == END
    assert ask(counts, as_of=date_of(END + 10))[1].trends == ["rising"]


def test_among_other_places_only_a_week_that_has_begun_is_the_daily_methods_alone():
    new = drawn(120, places=4)
    alone, among = (ask(dataset(each, end=END + 3))[1].quantiles[0, -1, 4:] for each in (new[:1], new))
    assert (alone[0] == among[0]).all()
    assert (alone[1:] != among[1:]).any()
    assert among[:, MEDIAN] == pytest.approx(alone[:, MEDIAN], rel=0.1)


def test_counts_before_the_first_day_to_use_are_left_out():
    new = drawn(140)
    assert_same(ask(dataset(new), since=date_of(END - 29))[1], ask(dataset(new[:, -30:]))[1])


def test_windows_end_on_their_origins_and_hold_nothing_of_another_series():
    found = windows(np.array([[1.0, 2, 3], [4, 5, 6]]), np.array([0, -1]))
    assert [row[np.isfinite(row)].tolist() for row in found] == [[1], [1, 2, 3], [4], [4, 5, 6]]
    assert found[:, -1].tolist() == [1, 3, 4, 6]
