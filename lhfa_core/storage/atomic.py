"""Writing files so that a failure, at any moment, loses nothing."""

import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from lhfa_core.storage.history import History
from lhfa_core.storage.transaction import (
    Transaction,
    flush_to_disk,
    locked,
    second_name,
    sha256_of,
)
from lhfa_core.storage.writable import IN_USE, READ_ONLY_FOLDER, check_writable, explained


class Staging:
    """Files of one folder, written under temporary names and renamed when all are complete."""

    def __init__(self, history: History | None, closing: ExitStack) -> None:
        self._history, self._closing = history, closing
        self._transaction: Transaction | None = None
        self._staged: dict[Path, Path] = {}  # the new file for each target
        self._backed_up: set[Path] = set()
        self._not_ours: set[Path] = set()
        self.sha256: dict[Path, str] = {}
        self.changed: set[Path] = set()  # the targets that held something else

    @contextmanager
    def file(self, target: Path, backup: bool = False) -> Iterator[Path]:
        """Gives the path to write to. With `backup`, different old content is kept as `.bak`."""
        check_writable(target)
        with explained(target, READ_ONLY_FOLDER):
            if self._transaction is None:
                lake = self._history.lake if self._history else target.name
                self._closing.enter_context(locked(target.parent, lake))
                self._transaction = Transaction(target.parent, lake)
                self._closing.callback(self._transaction.close)
            new = self._transaction.new_path()
            new.touch()
            yield new
            flush_to_disk(new)
            self.sha256[target] = sha256_of(new)
        self._staged[target] = new
        if backup:
            self._backed_up.add(target)

    def write(self, target: Path, parts: Iterable[bytes], backup: bool = False) -> None:
        with self.file(target, backup) as path, path.open("wb") as stream:
            stream.writelines(parts)

    def copy(self, source: Path, target: Path) -> None:
        """Someone else may have written the source, so the history will keep it for good."""
        with self.file(target, backup=True) as path:
            shutil.copyfile(source, path)
        self._not_ours.add(target)

    @property
    def targets(self) -> list[Path]:
        return list(self._staged)

    def _old_sha256(self) -> dict[Path, str]:
        found = {}
        for target in filter(Path.exists, self._staged):
            with explained(target, IN_USE):
                found[target] = sha256_of(target)
        return found

    def _add_history(
        self, transaction: Transaction, history: History, old: dict[Path, str], baks: Iterable[Path]
    ) -> None:
        ours = {path: sha for path, sha in self.sha256.items() if path not in self._not_ours}
        plan = history.plan(old, self.sha256, ours, baks)
        for path, sha256 in plan.kept.items():
            # What a link points to, or a file with another name, can still be changed there.
            keep = shutil.copyfile if path.is_symlink() or path.stat().st_nlink > 1 else second_name
            keep(path, new := transaction.new_path())
            transaction.add(new, plan.entry / path.name, sha256)
        if plan.new_index:
            (new := transaction.new_path()).write_bytes(plan.new_index)
            transaction.add(new, history.index_path, sha256_of(new))

    def commit(self) -> None:
        transaction, old = self._transaction, self._old_sha256()
        if transaction is None:
            return
        self.changed = {target for target in old if old[target] != self.sha256[target]}
        baks = {
            target.with_name(f"{target.name}.bak"): target
            for target in self._staged
            if target in self._backed_up & self.changed
        }
        if self._history:
            with explained(self._history.folder, READ_ONLY_FOLDER):
                self._add_history(transaction, self._history, old, filter(Path.exists, baks))
        for bak, target in baks.items():
            check_writable(bak)
            with explained(bak, IN_USE):
                # Not a link: a change to the .bak must not reach the history.
                shutil.copyfile(target, new := transaction.new_path())
                transaction.add(new, bak, old[target])
        for target, new in self._staged.items():
            with explained(target, IN_USE):
                transaction.add(new, target, self.sha256[target])
        transaction.commit()
        if self._history:
            self._history.prune()


@contextmanager
def staging(history: History | None = None) -> Iterator[Staging]:
    """With a `history`, whatever the files replace goes into it. The lake is locked meanwhile."""
    with ExitStack() as closing:
        if history:
            closing.enter_context(locked(history.home, history.lake))
        files = Staging(history, closing)
        yield files
        files.commit()
