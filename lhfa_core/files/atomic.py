"""Writing files so that a failure, at any moment, loses nothing."""

import errno
import filecmp
import os
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lhfa_core.base.errors import SaveError
from lhfa_core.base.needs import Need

_ELSEWHERE = "save somewhere else"
_READ_ONLY_FOLDER = f"its folder is read-only. Allow writing to it, or {_ELSEWHERE}"
_IN_USE = f"it is open in another program. Close it there and try again, or {_ELSEWHERE}"


def _refusal(target: Path, reason: str) -> SaveError:
    return SaveError(f"{target} cannot be written: {reason}.", needs=[Need("out")])


@contextmanager
def _explained(target: Path, if_denied: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if (
            error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY)
            or type(error) is PermissionError
        ):
            raise _refusal(target, if_denied) from None
        if error.errno == errno.EROFS:
            raise _refusal(target, _READ_ONLY_FOLDER) from None
        raise _refusal(
            target, f"{error.strerror or error}. Correct that, or {_ELSEWHERE}"
        ) from None


def _marked_read_only(path: Path) -> bool:
    """The mark is honoured even where the system would let an administrator write."""
    return not path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH)


def check_writable(target: Path) -> None:
    with _explained(target, _READ_ONLY_FOLDER):
        existing = next(folder for folder in target.absolute().parents if folder.exists())
        if os.name != "nt" and _marked_read_only(existing):  # on Windows the mark means little
            raise _refusal(target, _READ_ONLY_FOLDER)
        target.parent.mkdir(parents=True, exist_ok=True)
    with _explained(target, _IN_USE):
        if target.is_dir():
            raise _refusal(target, f"a folder has that name. Rename it, or {_ELSEWHERE}")
        if target.exists():
            if _marked_read_only(target) or not os.access(target, os.W_OK):
                raise _refusal(target, f"it is read-only. Allow writing to it, or {_ELSEWHERE}")
            target.open("r+b").close()


class Staging:
    """Files written under temporary names, to be renamed together when all are complete."""

    def __init__(self) -> None:
        self._staged: list[tuple[Path, Path, bool]] = []
        self._temporary: list[Path] = []

    def _beside(self, target: Path) -> Path:
        self._temporary.append(target.with_name(f".lhfa-{os.urandom(6).hex()}.tmp"))
        return self._temporary[-1]

    @contextmanager
    def file(self, target: Path, backup: bool = False) -> Iterator[Path]:
        """Gives the path to write to. With `backup`, different old content is kept as `.bak`."""
        check_writable(target)
        temporary = self._beside(target)
        with _explained(target, _READ_ONLY_FOLDER):
            temporary.touch(exist_ok=False)
            yield temporary
            with temporary.open("r+b") as written:
                os.fsync(written.fileno())
        self._staged.append((temporary, target, backup))

    def write(self, target: Path, parts: Iterable[bytes], backup: bool = False) -> None:
        with self.file(target, backup) as path, path.open("wb") as stream:
            stream.writelines(parts)

    @property
    def targets(self) -> list[Path]:
        return [target for _, target, _ in self._staged]

    def _put_in_place(self, temporary: Path, target: Path, backup: bool) -> None:
        if not backup or not target.exists() or filecmp.cmp(temporary, target, shallow=False):
            temporary.replace(target)
            return
        old, kept = self._beside(target), target.with_name(f"{target.name}.bak")
        check_writable(kept)
        try:
            old.hardlink_to(target)
        except OSError:  # memory cards and some shares have no links
            shutil.copyfile(target, old)
        temporary.replace(target)
        self._temporary.remove(old)  # from here on it is the only copy
        old.replace(kept)

    def commit(self) -> None:
        for temporary, target, backup in self._staged:
            with _explained(target, _IN_USE):
                self._put_in_place(temporary, target, backup)

    def discard(self) -> None:
        for temporary in self._temporary:
            with suppress(OSError):
                temporary.unlink()


@contextmanager
def staging() -> Iterator[Staging]:
    files = Staging()
    try:
        yield files
        files.commit()
    finally:
        files.discard()


def write_file(target: Path, content: bytes, backup: bool = False) -> None:
    with staging() as files:
        files.write(target, [content], backup)
