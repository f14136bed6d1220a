"""`seirs-solow`: simulate given pulses."""

from typing import Any

import numpy as np

from language.messages import Message, Notice, say, warn
from models.framework.process import Progress
from models.framework.results import Findings
from models.pulse.fitted import settle
from models.pulse.inputs import SeirsSolowInputs
from models.pulse.report import compare, isolation_by_day
from models.pulse.summaries import SeirsSolowSummary


def run(inputs: SeirsSolowInputs, progress: Progress) -> Findings[SeirsSolowSummary]:
    setting = settle(inputs, progress)
    comparison = compare(setting.inputs, inputs.pulses, setting.first_date)
    summary = SeirsSolowSummary(answer=_answer(comparison.effect), **comparison.scores)
    warnings = setting.warnings + comparison.warnings + _warn(inputs)
    return Findings(summary=summary, scenarios=comparison.scenarios, tables=setting.tables, warnings=warnings)


def _answer(effect: dict[str, Any]) -> Message:
    if effect["gain"] > 0 and effect["cost"] > 0:
        return say(
            "The policy cuts {burden} by {gain:percent} and cuts output by {cost:percent} over {horizon}.", **effect
        )
    return say(
        "The policy changes {burden} by {burden_change:change} and output by {output_change:change} over {horizon}.",
        **effect,
    )


def _warn(inputs: SeirsSolowInputs) -> list[Notice]:
    horizon = inputs.horizon_days
    warnings = [
        warn(
            "measure_idle",
            "The pulse from day {day} begins at or after the horizon, so it has no effect.",
            day=pulse.start,
        )
        for pulse in inputs.pulses
        if pulse.start >= horizon
    ]
    if np.any(sum(isolation_by_day([pulse], horizon) > 0 for pulse in inputs.pulses) > 1):
        warnings.append(warn("pulses_overlap", "Some pulses overlap; on those days the stronger one holds."))
    return warnings
