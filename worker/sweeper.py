"""Send again the jobs whose worker or message was lost. Every worker slot sweeps; the writes are conditional."""

import logging

from db.database import Database
from db.recovery import list_offers, reclaim_jobs, renew_offers
from worker.broker import Broker

PATIENCE_SECONDS = 3.0  # for a message to reach the broker, or a worker to claim the one it took
BATCH = 1000

log = logging.getLogger(__name__)


def sweep(database: Database, broker: Broker, max_attempts: int) -> None:
    reclaimed = reclaim_jobs(database, max_attempts)
    for offer in reclaimed:
        log.warning("A lease ran out; sending the job that it held up", extra={"job": offer.id})
    broker.send(reclaimed)
    _resend_lost_messages(database, broker)


def _resend_lost_messages(database: Database, broker: Broker) -> None:
    """A queue that is shorter than its list of waiting jobs has lost messages.

    Any message serves any job, so only their number matters. Sending only the shortfall keeps a long healthy
    queue free of duplicates.
    """
    waiting = list_offers(database, PATIENCE_SECONDS)
    overdue = [offer for offer, is_overdue in waiting if is_overdue]
    if not overdue or (depth := broker.depth()) is None:
        return
    lost = overdue[: min(max(len(waiting) - depth, 0), BATCH)]
    if lost and (mine := renew_offers(database, [offer.id for offer in lost], PATIENCE_SECONDS)):
        log.warning("Sending %d jobs again: the broker does not hold them", len(mine))
        broker.send(offer for offer in lost if offer.id in mine)
