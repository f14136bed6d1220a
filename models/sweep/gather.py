"""`sweep`: split into runs, and gather their summaries into one table."""

import json
from collections import Counter
from collections.abc import Iterable
from typing import Any

from models.framework.paths import value_at
from models.framework.process import Outcome, Part, Progress
from models.framework.results import Findings, ModelError, Scalar, Scenario, table_of
from models.sweep.inputs import Run, SweepInputs
from models.sweep.summaries import SweepSummary

MAX_SCENARIOS = 12
MAX_WARNINGS = 20
FEATURED = ("policy", "two_group", "fitted")


def split(inputs: SweepInputs) -> list[Part]:
    return [Part(inputs.target, run.inputs) for run in inputs.runs]


def combine(inputs: SweepInputs, outcomes: Iterable[Outcome], progress: Progress) -> Findings[SweepSummary]:
    """Holds one run's result at a time."""
    rows, scenarios, warnings = [], [], Counter[str]()
    for run, outcome in zip(inputs.runs, outcomes, strict=True):
        progress(1, "Gathering the runs")
        rows.append(_row(inputs, run, outcome))
        if outcome.result:
            warnings.update(outcome.result["warnings"])
            if len(inputs.runs) <= MAX_SCENARIOS:
                scenarios.append(_featured(run, outcome.result))
    good = [row for row in rows if row["status"] == "successful"]
    if not good:
        raise ModelError(f"Every run failed. The first: {rows[0]['error']}")
    failed = len(rows) - len(good)
    tables, notes = inputs.target.study(good) if inputs.target.study else ({}, [])
    notes += [f"In {count} of {len(rows)} runs: {text}" for text, count in warnings.most_common(MAX_WARNINGS)]
    if failed:
        notes.insert(0, f"{failed} of {len(rows)} runs gave no result; the column `error` says why.")
    answer = f"{len(good)} of {len(rows)} runs of {inputs.process} succeeded, varying {', '.join(inputs.vary or ())}."
    summary = SweepSummary(answer=answer, runs=len(rows), successful=len(good), failed=failed)
    return Findings(summary=summary, scenarios=scenarios, tables={"runs": table_of(rows)} | tables, warnings=notes)


def _row(inputs: SweepInputs, run: Run, outcome: Outcome) -> dict[str, Any]:
    varied = {name: _cell(run.changes.get(name, value_at(run.inputs, name))) for name in inputs.vary or ()}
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


def _cell(value: Any) -> Scalar:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value


def _featured(run: Run, result: dict[str, Any]) -> Scenario:
    scenario = next((each for each in result["scenarios"] if each["name"] in FEATURED), result["scenarios"][-1])
    name = ", ".join(f"{name}={_cell(value)}" for name, value in run.changes.items())
    return Scenario.model_validate(scenario | {"name": name[:200]})
