"""Which lakes a batch runs, and the folder that each writes to."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.progress import report
from lhfa_core.batch.summary import Row, failure_row
from lhfa_core.lake.finding import Lake, lakes_at, no_lake, places_under, without_stations
from lhfa_core.storage.file_names import folded


def find_lakes(
    paths: Iterable[str | Path], station: str | None = None
) -> tuple[list[Lake], list[Row]]:
    """The lakes, and a row for each place that cannot be searched. `station` is no lake."""
    lakes: dict[tuple, Lake] = {}
    broken = []
    for path in (Path(path).absolute() for path in paths):
        for place in places_under(path):
            report("Looking for lakes")
            try:
                found = without_stations(lakes_at(place), [station])
                if not found and place == path and not path.is_dir():
                    raise no_lake(path)
                for lake in found:  # overlapping paths lead to the same files, and so to one run
                    first_ext = next(iter(lake.inputs), "hfx")
                    lakes[lake.candidates[first_ext]] = lake
            except LhfaError as error:
                broken.append({"lake": place.stem, "source": str(place), **failure_row(error)})
    return sorted(lakes.values(), key=lambda lake: folded(lake.name)), broken


def result_folders(lakes: list[Lake], out: Path) -> Iterator[Path]:
    """Lakes that share a name get folders of their own."""
    names, used = {folded(lake.name) for lake in lakes}, {"summary.csv", "summary.png"}
    for lake in lakes:
        name, number = lake.name, 1
        while folded(name) in used or (number > 1 and folded(name) in names):
            number += 1
            name = f"{lake.name}-{number}"
        used.add(folded(name))
        yield out / name
