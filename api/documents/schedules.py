"""A schedule as clients write and read it."""

import time
from datetime import datetime
from difflib import get_close_matches
from functools import cache
from typing import Annotated, Any
from zoneinfo import available_timezones

from cronsim import CronSimError
from pydantic import AfterValidator, BaseModel, Field

from api.documents.callbacks import Subscriber
from api.documents.ogc import JobStatus, Link
from models.catalogue import PROCESSES
from models.framework.inputs import Inputs, Slug, refuse, suggest
from worker.cron import next_due

_timezones = cache(available_timezones)


def _check_cron(cron: str) -> str:
    try:
        due = next_due(cron, "UTC", time.time())
    except (CronSimError, ValueError) as error:
        refuse((), cron, f"{error}. Use minute, hour, day, month and weekday, as in '30 6 * * MON-FRI'.")
    if due is None:
        refuse((), cron, "This never comes due.")
    return cron


def _check_timezone(name: str) -> str:
    if name not in _timezones():
        nearest = get_close_matches(name, _timezones(), n=1, cutoff=0.4)
        refuse((), name, f"Must be an IANA time zone, such as {(nearest or ['America/Sao_Paulo'])[0]!r}.")
    return name


def _check_process(name: str) -> str:
    if name not in PROCESSES:
        refuse((), name, f"Unknown process. {suggest(name, PROCESSES)}")
    return name


Cron = Annotated[str, Field(pattern=r"^[ -~]+$", max_length=200), AfterValidator(_check_cron)]
Timezone = Annotated[str, Field(max_length=64), AfterValidator(_check_timezone)]
ProcessId = Annotated[str, Field(json_schema_extra={"enum": [*PROCESSES]}), AfterValidator(_check_process)]


class NewSchedule(Inputs):
    name: Slug
    """Letters, digits and . _ - It becomes part of the URL."""
    cron: Cron | None = None
    """Minute, hour, day, month and weekday. A sixth field, first, is the second."""
    timezone: Timezone = "UTC"
    """The IANA zone in which `cron` is read."""
    process: ProcessId
    """The process to run."""
    inputs: dict[str, Any] = Field(default={})
    """Its inputs. A dataset is always read at its newest version."""
    paused: bool = False
    """It does not run by itself while paused."""
    on_dataset_change: bool = False
    """Also run whenever a dataset that it reads gets a new version. `cron` may then be left out."""
    subscriber: Subscriber | None = None
    """Where to POST news of each run."""


class ScheduleChange(Inputs):
    """Fields left out stay as they are. `inputs` is replaced whole, and a null `cron` or `subscriber` removes it."""

    cron: Cron | None = None
    timezone: Timezone | None = None
    process: ProcessId | None = None
    inputs: dict[str, Any] | None = None
    paused: bool | None = None
    on_dataset_change: bool | None = None
    subscriber: Subscriber | None = None


class ScheduleStatus(BaseModel):
    name: str
    cron: str | None = None
    timezone: str
    process: str
    inputs: dict[str, Any]
    paused: bool
    on_dataset_change: bool
    subscriber: dict[str, str] | None = None
    next_run: datetime | None = None
    last_run: JobStatus | None = None
    links: list[Link]


class ScheduleList(BaseModel):
    schedules: list[ScheduleStatus]
