"""`sweep`: split into runs, and gather their summaries into one table."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

from language.messages import say
from models.contract.paths import value_at
from models.contract.process import Outcome, Part
from models.contract.results import Draft, ModelError, Scenario
from models.display.tables import table_of
from models.display.terms import Term, term_at
from models.numerics.progress import Progress
from models.sweep.answers import answer
from models.sweep.findings import Warned, count_warnings, find
from models.sweep.inputs import Run, SweepInputs, cell_of
from models.sweep.labels import write_value
from models.sweep.summaries import SweepSummary
from models.sweep.warnings import warnings_of

MAX_SCENARIOS = 12
MAX_NAME = 100
FEATURED = ("policy", "two_group", "fitted")


def split(inputs: SweepInputs) -> list[Part]:
    term_of = cache(partial(term_at, inputs.target.inputs))
    return [Part(inputs.target, run.given, _name(term_of, run)) for run in inputs.runs]


def _name(term_of: Callable[[str], Term], run: Run) -> str:
    """Its values, as a job's name. If their labels leave no room for them, they stand alone."""
    values = {path: write_value(term_of, path, value) for path, value in run.changes.items()}
    name = "; ".join(f"{term_of(path).label}: {value}" for path, value in values.items())
    name = name if len(name) <= MAX_NAME else "; ".join(values.values())
    return "".join(each if each.isprintable() else " " for each in name[:MAX_NAME])


def combine(inputs: SweepInputs, outcomes: Iterable[Outcome], progress: Progress) -> Draft[SweepSummary]:
    """Holds one run's result at a time."""
    rows, scenarios, warned = [], [], dict[str, Warned]()
    for number, (run, outcome) in enumerate(zip(inputs.runs, outcomes, strict=True)):
        progress(1, str(say("Gathering the runs")))
        rows.append(_row(inputs, run, outcome))
        if outcome.result:
            count_warnings(warned, number, run, outcome.result)
            if len(inputs.runs) <= MAX_SCENARIOS:
                scenarios.append(_featured(run, outcome.result))
    good = [row for row in rows if row["status"] == "successful"]
    if not good:
        raise ModelError(say("Every run failed. The first: {reason}", reason=rows[0]["error"]))
    tables, study_warnings = inputs.target.study(good) if inputs.target.study else ({}, [])
    found = find(inputs, rows, warned.values(), study_warnings)
    summary = SweepSummary(**answer(found), runs=len(rows), successful=len(good), failed=len(found.failed))
    tables = {"runs": table_of(rows), **tables, "effects": table_of([each._asdict() for each in found.effects])}
    return Draft(summary=summary, scenarios=scenarios, tables=tables, warnings=warnings_of(found))


def _row(inputs: SweepInputs, run: Run, outcome: Outcome) -> dict[str, Any]:
    used = outcome.result["provenance"]["inputs"] if outcome.result else inputs.resolve(run)
    varied = {name: cell_of(run.changes.get(name, value_at(used, name))) for name in inputs.vary or ()}
    row = varied | {"varied": ", ".join(run.changes), "status": outcome.status}
    if result := outcome.result:
        row |= {f"result_{name}" if name in varied else name: value for name, value in result["summary"].items()}
        row |= {
            f"{each['name']}_{name}": value
            for each in result["scenarios"]
            for name, value in each["summary"].items()
            if f"{each['name']}_{name}" not in row
        }
        row["compute_seconds"] = result["provenance"]["compute_seconds"]
    return row | {"error": None if result else outcome.message, "job": outcome.job}


def _featured(run: Run, result: dict[str, Any]) -> Scenario:
    scenario = next((each for each in result["scenarios"] if each["name"] in FEATURED), result["scenarios"][-1])
    return Scenario.model_validate(scenario | {"name": run.name})
