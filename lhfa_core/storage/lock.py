"""One writer at a time for each lake.

The lock is the system's, on a hidden file beside the lake, so it ends when its process does.
"""

import hashlib
import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from lhfa_core.base.errors import SaveError
from lhfa_core.base.progress import report
from lhfa_core.storage.file_names import folded
from lhfa_core.storage.writable import is_read_only

PATIENCE = 5  # s that a second writer waits
_held: ContextVar[frozenset[Path]] = ContextVar("held", default=frozenset())


def lock_path(folder: Path, lake: str) -> Path:
    key = hashlib.sha256(folded(lake).encode(errors="replace")).hexdigest()[:12]
    return folder.resolve() / f".lhfa-{key}.lock"


@contextmanager
def taken(path: Path) -> Iterator[None]:
    """Raises TimeoutError at once if it is held, and another OSError where none can be made."""
    from filelock import FileLock

    # Anyone who may write to the folder must be able to open it. A soft lock would outlive a kill.
    with FileLock(path, timeout=0, mode=0o666, fallback_to_soft=False):
        try:
            yield
        finally:
            # While it is still held: filelock then knows not to trust this file. Windows refuses,
            # and there filelock deletes it.
            with suppress(OSError):
                path.unlink()


def _wait_for(path: Path, lake: str, holding: ExitStack) -> None:
    deadline = time.monotonic() + PATIENCE
    while True:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            holding.enter_context(taken(path))
            return
        except (TimeoutError, FileNotFoundError) as error:  # the holder may remove its new folder
            if time.monotonic() > deadline:
                if not isinstance(error, TimeoutError):
                    raise
                raise SaveError(
                    f"{lake} is busy: another window or command is writing its files in "
                    f"{path.parent}. Nothing was changed. Try again when that has finished."
                ) from None
        report(f"Waiting for {lake}, which is busy")
        time.sleep(0.05)


def _remove_if_empty(folders: list[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()


@contextmanager
def exclusively(folder: Path, lake: str) -> Iterator[bool]:
    """Gives whether the lock was taken here, and not by the caller already.

    Where no lock can be made the work goes on, and a save says for itself what is wrong.
    """
    path, is_new = lock_path(folder, lake), False
    with ExitStack() as holding:
        if path not in _held.get():
            with suppress(OSError):
                if not is_read_only(path.parent):
                    missing = [parent for parent in path.parents if not os.path.lexists(parent)]
                    holding.callback(_remove_if_empty, missing)
                    _wait_for(path, lake, holding)
                    is_new = True
        holding.callback(_held.reset, _held.set(_held.get() | {path}))
        yield is_new
