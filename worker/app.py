"""The Celery worker: a warm parent process, and one forked slot for each concurrent job."""

import gc
import os
import socket
import threading
import warnings
from contextlib import closing, suppress
from functools import cache
from uuid import uuid4

import celery.apps.worker
from celery import signals
from celery.exceptions import SecurityWarning

from config.settings import Settings
from db.database import UnavailableError
from db.slots import forget_slots, report_slot
from models.catalogue import PROCESSES
from worker.broker import TASK, Broker, create_celery
from worker.chores import repeat
from worker.intake import Intake, beating_step
from worker.runner import Runner
from worker.signals import heed_only_the_parent
from worker.sweeper import sweep

TEND_SECONDS = 2.0
KILL_MARGIN_SECONDS = 30  # Celery kills a job that is past its limit and stuck beyond its lease thread's reach


def start_slot(settings: Settings, worker_name: str, intake: Intake) -> Runner:
    """In a forked process. It opens its own connections; the parent holds none to pass on."""
    heed_only_the_parent()
    database, broker = settings.open_database(), Broker(settings)

    def tend() -> None:
        intake.wait(every)  # at the start, the parent connects only after the fork
        if intake.is_open():
            report_slot(database, f"{worker_name}-{os.getpid()}")
        else:
            forget_slots(database, worker_name)
        sweep(database, broker, settings.max_attempts)

    every = min(TEND_SECONDS, settings.lease_seconds / 2)
    threading.Thread(target=repeat, args=(tend, every, settings, intake.is_open), daemon=True).start()
    return Runner(settings, database, broker)


@cache
def warm_up() -> None:
    """Compile or load every kernel before the fork, so that each slot starts warm and shares the memory."""
    for process in PROCESSES.values():
        process.run(process.parse(process.warm_up)).model_dump_json()
    gc.collect()
    gc.freeze()


def run_worker(settings: Settings) -> int:
    app, name = create_celery(settings), f"{socket.gethostname()}-{uuid4().hex[:8]}"
    slots: list[Runner] = []  # one in each forked process, none in the parent
    app.steps["consumer"].add(beating_step(intake := Intake()))

    @app.task(name=TASK, time_limit=int(settings.time_limit_seconds) + KILL_MARGIN_SECONDS)
    def run_job(job_id: str) -> None:
        slots[0].run(job_id)

    signals.worker_process_init.connect(lambda **_: slots.append(start_slot(settings, name, intake)), weak=False)
    signals.setup_logging.connect(lambda **_: None, weak=False)  # keep the command's logging
    celery.apps.worker.safe_say = lambda *_: None  # type: ignore[attr-defined]  # its notes on stopping are not JSON
    warm_up()
    warnings.filterwarnings("ignore", category=SecurityWarning)  # of running as root: the operator's choice
    worker = app.Worker(
        concurrency=settings.concurrency,
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
        redirect_stdouts=False,
    )
    try:
        worker.start()
    finally:  # here, when the slots are gone: a slot that signed itself off could still report once more
        with suppress(UnavailableError), closing(settings.open_database()) as database:
            forget_slots(database, name)
    return int(worker.exitcode or 0)
