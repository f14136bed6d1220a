"""Where things stand on day 0."""

from datetime import date
from typing import NamedTuple

import numpy as np

from language.messages import Message, Notice
from models.framework.results import Floats, Scenario
from models.outbreak.inputs import Situation
from models.outbreak.model import Model


class Start(NamedTuple):
    model: Model
    first_date: date | None  # of day 0
    now: Floats | None  # the measures in force, if they are known
    warnings: tuple[Notice, ...] = ()
    doubt: Message | None = None  # what must open the answer, because it undermines all of it
    history: Scenario | None = None  # the days before day 0


def start_of(inputs: Situation) -> Start:
    return Start(
        Model.of(inputs), inputs.start_date, np.array(inputs.measures_now.levels) if inputs.measures_now else None
    )
