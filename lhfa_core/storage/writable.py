"""Whether a file can be written, and why not."""

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lhfa_core.base.errors import SaveError
from lhfa_core.base.notices import Need

_ELSEWHERE = "save somewhere else"
READ_ONLY_FOLDER = f"its folder is read-only. Allow writing to it, or {_ELSEWHERE}"
IN_USE = f"it is open in another program. Close it there and try again, or {_ELSEWHERE}"


def _refusal(target: Path, reason: str) -> SaveError:
    return SaveError(f"{target} cannot be written: {reason}.", needs=[Need("out")])


def is_denial(error: OSError) -> bool:
    denials = (errno.EACCES, errno.EPERM, errno.EBUSY)
    return error.errno in denials or isinstance(error, PermissionError)


@contextmanager
def explained(target: Path, if_denied: str) -> Iterator[None]:
    """Turns the system's error into a SaveError."""
    try:
        yield
    except OSError as error:
        if is_denial(error):
            raise _refusal(target, if_denied) from None
        if error.errno == errno.EROFS:
            raise _refusal(target, READ_ONLY_FOLDER) from None
        reason = f"{error.strerror or error}. Correct that, or {_ELSEWHERE}"
        raise _refusal(target, reason) from None


def _marked_read_only(path: Path) -> bool:
    """The mark is honoured even where the system would let an administrator write."""
    return not path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH)


def is_read_only(folder: Path) -> bool:
    """Or, if it is not there yet, the folder that it would be made in."""
    existing = next(filter(Path.exists, [folder, *folder.absolute().parents]), None)
    # On Windows the mark on a folder means little.
    return existing is not None and os.name != "nt" and _marked_read_only(existing)


def check_writable(target: Path) -> None:
    """Also makes its folder."""
    with explained(target, READ_ONLY_FOLDER):
        if is_read_only(target.parent):
            raise _refusal(target, READ_ONLY_FOLDER)
        target.parent.mkdir(parents=True, exist_ok=True)
    with explained(target, IN_USE):
        if target.is_dir():
            raise _refusal(target, f"a folder has that name. Rename it, or {_ELSEWHERE}")
        if target.exists():
            if _marked_read_only(target) or not os.access(target, os.W_OK):
                raise _refusal(target, f"it is read-only. Allow writing to it, or {_ELSEWHERE}")
            target.open("r+b").close()
