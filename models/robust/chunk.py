"""One part of a robust search: the full grid for a few draws, folded into one array."""

import base64

import numpy as np

from language.messages import say
from models.framework.process import Progress
from models.framework.results import Findings, Floats
from models.pulse.fitted import settle
from models.pulse.search import judge
from models.robust.draws import draw_values
from models.robust.inputs import ChunkInputs
from models.robust.summaries import ChunkSummary

FOLDS = {"mean": np.add, "worst_regret": np.maximum}


def encode(values: Floats) -> str:
    return base64.b64encode(values.astype("<f8").tobytes()).decode()


def decode(text: str) -> Floats:
    return np.frombuffer(base64.b64decode(text), "<f8")


def run(inputs: ChunkInputs, progress: Progress) -> Findings[ChunkSummary]:
    setting, search = settle(inputs.search, progress), inputs.search
    numbers, best = search.chunks[inputs.chunk], list[float]()
    merit, violation = np.zeros((2, search.candidates + 1))
    for values in draw_values(setting, numbers):
        judged = judge(
            setting.inputs.varied(values), lambda part, note: progress((len(best) + part) / len(numbers), note)
        )
        objective, excess = np.append(judged.scores.objective, 0), np.append(judged.violation, judged.idle_violation)
        best.append(float(objective[excess == excess.min()].min()))
        merit = FOLDS[search.criterion](merit, objective if search.criterion == "mean" else objective - best[-1])
        violation = np.maximum(violation, excess)
    summary = ChunkSummary(
        answer=say("Searched draws {first} to {last}.", first=numbers.start + 1, last=numbers.stop),
        merit=encode(merit),
        violation=encode(violation) if violation.any() else None,
        best=best,
    )
    return Findings(summary=summary, scenarios=[])
