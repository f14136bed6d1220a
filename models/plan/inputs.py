"""Inputs of `plan`."""

from typing import Annotated

from pydantic import Field

from models.framework.inputs import Persons, Share
from models.framework.labels import unit
from models.outbreak.inputs import Measures, Situation


class MaxMeasures(Measures):
    """The most that each kind of attendance can be cut. The defaults are judgement."""

    school: Share = 1.0
    """At schools; 0 keeps them open."""
    work: Share = 0.6
    """At workplaces."""
    community: Share = 0.8
    """In shops, leisure, transport and visits."""


class PlanInputs(Situation):
    max_measures: MaxMeasures = MaxMeasures()
    """The most that each measure can be."""
    max_icu_patients: Annotated[Persons, Field(gt=0)] | None = None
    """A ceiling on the patients who need intensive care at once, which must also hold after the measures end."""
    max_output_loss: Annotated[float, Field(ge=0, le=10), unit("years of output")] | None = None
    """A budget for all the output that is lost, to sickness too: 0.05 is 5% of one year's."""
    max_change: Share | None = None
    """The most that a measure can change from one period to the next, and from `measures_now` to the first."""
