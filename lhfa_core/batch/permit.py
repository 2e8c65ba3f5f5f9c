"""Stopping a batch's lakes wherever they run.

An executor cannot stop work that has begun, least of all on another computer. But every worker
sees the folder of results, so each goes on only while a small file is there.
"""

import os
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from lhfa_core.base.errors import Cancelled
from lhfa_core.storage.transaction import is_committing
from lhfa_core.storage.writable import READ_ONLY_FOLDER, explained

_PATIENCE = 5  # s for renames that have begun


def require(permit: Path, stage: str | None, share: float | None) -> None:
    """A worker's listener to progress."""
    if not permit.exists():
        raise Cancelled


@contextmanager
def permit_to_save(out: Path, folders: Collection[Path]) -> Iterator[Path]:
    """Once this has ended, no lake's files change any more."""
    permit = out / f".lhfa-batch-{os.urandom(6).hex()}"
    with explained(out, READ_ONLY_FOLDER):
        permit.touch()
    try:
        yield permit
    finally:
        permit.unlink(missing_ok=True)
        # A save writes its journal and then looks for the permit, so none can slip past this.
        deadline = time.monotonic() + _PATIENCE
        while any(map(is_committing, folders)) and time.monotonic() < deadline:
            time.sleep(0.02)
