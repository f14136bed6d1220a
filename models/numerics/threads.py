"""Run serial kernels side by side. They release the GIL; OpenMP would not survive the worker's fork."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

THREADS: ContextVar[int] = ContextVar("threads", default=1)


def spread(function: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
    """Like `map`. Work that has not begun is dropped when the caller stops iterating."""
    if THREADS.get() == 1:
        yield from map(function, items)
        return
    pool = ThreadPoolExecutor(THREADS.get())
    try:
        yield from pool.map(function, items)
    finally:
        pool.shutdown(cancel_futures=True)
