"""Celery: sending, running and recovering jobs."""
