"""Disk space that is kept in hand beside a SQLite file, since even a DELETE must first write to the log.

It is given up when the disk fills. Until it can be taken again, nothing new is stored unless the file has room inside.
"""

import os
import shutil
from pathlib import Path

MOST_BYTES = 16_000_000


class Reserve:
    def __init__(self, database_file: str) -> None:
        self._path = Path(f"{database_file}-reserve")

    def release(self) -> None:
        self._path.unlink(missing_ok=True)

    def take(self) -> bool:
        """False only where the disk lacks the space: a folder that allows no such file does without."""
        if self._path.exists():
            return True
        try:
            disk = shutil.disk_usage(self._path.parent)
            if disk.free < 1.25 * (size := min(MOST_BYTES, disk.total // 4)):
                return False
            with self._path.open("xb") as file:
                if hasattr(os, "posix_fallocate"):
                    os.posix_fallocate(file.fileno(), 0, size)
                else:
                    file.write(bytes(size))
        except OSError:
            pass
        return True
