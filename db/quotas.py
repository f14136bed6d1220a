"""Limits on what one owner may store. They stop new work and new uploads, and never remove anything."""

from contextlib import nullcontext

import sqlalchemy as sa

from db.database import Database
from db.tables import bodies, datasets


class QuotaError(Exception):
    """The message says which quota is used up, and how to free some."""


def check_quotas(
    database: Database, owner: str, adds_version: bool = False, connection: sa.Connection | None = None
) -> None:
    most_bytes, most_versions = database.quotas
    if not (most_bytes or (most_versions and adds_version)):
        return
    of_results = (
        sa.select(sa.func.coalesce(sa.func.sum(bodies.c.size), 0)).where(bodies.c.owner == owner).scalar_subquery()
    )
    of_datasets = sa.func.coalesce(sa.func.sum(sa.func.length(sa.cast(datasets.c.series, sa.Text))), 0)
    with nullcontext(connection) if connection else database.read() as reader:
        stored, versions = reader.execute(
            sa.select(of_results + of_datasets, sa.func.count()).where(datasets.c.owner == owner)
        ).one()
    if most_bytes and stored >= most_bytes:
        usage = (
            f"Your results and datasets take {stored / 10**6:,.1f} MB, and your quota is {most_bytes / 10**6:,g} MB."
        )
        raise QuotaError(f"{usage} Remove some jobs or datasets with DELETE.")
    if most_versions and adds_version and versions >= most_versions:
        raise QuotaError(
            f"Your datasets have {versions:,} versions, and your quota is {most_versions:,}. Remove a dataset first."
        )
