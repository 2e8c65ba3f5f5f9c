"""Finding lakes: a name, and its files in a folder or a zip."""

import os
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from lhfa_core.base import limits
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.base.wording import listed, quoted, suggestion
from lhfa_core.lake.hfx import read_lines
from lhfa_core.settings.filling import WEATHER, borrowed
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.storage.file_names import folded, lake_and_extension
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
        is_zip = self.home.suffix.lower() == ".zip" and not self.home.is_dir()
        return self.home.parent if is_zip else self.home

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


def _grouped(home: Path, sources: Iterable[Source], bare: bool = False) -> list[Lake]:
    """`bare` keeps a name with neither inputs nor settings, such as a lone `.meta`."""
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
    return [lake for lake in lakes if bare or lake.inputs or "hfx" in lake.candidates]


def _in_folder(folder: Path, bare: bool = False) -> list[Lake]:
    undo_interrupted(folder)
    try:
        return _grouped(
            folder, [Source.at(path) for path in folder.iterdir() if path.is_file()], bare
        )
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


def file_sets_at(path: str | Path) -> list[Lake]:
    """The lakes and stations in a folder or a zip; for one of their files, its own set alone."""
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


def files_named(folder: Path, name: str) -> Lake:
    """The files of this name in a folder, whether of a lake or of a station; perhaps none."""
    sets = _in_folder(folder.absolute(), bare=True) if folder.is_dir() else []
    own = (lake for lake in sets if folded(lake.name) == folded(name))
    return next(own, Lake(name, folder.absolute()))


def _station_named_by(lake: Lake) -> str:
    with suppress(LhfaError):  # a run says why the file cannot be read
        if (source := lake.file("hfx")) and (line := read_lines(source).get("fill_from")):
            return line.text.strip()
    return ""


def without_stations(lakes: list[Lake], names: Iterable[str | None]) -> list[Lake]:
    """Another buoy, with its own settings and water temperature, is a lake as well."""
    stations = {folded(name) for name in names if name}
    return [
        lake
        for lake in lakes
        if folded(lake.name) not in stations or {"hfx", "wtr"} <= lake.candidates.keys()
    ]


def lakes_at(path: str | Path) -> list[Lake]:
    """The same, without the stations that the lakes fill their gaps from."""
    sets, path = file_sets_at(path), Path(path).absolute()
    if all({"hfx", "wtr"} <= lake.candidates.keys() for lake in sets):
        return sets
    # A lake in a zip may have its station beside the zip, and then its .hfx is there too.
    neighbours = sets if path.is_dir() or _is_zip(path) else _in_folder(path.parent)
    owners = {
        folded(station): lake.name
        for lake in neighbours
        if folded(station := _station_named_by(lake)) != folded(lake.name)
    }
    lakes = without_stations(sets, owners)
    if sets and not lakes and neighbours is not sets:
        owner = owners[folded(sets[0].name)]
        raise LhfaError(f"{sets[0].name} is the station of the lake {owner}. Open {owner}.")
    return lakes


def stations_for(lake: Lake) -> list[Lake]:
    """The other sets of weather files in its folder; for a zip, in it and then beside it."""
    sets = file_sets_at(lake.home)
    if lake.home != lake.folder:
        own = {_zip_folder(source) for ext in lake.inputs for source in lake.candidates[ext]}
        sets = [
            one
            for one in sets
            if one.inputs and _zip_folder(one.candidates[one.inputs[0]][0]) in own
        ]
        sets += _in_folder(lake.folder)
    by_name: dict[str, Lake] = {}
    for other in sets:
        if folded(other.name) != folded(lake.name) and other.candidates.keys() & set(WEATHER):
            by_name.setdefault(folded(other.name), other)
    return list(by_name.values())


def _zip_folder(source: Source) -> str:
    return (source.member or "").replace("\\", "/").rpartition("/")[0]


def station_of(lake: Lake, name: str) -> Lake:
    stations = stations_for(lake)
    for station in stations:
        if folded(station.name) == folded(name):
            return station
    if folded(name) == folded(lake.name):
        problem = f"{lake.name} cannot be its own station."
    else:
        problem = f"There is no station {quoted(name)} (files such as {name}.wnd) in {lake.home}."
    if stations:
        others = [station.name for station in stations]
        needs = [Need("fill_from", others[0]), Need("station")]
        raise LhfaError(f"{problem} {suggestion(name, others)}", needs=needs)
    raise LhfaError(
        f"{problem} Import a station, or leave the gaps unfilled.",
        needs=[Need("station"), Need("fill_from", "none")],
    )


def borrowed_inputs(lake: Lake, fill_from: str | None) -> list[str]:
    """The inputs that the lake lacks and its station has."""
    with suppress(LhfaError):  # a run says that the station is missing
        return borrowed(lake.inputs, station_of(lake, fill_from).inputs) if fill_from else []
    return []


def station_files(station: Lake) -> list[Source]:
    """Its weather, and the files that tell its heights and its clock."""
    exts = (*WEATHER, "import", "meta", "hfx")
    return [source for ext in exts for source in station.candidates.get(ext, ())]


def files_of_station(lake: Lake, fill_from: str | None) -> list[Source]:
    with suppress(LhfaError):
        return station_files(station_of(lake, fill_from)) if fill_from else []
    return []


def refreshed(lake: Lake) -> Lake:
    """The lake with the files that it has now."""
    again = [other for other in file_sets_at(lake.home) if folded(other.name) == folded(lake.name)]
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


def one_lake(path: str | Path, name: str | None = None, station: str | None = None) -> Lake:
    """`station` is one that no `.hfx` names yet."""
    lakes = lakes_at(path)
    lakes = without_stations(lakes, [station]) or lakes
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
