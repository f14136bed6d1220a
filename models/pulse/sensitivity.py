"""How a pulse fares if the epidemic is a little faster or slower, or if it starts a day off."""

from typing import Any

from models.framework.results import Table, table_of
from models.pulse.constraints import violation
from models.pulse.inputs import Pulse, SearchInputs
from models.pulse.report import trace_policies
from models.pulse.system import score, totals_of


def stress(inputs: SearchInputs, pulse: Pulse) -> tuple[Table, list[str]]:
    cases = {
        "as planned": (1.0, 0),
        "β 10% lower": (0.9, 0),
        "β 10% higher": (1.1, 0),
        "a day early": (1.0, -1),
        "a day late": (1.0, 1),
    }
    rows: list[dict[str, Any]] = [
        {"case": name} | _fare(inputs, pulse, factor, shift)
        for name, (factor, shift) in cases.items()
        if pulse.start + shift >= 0
    ]
    planned, *others = rows
    undone = [row["case"] for row in others if planned["objective"] < 0 <= row["objective"]]
    broken = [row["case"] for row in others if planned["feasible"] and not row["feasible"]]
    effects = {"is no better than doing nothing": undone, "breaks the constraints": broken}
    warnings = [
        f"This advice is fragile: the pulse {effect} with {' or '.join(names)}. Try robust-pulse-search."
        for effect, names in effects.items()
        if names
    ]
    return table_of(rows), warnings


def _fare(inputs: SearchInputs, pulse: Pulse, factor: float, shift: int) -> dict[str, Any]:
    changed = inputs.varied({"transmission_rate": factor * inputs.transmission_rate})
    moved = pulse.model_copy(update={"start": pulse.start + shift})
    states, _ = trace_policies(changed, [[], [moved]])
    baseline, policy = map(totals_of, states[-1].T)
    scores = {name: float(value) for name, value in score(policy, baseline, inputs)._asdict().items()}
    feasible = bool(violation(inputs, policy, baseline) <= 1e-12)
    return {"transmission_rate": changed.transmission_rate, "start": moved.start, **scores, "feasible": feasible}
