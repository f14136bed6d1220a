"""A subscriber as clients write it, and its callbacks as they read them."""

from datetime import datetime
from typing import Annotated

from pydantic import BaseModel, Field

from api.documents.ogc import moment
from config.settings import Settings
from db.callbacks import Callback, Event, State
from language.messages import say
from models.contract.inputs import Inputs, refuse
from worker.callbacks.hosts import is_allowed
from worker.callbacks.signatures import signing_keys

Url = Annotated[str, Field(max_length=2000)]


class Subscriber(Inputs):
    """Where to send news of a job. The operator lists the hosts that are allowed."""

    successUri: Url | None = None  # noqa: N815 - the standard's names
    """URL for a success: It gets the result."""
    inProgressUri: Url | None = None  # noqa: N815
    """URL for the start: It gets the job's status once, when it is first seen running."""
    failedUri: Url | None = None  # noqa: N815
    """URL for a failure: It gets the reason when the job fails or is cancelled."""


class ScheduleSubscriber(Subscriber):
    """Where to send news of each run, or only what matters. The operator lists the hosts that are allowed."""

    newsUri: Url | None = None  # noqa: N815
    """URL for news: It gets a short message when a trend turns to rising, a level goes up, a tripwire is crossed or
    the answer goes out of date."""


class CallbackStatus(BaseModel):
    event: Event
    url: str
    state: State
    attempts: int
    message: str | None = Field(None, description="What came of the last attempt.")
    last_attempt: datetime | None = None
    next_attempt: datetime | None = None


class CallbackList(BaseModel):
    callbacks: list[CallbackStatus]


def accept_subscriber(subscriber: Subscriber | None, settings: Settings, root: str) -> dict[str, str] | None:
    """What to store: its URLs, and the service's own for the links in a callback."""
    urls = subscriber.model_dump(exclude_none=True) if subscriber else {}
    if urls and not (settings.callback_hosts and signing_keys(settings)):
        message = say("Callbacks are off until the operator sets EPIECON_CALLBACK_HOSTS and EPIECON_CALLBACK_SECRET.")
        refuse("subscriber", urls, message)
    for name, url in urls.items():
        if not is_allowed(url, settings.callback_hosts):
            message = say("Must be a plain http or https URL whose host and port are listed in EPIECON_CALLBACK_HOSTS.")
            refuse(("subscriber", name), url, message)
    return urls | {"root": root} if urls else None


def shown_subscriber(stored: dict[str, str] | None) -> dict[str, str] | None:
    return stored and {name: url for name, url in stored.items() if name != "root"}


def callback_status(callback: Callback) -> CallbackStatus:
    times = {"last_attempt": moment(callback.tried), "next_attempt": moment(callback.due)}
    return CallbackStatus.model_validate(callback._asdict() | times)
