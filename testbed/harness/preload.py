"""Imported once by the fork server, so that each test's own API and worker start in a moment."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import celery.apps.worker  # noqa: F401
import psycopg  # noqa: F401
import uvicorn  # noqa: F401

import api.app  # noqa: F401
import epiecon.service.components  # noqa: F401
import worker.scheduler  # noqa: F401
from worker.app import warm_up

warm_up()
