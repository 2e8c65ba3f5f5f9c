"""Telling whether a file has changed."""

import hashlib
import time
from pathlib import Path
from typing import NamedTuple

from lhfa_core.base.progress import report
from lhfa_core.tables.sources import CHUNK_BYTES, Source

_COARSEST_CLOCK = 2.5e9  # ns; a memory card keeps a file's time to 2 s
_QUICK_BYTES = 2 * 1024**2


class FileState(NamedTuple):
    size: int
    modified: int  # ns
    status_changed: int  # ns; it shows a copy that was given the old file's time
    number: int


def state_of(path: Path) -> FileState | None:
    """What can be known without reading the file; None if it is not there."""
    try:
        status = path.stat()
    except OSError:
        return None
    return FileState(status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino)


def source_sha256(source: Source) -> str:
    digest = hashlib.sha256()
    with source.opened() as (stream, _):
        while block := stream.read(CHUNK_BYTES):
            report()
            digest.update(block)
    return digest.hexdigest()


class Fingerprints:
    """Each file's SHA-256, read again only when the file's state has changed."""

    def __init__(self) -> None:
        self._known: dict[Source, tuple[FileState | None, str]] = {}

    def learn(self, source: Source, sha256: str) -> None:
        """For a file that this program has just written."""
        self._known[source] = state_of(source.path), sha256

    def of(self, source: Source, quickly: bool = False) -> str | None:
        """None if, with `quickly`, it would take a read of a large file."""
        state = state_of(source.path)
        small = state is None or (state.size <= _QUICK_BYTES and source.member is None)
        # Two changes within one tick of the disk's clock can leave the same state.
        if small and (state is None or abs(time.time_ns() - state.modified) < _COARSEST_CLOCK):
            self._known.pop(source, None)
            return source_sha256(source)
        known_state, sha256 = self._known.get(source, (None, ""))
        if known_state == state:
            return sha256
        if quickly and not small:
            return None
        self._known[source] = state, (sha256 := source_sha256(source))
        return sha256
