"""The open lake: its files, its settings and its runs. Pages show it, and hear of its changes."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from enum import Flag, auto
from pathlib import Path

from lhfa_core.base.errors import LhfaError, SaveError
from lhfa_core.lake.finding import Lake
from lhfa_core.storage.file_names import folded, results_path
from lhfa_core.storage.history import History
from lhfa_core.storage.transaction import locked
from lhfa_core.tables.fingerprints import FileState, state_of
from lhfa_core.tables.sources import Source
from lhfa_gui.model.advice import Advice
from lhfa_gui.model.basis import Basis, changes_since
from lhfa_gui.model.checked import read_checked, store_checked
from lhfa_gui.model.disk import Disk
from lhfa_gui.model.draft import Draft
from lhfa_gui.model.output_choice import station_in
from lhfa_gui.model.runs import Run, StudyRun
from lhfa_gui.model.settings import Settings
from lhfa_gui.model.undo import Step, Steps


class Change(Flag):
    LAKE = auto()  # another one is open
    FILES = auto()
    SETTINGS = auto()
    RUNS = auto()
    CHECKED = auto()  # a warning was put away, or brought back


class Document:
    def __init__(self) -> None:
        self.listeners: list[Callable[[Change], object]] = []
        self.studies: dict[str, StudyRun] = {}  # by page
        self._in_step = False
        self.open(None)

    def _tell(self, change: Change) -> None:
        if self.disk and self.disk.station != (station := station_in(self.draft.texts)):
            self.disk.station = station
            self.disk.look()
            change |= Change.FILES
        self.advice.follow(None if self.gone else self.lake, self.draft, self.checked)
        for listener in self.listeners:
            listener(change)

    def open(self, lake: Lake | None) -> None:
        """This drops whatever is `unsaved`: ask first."""
        self.disk = Disk(lake) if lake else None
        self.settings = Settings(self.lake)
        self.steps, self.advice = Steps(), Advice(self.lake, self.draft)
        self.checked = read_checked(lake) if lake else set()
        self.run: Run | None = None  # the latest
        self.previous: Run | None = None
        self.viewed: Run | None = None  # an earlier one, shown in place of the latest
        self._results_read: FileState | None = None
        self.studies = {page: run for page, run in self.studies.items() if not run.basis}
        self._tell(Change.LAKE | Change.FILES | Change.SETTINGS | Change.RUNS)

    @property
    def lake(self) -> Lake | None:
        return self.disk.lake if self.disk else None

    @property
    def gone(self) -> str:
        """What to tell the user if the lake is no longer where it was opened."""
        if self.disk is None or not self.disk.is_gone:
            return ""
        return (
            f"{self.disk.lake.home} is no longer there. It was renamed or moved, or its drive is "
            "not connected. Your work is still in this window."
        )

    def follow_to(self, lake: Lake) -> None:
        """The open lake is now there. The settings as typed and the runs stay."""
        assert self.disk
        for run in filter(None, (self.run, self.previous, self.viewed)):
            if run.path and run.path.is_relative_to(self.disk.lake.folder):
                run.path = lake.folder / run.path.relative_to(self.disk.lake.folder)
        self.disk = Disk(lake)
        if self.run and self.run.path:
            self.disk.watch(self.run.path)
        self.look()

    @property
    def draft(self) -> Draft:
        return self.settings.draft

    @property
    def shown(self) -> Run | None:
        return self.viewed or self.run

    @property
    def history(self) -> History | None:
        return History(self.lake.folder, self.lake.name) if self.lake else None

    def history_for(self, target: Path) -> History | None:
        """Outside the lake's folder, the file dialog's question about replacing is enough."""
        return self.history if self.lake and target.parent == self.lake.folder else None

    def is_open(self, name: str, folder: Path) -> bool:
        lake = self.lake
        return bool(lake and folded(lake.name) == folded(name) and lake.folder == folder)

    def look(self) -> None:
        """Follow what has changed on disk."""
        if self.disk:
            before = self.draft
            self.disk.look()
            if not self.gone:
                self.settings.look(self.disk.lake)
            self.steps.forget(self.draft.changes_since(before))
            self._tell(Change.FILES | Change.SETTINGS)

    @contextmanager
    def one_step(self, typing: bool = False) -> Iterator[None]:
        """Whatever changes the settings within it is undone together."""
        if self._in_step:
            yield
            return
        before, was_ticked, self._in_step = self.draft.texts, self.settings.loaded, True
        try:
            yield
        finally:
            after, ticked, self._in_step = self.draft.texts, self.settings.loaded, False
            self.steps.add(
                Step.between(before, after, None if ticked == was_ticked else ticked), typing
            )
            self._tell(Change.SETTINGS)

    def change(self, texts: Mapping[str, str], typing: bool = False) -> None:
        with self.one_step(typing):
            self.settings.draft = self.draft.changed(texts)

    def undo(self) -> None:
        if self.steps.done:
            self._take(self.steps.undo())

    def redo(self) -> None:
        if self.steps.undone:
            self._take(self.steps.redo())

    def _take(self, step: Step) -> None:
        settings, draft = self.settings, self.draft.changed(step.after)
        if step.ticked is not None and not settings.conflict:  # only the user may settle that
            settings.load(step.ticked)
        settings.draft = draft
        self._tell(Change.SETTINGS)

    def exclude(self, add: str = "", remove: str = "") -> None:
        """Each is one period, or several with semicolons between."""
        added, removed = (Draft({"exclude": text}).exclusions for text in (add, remove))
        kept = [period for period in self.draft.exclusions if period not in removed]
        self.change({"exclude": "; ".join(dict.fromkeys([*kept, *added]))})

    def load(self, existing: bool, keep_typed: bool = False) -> None:
        """Start from the `.hfx`, or afresh. This also settles a conflict with the file."""
        with self.one_step():
            self.settings.load(existing, keep_typed)

    def check_warning(self, warning: str, checked: bool) -> None:
        """Put it away or bring it back. If that cannot be stored, it still holds for now."""
        self.checked = self.checked | {warning} if checked else self.checked - {warning}
        self._tell(Change.CHECKED)
        if self.gone:
            raise SaveError(self.gone)
        if self.lake:
            store_checked(self.lake, warning, checked)

    def save_settings(self) -> None:
        """Refuses if the file has changed meanwhile."""
        if self.lake is None:
            raise LhfaError("Open a lake first.")
        if self.gone:
            raise SaveError(self.gone)
        with locked(self.lake.folder, self.lake.name):
            self.look()
            self.settings.save(self.lake)
        self.steps.end_typing()
        self.look()

    def results_to_read(self) -> Path | None:
        """The lake's results file, once for each change of it; not over a run made here."""
        if self.lake is None or (self.run and not self.run.was_read):
            return None
        path = results_path(self.lake.folder, self.lake.name)
        earlier, self._results_read = self._results_read, state_of(path)
        return path if self._results_read not in (None, earlier) else None

    def take_run(self, run: Run) -> None:
        if self.disk and run.path:
            self.disk.watch(run.path)
        if not run.was_read:
            self.viewed = None
        self.previous, self.run = self.run or self.previous, run
        self._tell(Change.RUNS)

    def take_study(self, page: str, run: StudyRun) -> None:
        self.studies[page] = run
        self._tell(Change.RUNS)

    def view(self, run: Run | None) -> None:
        self.viewed = run
        self._tell(Change.RUNS)

    def mark_saved(self, run: Run, folder: Path, sha256: Mapping[Path, str]) -> None:
        run.path = results_path(folder, run.result.lake)
        run.sha256 = sha256[run.path]
        if self.disk:
            self.disk.watch(run.path, run.sha256)
        self.look()

    def is_saved(self, run: Run) -> bool:
        """Whether its file still holds it."""
        return bool(self.disk and run.path and self.disk.sha256(Source.at(run.path)) == run.sha256)

    def changes_since(self, basis: Basis | None) -> list[str]:
        return changes_since(basis, self.draft, self.disk) if basis and self.disk else []

    def is_current(self, run: Run) -> bool:
        return run.basis is not None and not self.changes_since(run.basis)

    @property
    def unsaved_run(self) -> Run | None:
        run = self.run
        return run if run and not run.was_read and not self.is_saved(run) else None

    def unsaved_studies(self, closing: bool) -> dict[str, StudyRun]:
        """Those that do not use the lake are dropped only with the window."""
        return {
            page: run
            for page, run in self.studies.items()
            if not run.saved and (closing or run.basis)
        }

    def unsaved(self, closing: bool = False) -> list[str]:
        """What would be lost, in words."""
        work = {"the changed settings": self.settings.typed, "the results": self.unsaved_run}
        return [
            *(name for name in work if work[name]),
            *(run.title for run in self.unsaved_studies(closing).values()),
        ]
