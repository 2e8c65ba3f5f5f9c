"""A lake's files as they are now."""

import os
from contextlib import suppress
from pathlib import Path

from lhfa_core.base.errors import LhfaError
from lhfa_core.lake.finding import Lake, files_of_station, refreshed
from lhfa_core.storage.file_names import folded, lake_and_extension
from lhfa_core.tables.cache import TableCache
from lhfa_core.tables.fingerprints import FileState, Fingerprints, state_of
from lhfa_core.tables.sources import Source

UNREADABLE = ""


class Disk:
    def __init__(self, lake: Lake) -> None:
        self.lake, self._fingerprints = lake, Fingerprints()
        self.tables = TableCache(self._fingerprints)
        self._watched: set[Path] = set()  # outside the lake's own names
        self.station: str | None = None  # that the settings name
        self._station_files: list[Source] = []
        self.states: dict[Path, FileState | None] = {}
        self.look()

    def _states_now(self) -> dict[Path, FileState | None]:
        """Of every file named after the lake or its station, so that a new one shows too."""
        paths = self._watched | {source.path for source in self.sources.values()}
        with suppress(OSError):
            names = tuple(folded(name) for name in (self.lake.name, self.station) if name)
            files = self.lake.folder.iterdir()
            paths |= {path for path in files if folded(path.name).startswith(names)}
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
        self._station_files = files_of_station(self.lake, self.station)

    @property
    def is_gone(self) -> bool:
        """Its folder was renamed or moved, or its drive is not connected."""
        return not os.path.exists(self.lake.home)  # noqa: PTH110 - Path.exists may raise

    def is_own(self, file_name: str) -> bool:
        """Not a station's."""
        parsed = lake_and_extension(file_name)
        return not parsed or folded(parsed[0]) == folded(self.lake.name)

    def watch(self, path: Path, sha256: str = "") -> None:
        """`sha256` is for a file that this program has just written."""
        self._watched.add(path)
        if sha256:
            self._fingerprints.learn(Source.at(path), sha256)

    @property
    def sources(self) -> dict[str, Source]:
        """By name, the files that can bear on a number; the settings stand for the `.hfx`."""
        files = (files for ext, files in self.lake.candidates.items() if ext not in ("hfx", "plt"))
        own = (source for namesakes in files for source in namesakes)
        return {source.label: source for source in (*own, *self._station_files)}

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
