"""The possible epidemics. Every worker derives the same ones from the seed."""

from collections.abc import Iterator

from scipy.stats.qmc import Sobol

from models.pulse.fitted import Setting, mapped_values
from models.robust.inputs import RobustInputs


def draw_values(setting: Setting[RobustInputs], numbers: range) -> Iterator[dict[str, float]]:
    inputs, fit = setting
    uncertain, fitted = inputs.uncertain or {}, len(fit.point) if fit else 0
    sequence = Sobol(max(len(uncertain) + fitted, 1), rng=inputs.seed)
    points = sequence.random_base2((inputs.samples - 1).bit_length())[numbers.start : numbers.stop]
    for point in points:
        values = {
            name: spread.at(quantile)
            for (name, spread), quantile in zip(uncertain.items(), point[fitted:].tolist(), strict=False)
        }
        if fit:
            values |= next(mapped_values(fit, fit.draw(point[None, :fitted]), inputs.icu_share))
        yield values
