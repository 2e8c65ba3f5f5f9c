"""The server's temporary folder."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from lhfa_core.base.errors import LhfaError

_PREFIX = "lhfa-serve-"


def folder_bytes(folder: Path) -> int:
    total = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            with suppress(OSError):  # renamed or deleted meanwhile
                total += Path(parent, name).stat().st_size
    return total


def removed(folder: Path) -> bool:
    """Try to delete it. Windows refuses while one of its files is being downloaded."""
    shutil.rmtree(folder, ignore_errors=True)
    return not folder.exists()


def _remove_abandoned() -> None:
    """A server that was killed outright, or lost its power, left its folder behind."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*-*"):
        pid = folder.name.removeprefix(_PREFIX).partition("-")[0]
        if pid.isdecimal() and len(pid) < 10 and not psutil.pid_exists(int(pid)):
            removed(folder)


@contextmanager
def server_folder() -> Iterator[Path]:
    """A new folder that only this user can read."""
    try:
        _remove_abandoned()
        folder = Path(tempfile.mkdtemp(prefix=f"{_PREFIX}{os.getpid()}-"))
    except OSError as error:
        raise LhfaError(
            f"No temporary folder can be made ({error.strerror}). Set TMPDIR to a writable folder."
        ) from None
    try:
        yield folder
    finally:
        removed(folder)
