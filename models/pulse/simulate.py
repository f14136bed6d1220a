"""`seirs-solow`: simulate given pulses."""

import numpy as np

from models.framework.process import Progress
from models.framework.results import Findings
from models.pulse.fitted import settle
from models.pulse.inputs import SeirsSolowInputs
from models.pulse.report import compare, isolation_by_day
from models.pulse.summaries import SeirsSolowSummary


def run(inputs: SeirsSolowInputs, progress: Progress) -> Findings[SeirsSolowSummary]:
    setting = settle(inputs, progress)
    comparison = compare(setting.inputs, inputs.pulses, setting.first_date)
    summary = SeirsSolowSummary(answer=f"The policy {comparison.effect}.", **comparison.scores)
    warnings = setting.warnings + comparison.warnings + _warn(inputs)
    return Findings(summary=summary, scenarios=comparison.scenarios, tables=setting.tables, warnings=warnings)


def _warn(inputs: SeirsSolowInputs) -> list[str]:
    horizon = inputs.horizon_days
    warnings = [
        f"The pulse from day {pulse.start} begins at or after the horizon, so it has no effect."
        for pulse in inputs.pulses
        if pulse.start >= horizon
    ]
    if np.any(sum(isolation_by_day([pulse], horizon) > 0 for pulse in inputs.pulses) > 1):
        warnings.append("Some pulses overlap; on those days the stronger one holds.")
    return warnings
