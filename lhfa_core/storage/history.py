"""`<Lake>_history/`: whatever a save or an import replaced, in a dated folder for each.

A file is deleted from it only if the index proves that this program wrote those very bytes. With
no index, or a damaged one, everything is kept.
"""

import filecmp
import json
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from lhfa_core.storage.file_names import record_path, results_path
from lhfa_core.storage.transaction import sha256_of

FORMAT = 1
OWN_KEPT = 10
_DATED = "%Y-%m-%d_%H%M%S"
_ENTRY_NAME = re.compile(r"(\d{4}-\d\d-\d\d_\d{6})(?:-(\d+))?")


@dataclass(frozen=True)
class Entry:
    folder: Path
    replaced: datetime  # on this computer's clock
    number: int  # among those of the same second
    sizes: Mapping[str, int]  # bytes, by file name
    for_good: tuple[str, ...]  # the files that are never deleted

    def file_ending(self, ending: str) -> Path | None:
        names = (name for name in self.sizes if name.lower().endswith(ending))
        return next((self.folder / name for name in names), None)

    @property
    def results(self) -> Path | None:
        return self.file_ending("_results.txt") or self.file_ending("_results.txt.bak")


class Addition(NamedTuple):
    """What one save adds to the history."""

    entry: Path
    kept: dict[Path, str]  # the SHA-256 of each file that goes there
    new_index: bytes  # empty while there is no history


class _Index(NamedTuple):
    written: dict[str, str]  # SHA-256 of what this program last wrote, by file name
    own: dict[str, dict[str, str]]  # the same for each entry, oldest first


@dataclass(frozen=True)
class History:
    home: Path  # the folder that is saved into
    lake: str
    for_good: bool = False  # for an import: what it replaces cannot be computed again

    @property
    def folder(self) -> Path:
        return self.home / f"{self.lake}_history"

    @property
    def index_path(self) -> Path:
        return self.folder / "history.json"

    def _index(self) -> _Index:
        with suppress(OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
            index = json.loads(self.index_path.read_bytes())
            own = {entry: dict(files) for entry, files in index["own"].items()}
            return _Index(dict(index["written"]), own)
        return _Index({}, {})

    def entries(self) -> list[Entry]:
        """The newest first."""
        own, entries = self._index().own, []
        for folder in self.folder.glob("*"):
            if name := _ENTRY_NAME.fullmatch(folder.name):
                with suppress(OSError, ValueError):  # another program may be pruning it
                    files = filter(Path.is_file, sorted(folder.iterdir()))
                    sizes = {file.name: file.stat().st_size for file in files}
                    lasting = tuple(file for file in sizes if file not in own.get(folder.name, ()))
                    replaced = datetime.strptime(name[1], _DATED)
                    entries.append(Entry(folder, replaced, int(name[2] or 1), sizes, lasting))
        return sorted(entries, key=lambda entry: (entry.replaced, entry.number), reverse=True)

    def _new_entry(self) -> Path:
        now = datetime.now().strftime(_DATED)
        names = (_ENTRY_NAME.fullmatch(folder.name) for folder in self.folder.glob(f"{now}*"))
        taken = [int(name[2] or 1) for name in names if name]
        return self.folder / (f"{now}-{max(taken) + 1}" if taken else now)

    def _holds(self, bak: Path) -> bool:
        twins = (entry.folder / bak.stem for entry in self.entries() if bak.stem in entry.sizes)
        return any(filecmp.cmp(bak, twin, shallow=False) for twin in twins)

    def plan(
        self,
        old: Mapping[Path, str],
        new: Mapping[Path, str],
        written: Mapping[Path, str],
        baks: Iterable[Path],
    ) -> Addition:
        """The mappings give SHA-256 by path: before, after, and of those that the program made."""
        index = self._index()
        kept = {path: sha256 for path, sha256 in old.items() if sha256 != new[path]}
        own = {path for path, sha256 in old.items() if index.written.get(path.name) == sha256}
        results, record = results_path(self.home, self.lake), record_path(self.home, self.lake)
        if results in old:
            pair = {results: old[results]}
            if record.is_file():
                pair[record] = sha256_of(record)
            if _describes(record, old[results]):
                own |= {results} if index.written else {results, record}
            if results not in own or kept.keys() & pair.keys():
                kept |= pair
        kept |= {bak: sha256_of(bak) for bak in baks if not self._holds(bak)}
        entry = self._new_entry()
        if not kept and not self.folder.is_dir():
            return Addition(entry, {}, b"")

        index = index._replace(
            own={name: files for name, files in index.own.items() if self._has_any(name, files)}
        )
        if not self.for_good and own & kept.keys():
            index.own[entry.name] = {path.name: kept[path] for path in kept if path in own}
        # A file that already held these bytes may be someone else's.
        index.written.update(
            (path.name, sha256)
            for path, sha256 in written.items()
            if not self.for_good and (path not in old or path in kept or path in own)
        )
        return Addition(
            entry, kept, json.dumps({"format": FORMAT, **index._asdict()}, indent=2).encode()
        )

    def _has_any(self, entry: str, files: Iterable[str]) -> bool:
        return any((self.folder / entry / name).exists() for name in files)

    def prune(self) -> None:
        """Keep the last ten results of this program's own, and ten entries of its other files."""
        own, entries = self._index().own, {entry.folder.name: entry for entry in self.entries()}
        names = [name for name in own if name in entries]
        with_results = [name for name in names if f"{self.lake}_results.txt" in own[name]]
        others = [name for name in names if name not in with_results]
        for name in with_results[:-OWN_KEPT] + others[:-OWN_KEPT]:
            entry = entries[name]
            with suppress(OSError):  # what is in use now goes at the next save
                for file in entry.sizes.keys() & own[name].keys():
                    if sha256_of(entry.folder / file) == own[name][file]:
                        (entry.folder / file).unlink()
                entry.folder.rmdir()


def home_of(path: Path) -> Path:
    """The folder that a file was saved into, also if it is now in a history."""
    folder = path.parent
    in_history = _ENTRY_NAME.fullmatch(folder.name) and folder.parent.name.endswith("_history")
    return folder.parents[1] if in_history else folder


def _describes(record: Path, results_sha256: str) -> bool:
    try:
        return bool(json.loads(record.read_bytes())["results"]["sha256"] == results_sha256)
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return False
