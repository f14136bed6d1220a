"""What each SIR-macro process takes: an economy or several, and a containment path or the limits on one."""

from typing import Annotated, Any, Self, cast

from pydantic import Field, ValidationInfo, field_validator, model_validator

from models.framework.inputs import Name, refuse
from models.macro.economy_inputs import MAX_WEEKS, Calibration, Horizon, LifeValue, Rate, Week
from models.macro.regions import FIVE_STATES, RegionId


class SirMacroInputs(Calibration):
    containment: Annotated[list[Rate], Field(max_length=MAX_WEEKS)] = Field(default=[])
    """μ: a rate for each week from week 0 (later weeks get 0), or one rate for every week."""

    @field_validator("containment", mode="before", json_schema_input_type=list[Rate] | Rate)
    @classmethod
    def _repeat_one_rate(cls, value: Any, info: ValidationInfo) -> Any:
        return [value] * info.data.get("horizon_weeks", 1) if isinstance(value, int | float) else value

    @model_validator(mode="after")
    def _check_length(self) -> Self:
        if (weeks := len(self.containment)) > self.horizon_weeks:
            refuse("containment", f"{weeks} rates", f"At most horizon_weeks ({self.horizon_weeks}) rates.")
        return self


class Limits(Horizon):
    """What the planner may choose."""

    min_rate: Rate = -0.5
    """The lowest containment rate; below 0 it is a subsidy."""
    max_rate: Rate = 2.0
    """The highest containment rate."""
    start_week: Week = 0
    """The first week in which containment is possible."""
    end_week: Week | None = None
    """The week from which it is 0 again; by default the horizon."""
    hold_weeks: Annotated[Week, Field(ge=1)] = 1
    """The rate changes only every so many weeks, counted from `start_week`."""

    @property
    def restricts_timing(self) -> bool:
        return bool(self.start_week or self.end_week or self.hold_weeks > 1)

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        if self.max_rate < self.min_rate:
            refuse("max_rate", self.max_rate, f"Must be at least min_rate ({self.min_rate:g}).")
        if self.start_week >= self.horizon_weeks:
            refuse("start_week", self.start_week, f"Must be below horizon_weeks ({self.horizon_weeks}).")
        if self.end_week is not None and self.end_week <= self.start_week:
            refuse("end_week", self.end_week, f"Must be after start_week ({self.start_week}).")
        return self


class RamseyInputs(Limits, Calibration):
    pass


class Member(Calibration):
    """A region of a common policy. Its horizon is the policy's."""

    name: Name | None = None
    """Its name in the results; by default its `region`."""


class CommonInputs(Limits):
    value_of_life: LifeValue | None = None
    """For each region that gives none of its own, in the currency of the incomes."""
    regions: Annotated[list[Member], Field(min_length=1, max_length=30)] = Field(
        default=cast(Any, FIVE_STATES), validate_default=True
    )
    """Presets by id, or objects with the calibration inputs of `ramsey` and a `name`."""

    @field_validator("regions", mode="before", json_schema_input_type=list[RegionId | Member])
    @classmethod
    def _share_the_horizon(cls, regions: Any, info: ValidationInfo) -> Any:
        if not isinstance(regions, list) or len(regions) > 30:
            return regions
        shared = {name: info.data[name] for name in Horizon.model_fields if name in info.data}
        if not shared.get("vaccine_ends_containment"):  # then each region may choose
            shared.pop("vaccine_ends_containment", None)
        members = [{"region": each} if isinstance(each, str) else each for each in regions]
        life = info.data.get("value_of_life")
        return [
            each | shared | ({"value_of_life": life} if each.get("value_of_life") is None else {})
            if isinstance(each, dict)
            else each
            for each in members
        ]

    @model_validator(mode="after")
    def _name_the_regions(self) -> Self:
        for number, member in enumerate(self.regions):
            member.name = member.name or member.region
            if any(other.name == member.name for other in self.regions[:number]):
                refuse(("regions", number), member.name, "Listed twice. Give each a name of its own.")
        return self

    @property
    def population(self) -> float:
        return sum(member.number("population") for member in self.regions)
