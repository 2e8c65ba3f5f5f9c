"""Putting several files in place: all of them, or none.

The new files, and a second name for each old one, wait in a hidden folder. A journal there lists
them while they are renamed. After an error the renames are undone at once; after a kill or a
power cut, by the next program that opens the folder. The hidden folder is named after the lake's
lock, which tells a dead save from one that is still at work.
"""

import hashlib
import json
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from lhfa_core.base.errors import SaveError
from lhfa_core.base.progress import report
from lhfa_core.storage.lock import exclusively, lock_path, taken
from lhfa_core.storage.writable import IN_USE, explained, is_denial, is_read_only

_JOURNAL = "journal.json"
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)  # s; a virus scanner or a preview soon lets go


class _Step(NamedTuple):
    new: str  # its name in the work folder; the old file's is the same with `.old`
    target: str  # relative to the folder, which may be moved before the save is undone
    sha256: str  # of the new file
    replaces: bool


def sha256_of(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def second_name(path: Path, name: Path) -> None:
    try:
        if sys.platform == "win32":
            # This fails if another program has the file open. A link could then not be deleted.
            path.rename(path)
        name.hardlink_to(path)
    except OSError:  # memory cards and some shares have no links
        shutil.copyfile(path, name)


def flush_to_disk(path: Path) -> None:
    with path.open("r+b") as written:
        os.fsync(written.fileno())


def _patiently(change: Callable[[], object]) -> None:
    """Windows refuses to rename or delete a file that another program is reading."""
    for pause in _PAUSES:
        try:
            change()
            return
        except OSError as error:
            if not is_denial(error):
                raise
        time.sleep(pause)
    change()


class Transaction:
    """Its caller holds the lake's lock."""

    def __init__(self, folder: Path, lake: str) -> None:
        self.folder = folder
        self._work = folder / f"{lock_path(folder, lake).stem}.{os.urandom(3).hex()}.tmp"
        self._count, self._steps = 0, list[_Step]()
        self._work.mkdir()

    def new_path(self) -> Path:
        """Where to write a file that is then given to `add`."""
        self._count += 1
        return self._work / str(self._count)

    def add(self, new: Path, target: Path, sha256: str) -> None:
        """Files are put in place in this order."""
        replaces = target.exists()
        if replaces:
            second_name(target, new.with_suffix(".old"))
        relative = target.relative_to(self.folder).as_posix()
        self._steps.append(_Step(new.name, relative, sha256, replaces))

    def commit(self) -> None:
        journal = self._work / _JOURNAL
        with explained(self.folder, IN_USE):
            journal.write_text(json.dumps(self._steps), "ascii")
            flush_to_disk(journal)
        try:
            report()  # the last chance to cancel; whoever cancels later can see the journal
            for step in self._steps:
                self._put_in_place(step)
            with explained(self.folder, IN_USE):
                _patiently(journal.unlink)
        except BaseException:
            if journal.exists():
                _undo(self._work, self._steps)
            raise

    def _put_in_place(self, step: _Step) -> None:
        target = self.folder / step.target
        with explained(target, IN_USE):
            target.parent.mkdir(parents=True, exist_ok=True)
            _patiently(lambda: (self._work / step.new).replace(target))

    def close(self) -> None:
        if not (self._work / _JOURNAL).exists():
            shutil.rmtree(self._work, ignore_errors=True)


def _undo_step(work: Path, step: _Step) -> bool:
    """False if someone has changed the file since: then it stays."""
    target, old = work.parent / step.target, work / f"{step.new}.old"
    if (work / step.new).exists() or (step.replaces and not old.exists()):
        return True  # not yet done, or already undone
    if target.exists() and sha256_of(target) != step.sha256:
        return False
    if step.replaces:
        _patiently(lambda: old.replace(target))
    else:
        _patiently(lambda: target.unlink(missing_ok=True))
    return True


def _undo(work: Path, steps: list[_Step]) -> None:
    try:
        complete = True
        for step in reversed(steps):
            # Files in subfolders are the history, which may now hold the only old copy.
            if complete or "/" not in step.target:
                complete &= _undo_step(work, step)
        (work / _JOURNAL).unlink()
    except OSError as error:
        raise SaveError(
            f"A save into {work.parent} was interrupted, and its old files cannot be put back "
            f"({error.strerror or error}). Close any program that has them open, and try again."
        ) from None
    for step in steps:
        for subfolder in Path(step.target).parents[:-1]:
            with suppress(OSError):  # it goes only if it is empty
                (work.parent / subfolder).rmdir()


def _journalled(work: Path) -> list[_Step]:
    try:
        steps = [_Step(*step) for step in json.loads((work / _JOURNAL).read_text("ascii"))]
        paths = [Path(name) for step in steps for name in (step.new, step.target)]
    except (OSError, ValueError, TypeError):  # cut short, and so before the first rename
        return []
    return [] if any(path.anchor or ".." in path.parts for path in paths) else steps


def _undo_saves_under(lock: Path) -> None:
    """Whoever has just taken a lock knows that the saves begun under it are dead."""
    for work in filter(Path.is_dir, lock.parent.glob(f"{lock.stem}*.tmp")):
        with suppress(OSError):  # it is not ours to change
            if old_lock := next(work.glob("lock"), None):  # up to version 2.1, each had its own
                with taken(old_lock):
                    pass
            if steps := _journalled(work):
                _undo(work, steps)
            shutil.rmtree(work)


def undo_interrupted(folder: Path) -> None:
    """Undo each save into this folder whose program has died."""
    for name in {path.name.split(".")[1] for path in folder.glob(".lhfa-*.*")}:
        lock = folder / f".{name}.lock"
        with suppress(OSError):  # it is at work
            if not is_read_only(folder):
                with taken(lock):
                    _undo_saves_under(lock)


@contextmanager
def locked(folder: Path, lake: str) -> Iterator[None]:
    """Keep other writers from a lake, from reading its files to saving them. It may be nested."""
    with exclusively(folder, lake) as is_new:
        if is_new:
            _undo_saves_under(lock_path(folder, lake))
        yield


def is_committing(folder: Path) -> bool:
    return any(folder.glob(f".lhfa-*.tmp/{_JOURNAL}"))
