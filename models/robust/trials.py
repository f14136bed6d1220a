"""Try a few policies in every draw: their scores, and bands around their curves."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from models.framework.process import Progress
from models.framework.results import Floats
from models.pulse.fitted import Setting
from models.pulse.inputs import Pulse
from models.pulse.report import curves, trace_policies
from models.pulse.system import Scores, score, totals_of
from models.robust.draws import draw_values
from models.robust.inputs import RobustInputs

BANDED = ("infected", "dead", "icu_demand", "relative_output")
QUANTILES = {"low": 0.05, "median": 0.5, "high": 0.95}
BAND_DRAWS = 256  # the first of a Sobol sequence are spread evenly too, and memory stays flat


class Trials(NamedTuple):
    values: list[dict[str, float]]
    scores: Scores  # each [draw, policy]
    bands: list[dict[str, Floats]]  # by policy


def try_policies(setting: Setting[RobustInputs], policies: Sequence[Sequence[Pulse]], progress: Progress) -> Trials:
    """The first policy is the baseline."""
    drawn, scores, paths = [], [], list[Floats]()
    for values in draw_values(setting, range(setting.inputs.samples)):
        progress(1, "Trying the pulses in every draw")
        inputs = setting.inputs.varied(values)
        states, isolation = trace_policies(inputs, policies)
        drawn.append(values)
        scores.append(score(totals_of(states[-1]), totals_of(states[-1, :, :1]), inputs))
        if len(paths) < BAND_DRAWS:
            runs = (curves(inputs, states[:, :, lane], isolation[:, lane]) for lane in range(len(policies)))
            paths.append(np.array([[run[name] for name in BANDED] for run in runs]))
    edges = np.quantile(paths, list(QUANTILES.values()), axis=0)
    bands = [
        {f"{name}_{side}": edges[at, lane, row] for row, name in enumerate(BANDED) for at, side in enumerate(QUANTILES)}
        for lane in range(len(policies))
    ]
    return Trials(drawn, Scores(*np.swapaxes(scores, 0, 1)), bands)
