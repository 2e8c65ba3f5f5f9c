"""A lake's files as they are now."""

from contextlib import suppress
from pathlib import Path

from lhfa_core.base.errors import LhfaError
from lhfa_core.lake.finding import Lake, refreshed
from lhfa_core.storage.file_names import folded
from lhfa_core.tables.cache import TableCache
from lhfa_core.tables.fingerprints import FileState, Fingerprints, state_of
from lhfa_core.tables.sources import Source

UNREADABLE = ""


class Disk:
    def __init__(self, lake: Lake) -> None:
        self.lake, self._fingerprints = lake, Fingerprints()
        self.tables = TableCache(self._fingerprints)
        self._watched: set[Path] = set()  # outside the lake's own names
        self.states: dict[Path, FileState | None] = {}
        self.look()

    def _states_now(self) -> dict[Path, FileState | None]:
        """Of every file that is named after the lake, so that a new one shows too."""
        paths = self._watched | {source.path for source in self.sources.values()}
        with suppress(OSError):
            name, folder = folded(self.lake.name), self.lake.folder
            paths |= {path for path in folder.iterdir() if folded(path.name).startswith(name)}
        return {path: state_of(path) for path in paths}

    @property
    def has_changed(self) -> bool:
        return self._states_now() != self.states

    def look(self) -> None:
        self.states = self._states_now()
        try:
            self.lake = refreshed(self.lake)
        except LhfaError:  # its drive is gone, or its last file; they may come back
            self.lake = Lake(self.lake.name, self.lake.home)

    def watch(self, path: Path, sha256: str = "") -> None:
        """`sha256` is for a file that this program has just written."""
        self._watched.add(path)
        if sha256:
            self._fingerprints.learn(Source.at(path), sha256)

    @property
    def sources(self) -> dict[str, Source]:
        """By name, the files that can bear on a number; the settings stand for the `.hfx`."""
        files = (files for ext, files in self.lake.candidates.items() if ext not in ("hfx", "plt"))
        return {source.label: source for namesakes in files for source in namesakes}

    def sha256(self, source: Source, quickly: bool = True) -> str | None:
        """None for a large file that `read_all` has yet to read."""
        try:
            return self._fingerprints.of(source, quickly)
        except LhfaError:
            return UNREADABLE

    @property
    def _all_sources(self) -> list[Source]:
        return [*self.sources.values(), *map(Source.at, list(self._watched))]

    @property
    def is_read(self) -> bool:
        return all(self.sha256(source) is not None for source in self._all_sources)

    def read_all(self) -> dict[str, str]:
        """The SHA-256 of each of `sources`. It may be slow, and may run in a worker."""
        found = {source: self.sha256(source, quickly=False) for source in self._all_sources}
        return {name: found.get(source) or UNREADABLE for name, source in self.sources.items()}
