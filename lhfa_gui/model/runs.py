"""A run, and the slow work on it. Each function may run in a worker, and loads the engine."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from lhfa_core.base.notices import Notice
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.plt import read_style
from lhfa_core.settings.config import Config
from lhfa_core.tables.fingerprints import source_sha256
from lhfa_core.tables.sources import Source
from lhfa_gui.model.basis import Basis
from lhfa_gui.model.disk import Disk

if TYPE_CHECKING:
    from lhfa_core.exports.saving import Saved
    from lhfa_core.results.result import Result
    from lhfa_core.studies.study import Study


_STUDY_TITLES = {"schemes": "the comparison of schemes", "profile": "the profile fit"}


@dataclass(eq=False)
class Run:
    result: "Result"
    path: Path | None = None  # the file that it was read from, or last saved to
    sha256: str = ""  # of that file then
    was_read: bool = False  # and so has only the file's digits

    @property
    def basis(self) -> Basis | None:
        """None for results with no run record."""
        result = self.result
        if result.config is None:
            return None
        files = {**result.files, **result.passed_over}
        return Basis(result.config, files, passed_over=result.passed_over, version=result.version)


@dataclass(eq=False)
class StudyRun:
    study: "Study"
    basis: Basis | None  # None if it does not use the open lake
    saved: bool = False

    @property
    def title(self) -> str:
        return _STUDY_TITLES.get(self.study.kind, "the comparison with measured flux")


def computed(disk: Disk, config: Config, notices: Iterable[Notice] = ()) -> Run:
    from lhfa_core.run import run_lake

    with disk.tables.in_use():
        return Run(run_lake(disk.lake, config, notices))


def read(path: Path, date_order: str | None = None) -> Run:
    from lhfa_core.storage.results_file import read_results

    sha256 = source_sha256(Source.at(path))
    return Run(read_results(path, date_order), path, sha256, was_read=True)


def saved(run: Run, lake: Lake, folder: Path) -> "Saved":
    from lhfa_core.exports.saving import save_run

    config, notices = run.result.config, list[Notice]()
    style = read_style(lake.file("plt"), notices) if config and config.plot else None
    outcome = save_run(run.result, folder, True, style)
    return outcome._replace(notices=notices + outcome.notices)
