"""Limits on a policy's outcome."""

from typing import Any

import numpy as np

from models.pulse.inputs import SearchInputs
from models.pulse.system import Totals


def limited_outcomes(inputs: SearchInputs, policy: Totals, baseline: Totals) -> dict[str, Any]:
    """What each limit that is set applies to, by the limit's name."""
    outcomes = {
        "max_output_loss": 1 - policy.output / baseline.output,
        "max_peak": policy.peak,
        "max_icu_demand": inputs.icu_share * policy.peak,
    }
    return {name: outcome for name, outcome in outcomes.items() if getattr(inputs, name) is not None}


def violation(inputs: SearchInputs, policy: Totals, baseline: Totals) -> Any:
    """The largest excess over any limit, as a share of that limit; 0 if all are met."""
    worst = np.zeros_like(policy.peak)
    for name, outcome in limited_outcomes(inputs, policy, baseline).items():
        limit = getattr(inputs, name)
        worst = np.maximum(worst, (outcome - limit) / max(limit, 1e-9))
    return worst
