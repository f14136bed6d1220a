"""Repeat a chore for as long as the process lives."""

import logging
import time
from collections.abc import Callable
from typing import NoReturn

from config.settings import Settings
from db.database import UnavailableError

log = logging.getLogger(__name__)


def repeat(
    chore: Callable[[], None], seconds: float, settings: Settings, healthy: Callable[[], bool] = lambda: True
) -> NoReturn:
    """Each success while `healthy` touches the heartbeat file, which a container's health check can watch."""
    while True:
        try:
            chore()
            if settings.heartbeat_file and healthy():
                settings.heartbeat_file.touch()
        except UnavailableError as error:
            log.warning("The database is unavailable: %s", error)
        except Exception:
            log.exception("A chore failed")
        time.sleep(seconds)
