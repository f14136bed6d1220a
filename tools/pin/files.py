"""The pinned folders. Their files never change, so they are packed: `zcat` shows one."""

import gzip
import json
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
RELEASES = ROOT / "tests/releases"


def pinned() -> list[Path]:
    return sorted(folder for folder in RELEASES.iterdir() if folder.is_dir())


def write(path: Path, document: Any) -> None:
    path.write_bytes(gzip.compress(json.dumps(document, ensure_ascii=False).encode(), mtime=0))


def read(path: Path) -> Any:
    return json.loads(gzip.decompress(path.read_bytes()))
