"""The labels and units of what has no schema: tables, their columns, and a scenario's summary and series.

A column that is named after one of its process's summary fields or inputs needs no entry.
"""

from language.messages import Message, say
from models.framework.terms import Term

PEOPLE = "people"  # stands for a process's `Presentation.people`: persons, or a fraction of them

TABLES: dict[str, Message] = {
    "summary": say("Summary"),
    "warnings": say("Warnings"),
    "scenarios": say("Scenarios"),
    "series": say("Curves"),
    "inputs": say("Inputs"),
    "provenance": say("Provenance"),
    "band": say("Reductions by contact ratio"),
    "best": say("The best pulses"),
    "comparison": say("Scenarios compared"),
    "draws": say("Draws"),
    "effects": say("What each input moves"),
    "fit": say("Fitted parameters"),
    "forecast": say("Forecast quantiles"),
    "frontier": say("Trade-off between health and output"),
    "measures": say("Measures by period"),
    "objective": say("Objective by start and intensity"),
    "parameters": say("Fitted parameters"),
    "regions": say("Regions"),
    "regressions": say("Regressions"),
    "reproduction": say("Reproduction number"),
    "residuals": say("Observed less fitted"),
    "runs": say("Runs"),
    "sensitivity": say("If the assumptions are off"),
    "skill": say("The method's record on this series"),
    "switches": say("When interventions switch"),
}

COLUMNS: dict[str, Term] = {
    # Time
    "date": Term(say("Date"), "date"),
    "day": Term(say("Day")),
    "week": Term(say("Week")),
    "days": Term(say("Days observed")),
    "weeks": Term(say("Weeks ahead")),
    # The course of an epidemic
    "scenario": Term(say("Scenario")),
    "susceptible": Term(say("Susceptible"), PEOPLE),
    "exposed": Term(say("Exposed"), PEOPLE),
    "infected": Term(say("Infected"), PEOPLE),
    "recovered": Term(say("Recovered"), PEOPLE),
    "dead": Term(say("Dead"), PEOPLE),
    "cases": Term(say("Cases"), PEOPLE),
    "deaths": Term(say("Deaths"), PEOPLE),
    "infections": Term(say("Infections"), "persons"),
    "new_cases": Term(say("New cases"), "persons"),
    "new_deaths": Term(say("New deaths"), "persons"),
    "new_infections": Term(say("New infections"), PEOPLE),
    "cumulative_infections": Term(say("Cumulative infections"), "fraction"),
    "peak": Term(say("Peak of infections"), PEOPLE),
    "peak_infected": Term(say("Peak of infections"), "fraction"),
    "peak_exposed": Term(say("Peak of the exposed"), "fraction"),
    "peak_day": Term(say("Day of the peak")),
    "peak_week": Term(say("Week of the peak")),
    "peak_date": Term(say("Date of the peak"), "date"),
    "final_size": Term(say("Ever infected"), "fraction"),
    "final_susceptible": Term(say("Susceptible at the end"), "fraction"),
    "overtake_day": Term(say("Day when the recovered outnumber the susceptible")),
    "herd_immunity_threshold": Term(say("Herd-immunity threshold"), "fraction"),
    "herd_immunity_date": Term(say("Date of herd immunity"), "date"),
    "lasting_peak_infected": Term(say("Peak by the epidemic's end"), "fraction"),
    "lasting_final_size": Term(say("Ever infected by the epidemic's end"), "fraction"),
    "lasting_peak_date": Term(say("Date of the peak, by the epidemic's end"), "date"),
    "transmission_rate": Term(say("Transmission rate"), "per day"),
    "r0": Term(say("R0")),
    "effective_r": Term(say("Effective R")),
    "contact_multiplier": Term(say("Contacts, against normal"), "fraction"),
    "intervention": Term(say("Intervention")),
    "on": Term(say("Switched on")),
    # Intensive care
    "icu_demand": Term(say("Need for intensive care"), "fraction"),
    "peak_icu_demand": Term(say("Peak need for intensive care"), "fraction"),
    "icu_patients": Term(say("Patients in intensive care"), "persons"),
    "icu_beds_per_100k": Term(say("Intensive-care beds per 100,000")),
    "days_over_icu_capacity": Term(say("Time with too few beds"), "days"),
    # Pulses
    "isolation": Term(say("Share isolated"), "fraction"),
    "output": Term(say("Output per person")),
    "relative_output": Term(say("Output, against the steady state"), "fraction"),
    "best_objective": Term(say("The draw's own best objective")),
    "case": Term(say("Case")),
    # The SIR-macro economy
    "containment": Term(say("Containment rate"), "fraction"),
    "first_rate": Term(say("First containment rate"), "fraction"),
    "consumption": Term(say("Change in consumption"), "fraction"),
    "hours": Term(say("Change in hours worked"), "fraction"),
    "fatality": Term(say("Fatality"), "fraction"),
    "peak_fatality": Term(say("Highest fatality"), "fraction"),
    "consumption_trough": Term(say("Lowest consumption"), "fraction"),
    "hours_trough": Term(say("Fewest hours worked"), "fraction"),
    "trough_week": Term(say("Week of the lowest consumption")),
    "welfare": Term(say("Welfare")),
    "final_deaths_persons": Term(say("Deaths by the epidemic's end"), "persons"),
    "expected_deaths_persons": Term(say("Deaths, given the chance of a vaccine or cure"), "persons"),
    "deaths_after_horizon_persons": Term(say("Deaths after the horizon"), "persons"),
    "region": Term(say("Region")),
    "weight": Term(say("Share of the population"), "fraction"),
    "deaths_baseline": Term(say("Deaths, doing nothing"), "persons"),
    "deaths_own": Term(say("Deaths, at its own optimum"), "persons"),
    "deaths_common": Term(say("Deaths, under the common policy"), "persons"),
    "trough_baseline": Term(say("Lowest consumption, doing nothing"), "fraction"),
    "trough_own": Term(say("Lowest consumption, at its own optimum"), "fraction"),
    "trough_common": Term(say("Lowest consumption, under the common policy"), "fraction"),
    "extra_recession": Term(say("Recession beyond its own optimum"), "fraction"),
    "welfare_loss": Term(say("Welfare lost")),
    "consumption_equivalent_loss": Term(say("Welfare lost, as consumption"), "fraction"),
    # Outbreaks and plans
    "school": Term(say("Cut at school"), "fraction"),
    "work": Term(say("Cut at work"), "fraction"),
    "community": Term(say("Cut in the community"), "fraction"),
    "immune_share": Term(say("Share immune"), "fraction"),
    "reported_share": Term(say("Share of infections reported"), "fraction"),
    "implied_r0": Term(say("R0 that the data imply")),
    "severity": Term(say("Severity, against the preset's")),
    "dataset_version": Term(say("Dataset version")),
    "life_year_value": Term(say("Value of a life-year"), "times output per head"),
    "chosen": Term(say("Chosen")),
    "deaths_if_kept": Term(say("Deaths if the plan is kept"), "persons"),
    "peak_icu_if_kept": Term(say("Peak in intensive care if the plan is kept"), "persons"),
    # Estimates and forecasts
    "parameter": Term(say("Parameter")),
    "fixed": Term(say("Fixed")),
    "estimate": Term(say("Estimate")),
    "standard_error": Term(say("Standard error")),
    "mean": Term(say("Mean")),
    "sd": Term(say("Standard deviation")),
    "low": Term(say("Low end")),
    "high": Term(say("High end")),
    "reference_date": Term(say("Reference date"), "date"),
    "location": Term(say("Location")),
    "target": Term(say("Measure")),
    "horizon": Term(say("Weeks ahead")),
    "target_end_date": Term(say("Week ending"), "date"),
    "output_type": Term(say("Kind of value")),
    "output_type_id": Term(say("Quantile"), "fraction"),
    "value": Term(say("Forecast"), "persons"),
    "forecasts": Term(say("Past forecasts")),
    "relative_wis": Term(say("Error, against assuming no change")),
    "coverage_50": Term(say("Outcomes in the 50% range"), "fraction"),
    "coverage_95": Term(say("Outcomes in the 95% range"), "fraction"),
    # Sweeps
    "varied": Term(say("Inputs varied")),
    "status": Term(say("Status")),
    "error": Term(say("Error")),
    "job": Term(say("Job")),
    "compute_seconds": Term(say("Computing time, in seconds")),
    "input": Term(say("Input")),
    "response": Term(say("Figure")),
    "moves": Term(say("It moves")),
    "spread": Term(say("Spread")),
    "input_at_low": Term(say("Input at the low end")),
    "input_at_high": Term(say("Input at the high end")),
    "runs_without_value": Term(say("Runs without a value")),
    "held": Term(say("Other inputs held at")),
    "term": Term(say("Term")),
    "coefficient": Term(say("Coefficient")),
    "r_squared": Term(say("R²")),
}


def _add_variants(ending: str, note: Message, names: str, unit: str | None = None) -> None:
    for name in names.split():
        label = say("{label} ({note})", label=COLUMNS[name].label, note=note)
        COLUMNS[f"{name}_{ending}"] = Term(label, unit or COLUMNS[name].unit)


_BANDED = "infected dead cases deaths infections icu_patients icu_demand relative_output"
_add_variants("low", say("low end"), _BANDED)
_add_variants("high", say("high end"), _BANDED)
_add_variants("median", say("median"), "infected dead icu_demand relative_output")
_add_variants("q25", say("lower quartile"), "cases deaths")
_add_variants("q75", say("upper quartile"), "cases deaths")
_add_variants("reported", say("as reported"), "cases deaths")
_add_variants(
    "persons",
    say("persons"),
    "susceptible exposed infected recovered dead cases deaths new_infections cumulative_infections icu_demand peak "
    "peak_infected peak_exposed peak_icu_demand final_size lasting_peak_infected lasting_final_size",
    unit="persons",
)
_add_variants(
    "difference",
    say("less the first scenario's"),
    "peak_infected peak_exposed final_size peak_day overtake_day herd_immunity_threshold peak_infected_persons "
    "peak_exposed_persons final_size_persons",
)
