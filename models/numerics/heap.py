"""Let a process that works through large arrays use the same memory again."""

import ctypes
from functools import cache

M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3  # from glibc's malloc.h


@cache
def keep_freed_memory(most: int = 64 << 20) -> None:
    """glibc hands freed arrays back to the system, and their pages then cost more to fetch again than to fill."""
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(M_MMAP_THRESHOLD, most // 2)
        mallopt(M_TRIM_THRESHOLD, most)
