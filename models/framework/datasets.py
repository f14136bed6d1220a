"""How inputs reach a stored dataset, without the models knowing of SQL: the caller lends a way to look one up."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple


class Dataset(NamedTuple):
    name: str
    version: int
    series: dict[str, list[Any]]  # date, cases and deaths
    warnings: list[str]
    region: str | None = None


Lookup = Callable[[str, int | None], Dataset | None]
_LOOKUP: ContextVar[Lookup | None] = ContextVar("datasets", default=None)


@contextmanager
def lending(lookup: Lookup) -> Iterator[None]:
    token = _LOOKUP.set(lookup)
    try:
        yield
    finally:
        _LOOKUP.reset(token)


def find_dataset(name: str, version: int | None) -> Dataset | None:
    lookup = _LOOKUP.get()
    return lookup(name, version) if lookup else None
