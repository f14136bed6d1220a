"""The Celery app, and the sending of jobs. A message is a ticket for one waiting job: the rows are the truth."""

import logging
import time
from collections.abc import Iterable
from typing import Any

from celery import Celery
from kombu import Queue
from kombu.exceptions import OperationalError
from redis import RedisError

from config.settings import Settings, required
from db.records import Offer
from worker.tls import ADVICE, connection_options

TASK = "epiecon.run_job"
QUEUE = "jobs"
REST_SECONDS = 1.0

_FAULTS = (OperationalError, RedisError, OSError)
log = logging.getLogger(__name__)


def create_celery(settings: Settings) -> Celery:
    options = connection_options(required(settings.broker_url, "EPIECON_BROKER_URL"), settings)
    app = Celery("epiecon", broker=options.pop("broker_url"), set_as_current=False)
    app.conf.update(
        **options,
        task_queues=[Queue(QUEUE, routing_key=QUEUE)],
        task_default_queue=QUEUE,
        task_ignore_result=True,
        # A worker takes a message only when a slot is free. A prefetch count would do that too, but kombu never
        # frees the place of a message that it failed to acknowledge, and the worker would stop consuming.
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=0,
        worker_lost_wait=1,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        broker_transport_options={
            "global_keyprefix": settings.broker_prefix,
            "socket_connect_timeout": 1,
            "socket_timeout": 3,
            "max_retries": 0,
        },
    )
    return app


class Broker:
    def __init__(self, settings: Settings) -> None:
        self._app = create_celery(settings)
        self._resting_until = 0.0

    def send(self, offers: Iterable[Offer]) -> None:
        """Never fails: the sweeper sends again whatever did not get through."""
        if time.monotonic() < self._resting_until:
            return
        try:
            for offer in offers:
                self._app.send_task(TASK, (offer.id,), retry=False)
        except _FAULTS as error:
            self._resting_until = time.monotonic() + REST_SECONDS
            log.warning("The broker is unreachable (%s); the job will be sent later", _reason(error))

    def depth(self) -> int | None:
        """The messages that wait, or None if the broker is unreachable."""
        try:
            with self._app.connection_for_write() as connection:
                channel: Any = connection.default_channel
                # Not passive: kombu's check that a queue exists ignores the key prefix.
                return int(channel.queue_declare(QUEUE).message_count)
        except _FAULTS as error:
            if ADVICE in str(error):
                log.warning("The broker is unreachable (%s)", error)
            return None


def _reason(error: Exception) -> str:
    """Only our own words are sure to hold no password. Kombu passes them on, but not their class."""
    return str(error) if ADVICE in str(error) else type(error).__name__
