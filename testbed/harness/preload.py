"""Imported once by the fork server, so that each test's own API and worker start in a moment."""

# ruff: noqa: F401

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import celery.app.amqp
import celery.app.control
import celery.apps.worker
import celery.concurrency.prefork
import celery.worker.components
import celery.worker.consumer
import kombu.transport.redis
import psycopg
import sqlalchemy.dialects.postgresql.psycopg
import sqlalchemy.dialects.sqlite
import uvicorn.loops.uvloop
import uvicorn.protocols.http.auto

import api.server
import epiecon.cli
import epiecon.service.components
import worker.scheduler
from worker.app import warm_up

warm_up()
