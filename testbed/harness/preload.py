"""Imported once by the fork server, so that each test's own API and worker start in a moment."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import celery.apps.worker
import celery.concurrency.prefork  # noqa: F401
import kombu.transport.redis  # noqa: F401
import psycopg  # noqa: F401
import sqlalchemy.dialects.postgresql.psycopg
import sqlalchemy.dialects.sqlite  # noqa: F401

import api.server  # noqa: F401
import epiecon.cli
import epiecon.service.components  # noqa: F401
import worker.scheduler  # noqa: F401
from worker.app import warm_up

warm_up()
