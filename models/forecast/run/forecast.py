"""`forecast`: the coming weeks in the hubverse's format, R, and the method's record on this series."""

import math
from datetime import timedelta

import numpy as np

from models.contract.results import Draft, Scenario, columns
from models.data.diseases import DISEASES, GENERATION_TIMES
from models.display.tables import Table, dates_from, table_of
from models.forecast.answers.forecast import answer
from models.forecast.findings.forecast import Generation, find
from models.forecast.inputs.forecast import ForecastInputs
from models.forecast.model import reproduction
from models.forecast.model.delays import UNKNOWN
from models.forecast.model.forecasts import Forecasts
from models.forecast.model.growth import Week, assess, passing, week_ahead
from models.forecast.model.method import QUANTILES
from models.forecast.model.scores import BANDS, MEDIAN
from models.forecast.model.tidying import running_sums
from models.forecast.summaries.forecast import ForecastSummary
from models.forecast.warnings.forecast import warnings_of
from models.numerics.arrays import Floats
from models.numerics.progress import Progress

SHOWN_DAYS = 182
EDGES = {"": MEDIAN, "_low": BANDS[95][0], "_high": BANDS[95][1], "_q25": BANDS[50][0], "_q75": BANDS[50][1]}


def run(inputs: ForecastInputs, progress: Progress) -> Draft[ForecastSummary]:
    forecasts, signals = (
        Forecasts(inputs.series, inputs.sources, inputs.weeks, ceiling=inputs.population),
        inputs.signals,
    )
    interval, skill = _generation_time(inputs), [row for signal in signals for row in forecasts.skill(signal)]
    posterior, estimates = _reproduction(forecasts, signals[0], interval)
    weeks = [week_ahead(forecasts, signal, inputs.population) for signal in signals]
    growth = assess(forecasts, signals[0], posterior, interval)
    generation = None if interval is None else Generation(inputs.disease, round(reproduction.mean_of(interval), 1))
    beds = None if inputs.beds is None else passing(forecasts, inputs.bedded, inputs.beds)
    findings = find(inputs, forecasts, growth, generation, beds, weeks, skill)
    summary = ForecastSummary(
        **answer(findings),
        **growth._asdict(),
        **{name: value for week in weeks for name, value in _figures(week).items()},
        signal=signals[0],
        reported=weeks[0].reported,
        delay=findings.counts.delays[signals[0]],
        generation_time=(generation.disease or "given") if generation else None,
        generation_days=generation.mean_days if generation else None,
        probability_over_beds=beds.chance if beds else None,
        week_ending=str(weeks[0].ending),
        last_date=str(inputs.series.last_date),
        dataset_version=inputs.dataset_version,
        dataset_region=inputs.data_region,
    )
    return Draft(
        summary=summary,
        scenarios=[_observed(forecasts), _fan(forecasts)],
        tables={"forecast": _hubverse(forecasts, inputs.place), "reproduction": estimates, "skill": table_of(skill)},
        warnings=inputs.data_warnings + warnings_of(findings),
    )


def _figures(week: Week) -> dict[str, float]:
    name = week.signal
    return {name: week.middle, f"{name}_low": week.low, f"{name}_high": week.high, f"recent_{name}": week.recent}


def _generation_time(inputs: ForecastInputs) -> Floats | None:
    if inputs.disease == "other" or not inputs.can_show_r:
        return None
    if timed := GENERATION_TIMES.get(inputs.disease or ""):
        return reproduction.gamma_interval(timed.mean_days, timed.sd_days)
    if inputs.disease:
        return reproduction.two_stage_interval(
            DISEASES[inputs.disease].latent_days, DISEASES[inputs.disease].infectious_days
        )
    chances: Floats = np.array(inputs.serial_interval, float)
    return np.asarray(chances / chances.sum())


def _reproduction(
    forecasts: Forecasts, signal: str, interval: Floats | None
) -> tuple[reproduction.Posterior | None, Table]:
    if interval is None:
        return None, {name: [] for name in ("date", "mean", "sd", "low", "high")}
    series, counts = forecasts.series, forecasts.tidied[signal]
    begun = int(np.isnan(counts).sum())
    posterior = reproduction.estimate(counts[begun:], series.first_totals[signal], interval)
    if forecasts.outlooks[signal].prospects.delay == "unknown":  # the last weeks are only guessed
        posterior = reproduction.Posterior(*(each[: -7 * len(UNKNOWN)] for each in posterior))
    dates = dates_from(series.first_date + timedelta(begun + reproduction.WINDOW - 1), len(posterior.mean))
    return posterior, dates | columns(
        mean=posterior.mean, sd=posterior.sd, low=posterior.quantile(0.025), high=posterior.quantile(0.975)
    )


def _hubverse(forecasts: Forecasts, place: str) -> Table:
    """The reference date is the Saturday before horizon 1 ends, so that it and the horizon give the target's date."""
    ends = [str(forecasts.week_ending(horizon)) for horizon in range(forecasts.horizons + 1)]
    return table_of(
        [
            {
                "reference_date": ends[0],
                "location": place,
                "target": signal,
                "horizon": horizon,
                "target_end_date": ends[horizon],
                "output_type": "quantile",
                "output_type_id": level,
                "value": value,
            }
            for signal in forecasts.series.signals
            for horizon, values in enumerate(forecasts.latest(signal).tolist(), 1)
            for level, value in zip(QUANTILES.tolist(), values, strict=True)
        ]
    )


def _observed(forecasts: Forecasts) -> Scenario:
    """For each recent day, the counts of the 7 days up to it: as reported, and as corrected and tidied."""
    series, shown = forecasts.series, min(forecasts.series.days, SHOWN_DAYS)
    table = dates_from(series.last_date - timedelta(shown - 1), shown)
    for signal, new in series.new.items():
        reported, tidied = running_sums(new[None])[0], running_sums(forecasts.tidied[signal][None])[0]
        reported[running_sums(series.unknown[signal][None].astype(float))[0] > 0] = np.nan
        for name, known in ((f"{signal}_reported", reported), (signal, tidied)):
            sums = np.append(known, np.full(len(new) - len(known), np.nan))[-shown:]
            table[name] = _with_nulls(sums.round(1))
    for signal, level in series.levels.items():
        table[signal] = _with_nulls(level[-shown:])
    return Scenario(name="observed", summary={"days": series.days}, series=table)


def _with_nulls(values: Floats) -> list[float | None]:
    return [None if math.isnan(each) else each for each in values.tolist()]


def _fan(forecasts: Forecasts) -> Scenario:
    weeks = [str(forecasts.week_ending(horizon + 1)) for horizon in range(forecasts.horizons)]
    edges = {
        signal + edge: forecasts.latest(signal)[:, at]
        for signal in forecasts.series.signals
        for edge, at in EDGES.items()
    }
    return Scenario(name="forecast", summary={"weeks": len(weeks)}, series={"date": weeks} | columns(**edges))
