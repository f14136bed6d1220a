"""`seirs-solow`: simulate given pulses."""

import numpy as np

from language.messages import Notice, warn
from models.framework.process import Progress
from models.framework.results import Findings
from models.pulse.answers import answer, warn_of_verdict
from models.pulse.fitted import settle
from models.pulse.inputs import SeirsSolowInputs
from models.pulse.report import describe_runs, warn_of_run
from models.pulse.runs import Runs, isolation_by_day
from models.pulse.summaries import SeirsSolowSummary
from models.pulse.verdict import Verdict


def run(inputs: SeirsSolowInputs, progress: Progress) -> Findings[SeirsSolowSummary]:
    setting = settle(inputs, progress)
    runs = Runs(setting.inputs, [inputs.pulses])
    verdict = Verdict(setting, runs.effect(1), runs.effect(0))
    return Findings(
        summary=SeirsSolowSummary(answer=answer(verdict), **runs.figures(1), **verdict.figures),
        scenarios=describe_runs(setting, runs),
        tables=setting.tables,
        warnings=setting.warnings + _warn(inputs) + warn_of_verdict(verdict) + warn_of_run(runs, inputs.pulses),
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
