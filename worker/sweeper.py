"""Send again the jobs whose worker or message was lost. Every worker slot sweeps; the writes are conditional."""

import logging

from db.database import Database
from db.recovery import list_offers, reclaim_jobs, renew_offers
from worker.broker import QUEUES, Broker, queue_of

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

    Queues are first in, first out, so a lost job is, or becomes, the one that has waited longest. Sending
    only the shortfall keeps a long healthy queue free of duplicates.
    """
    waiting = list_offers(database, PATIENCE_SECONDS)
    for queue in QUEUES:
        queued = [(offer, overdue) for offer, overdue in waiting if queue_of(offer) == queue]
        if not queued or not queued[0][1] or (depth := broker.depth(queue)) is None:
            continue
        lost = [offer for offer, overdue in queued[: max(len(queued) - depth, 0)] if overdue][:BATCH]
        if lost and (mine := renew_offers(database, [offer.id for offer in lost], PATIENCE_SECONDS)):
            log.warning("Sending %d jobs again: the broker does not hold them", len(mine))
            broker.send(offer for offer in lost if offer.id in mine)
