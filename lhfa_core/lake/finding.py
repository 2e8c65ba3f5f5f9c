"""Finding lakes: a name, and its files in a folder or a zip."""

import os
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from lhfa_core.base import limits
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.base.wording import listed, quoted, suggestion
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.storage.file_names import (
    folded,
    lake_and_extension,
)
from lhfa_core.storage.transaction import undo_interrupted
from lhfa_core.tables.sources import ZIP_FAULTS, Source, member_name

_HISTORY_ENTRY = re.compile(r"_history/\d{4}-\d\d-\d\d_\d{6}[^/]*/[^/]*$")


@dataclass(frozen=True)
class Lake:
    name: str
    home: Path  # its folder, or its zip
    candidates: Mapping[str, tuple[Source, ...]] = field(default_factory=dict)  # by extension

    @property
    def folder(self) -> Path:
        """Where its results go."""
        return self.home if self.home.is_dir() else self.home.parent

    @property
    def inputs(self) -> list[str]:
        return [ext for ext in INPUTS if ext in self.candidates]

    def file(self, ext: str) -> Source | None:
        found = self.candidates.get(ext, ())
        if len(found) > 1:
            raise LhfaError(
                f"{self.name} has more than one .{ext} file: "
                f"{listed(source.label for source in found)}. "
                f"Keep one, and move the others out of {self.home}."
            )
        return found[0] if found else None

    @property
    def hfx_path(self) -> Path:
        """Where its configuration is written."""
        on_disk = [source.path for source in self.candidates.get("hfx", ()) if not source.member]
        return on_disk[0] if on_disk else self.folder / f"{self.name}.hfx"


def _in_history(source: Source) -> bool:
    """Files that a save replaced are no lake, in a folder or in a zip of one."""
    return bool(_HISTORY_ENTRY.search((source.member or str(source.path)).replace("\\", "/")))


def _grouped(home: Path, sources: Iterable[Source]) -> list[Lake]:
    names: dict[str, str] = {}
    files: dict[str, dict[str, tuple[Source, ...]]] = {}
    for source in sorted(sources, key=lambda source: source.label):
        if (parsed := lake_and_extension(source.label)) and not _in_history(source):
            name, ext = parsed
            key = folded(name)
            if ext == "hfx" or key not in names:
                names[key] = name
            own = files.setdefault(key, {})
            own[ext] = (*own.get(ext, ()), source)
    lakes = [Lake(names[key], home, files[key]) for key in sorted(files)]
    return [lake for lake in lakes if lake.inputs or "hfx" in lake.candidates]


def _in_folder(folder: Path) -> list[Lake]:
    undo_interrupted(folder)
    try:
        return _grouped(folder, [Source.at(path) for path in folder.iterdir() if path.is_file()])
    except OSError as error:
        raise LhfaError(f"{folder} cannot be read ({error.strerror}). Check your access.") from None


def _in_zip(path: Path) -> list[Lake]:
    """Members are read in place and never unpacked to disk, so their names can do no harm."""
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
    except (*ZIP_FAULTS, OSError) as error:
        raise LhfaError(f"{path.name} is not a readable zip ({error}). Make it again.") from None
    if (size := sum(member.file_size for member in members)) > limits.ZIP_BYTES:
        raise LhfaError(
            f"{path.name} would unpack to {limits.size_text(size)}; the limit is "
            f"{limits.size_text(limits.ZIP_BYTES)}. Split it."
        )
    folders: dict[str, list[Source]] = {}
    for member in members:
        folder, _, label = member_name(member).replace("\\", "/").rpartition("/")
        folders.setdefault(folder, []).append(Source(label, path, member.filename))
    beside = {folded(lake.name): lake for lake in _in_folder(path.parent)}
    lakes = []
    for lake in (lake for sources in folders.values() for lake in _grouped(path, sources)):
        # The window cannot write into the zip, so it keeps the configuration beside it.
        twin = beside.get(folded(lake.name))
        newer = {"hfx": twin.candidates["hfx"]} if twin and "hfx" in twin.candidates else {}
        lakes.append(Lake(lake.name, path, {**lake.candidates, **newer}))
    return lakes


def _is_zip(path: Path) -> bool:
    return path.suffix.lower() == ".zip" and path.is_file()


def _zipped_twin(lake: Lake) -> Lake:
    """A `.hfx` with no data beside it belongs to the zip that holds its lake."""
    for archive in sorted(filter(_is_zip, lake.home.iterdir())):
        try:
            twins = [twin for twin in _in_zip(archive) if folded(twin.name) == folded(lake.name)]
        except LhfaError:
            continue
        if twins:
            return twins[0]
    return lake


def lakes_at(path: str | Path) -> list[Lake]:
    """The lakes in a folder or a zip; for one of a lake's files, that lake alone."""
    path = Path(path).absolute()
    if not os.path.exists(path):  # noqa: PTH110 - Path.exists raises for a name that is too long
        raise LhfaError(f"{path} does not exist. Check the name, and that its drive is connected.")
    if _is_zip(path):
        return _in_zip(path)
    lakes = _in_folder(path if path.is_dir() else path.parent)
    if not path.is_dir():
        parsed = lake_and_extension(path.name)
        lakes = [lake for lake in lakes if parsed and folded(lake.name) == folded(parsed[0])]
        if parsed and parsed[1] == "hfx":
            chosen = {"hfx": (Source.at(path),)}
            lakes = [Lake(parsed[0], lake.home, {**lake.candidates, **chosen}) for lake in lakes]
    return [lake if lake.inputs else _zipped_twin(lake) for lake in lakes]


def refreshed(lake: Lake) -> Lake:
    """The lake with the files that it has now."""
    again = [other for other in lakes_at(lake.home) if folded(other.name) == folded(lake.name)]
    if not again:
        raise no_lake(lake.home)
    own = [lake.candidates[ext] for ext in lake.inputs]  # a zip may hold namesakes
    return next(
        (other for other in again if any(files in own for files in other.candidates.values())),
        again[0],
    )


def no_lake(path: str | Path) -> LhfaError:
    return LhfaError(
        f"No lake was found in {path}. A lake is a set of files such as Name.wtr, Name.wnd and "
        "Name.hfx. To make them from a logger's download, use the logger import.",
        needs=[Need("import")],
    )


def one_lake(path: str | Path, name: str | None = None) -> Lake:
    lakes = lakes_at(path)
    if not lakes:
        raise no_lake(path)
    names = [lake.name for lake in lakes]
    if name is not None:
        lakes = [lake for lake in lakes if folded(lake.name) == folded(name)]
        if not lakes:
            raise LhfaError(f"{path} holds no lake named {quoted(name)}. {suggestion(name, names)}")
    if len(lakes) > 1:
        raise LhfaError(
            f"{path} holds several lakes: {listed(lake.name for lake in lakes)}. "
            "Choose one, or run them all.",
            needs=[Need("lake", lakes[0].name), Need("batch")],
        )
    return lakes[0]


def places_under(path: Path) -> Iterator[Path]:
    """Each folder and zip that may hold lakes, at any depth."""
    if not path.is_dir():
        yield path
        return
    for folder, subfolders, files in os.walk(path):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        yield Path(folder)
        visible = (Path(folder, name) for name in sorted(files) if not name.startswith("."))
        yield from filter(_is_zip, visible)
