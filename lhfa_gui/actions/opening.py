"""Opening a lake, the example, or earlier results."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QStandardPaths, Signal

from lhfa_core.base.errors import LhfaError
from lhfa_core.lake.finding import Lake, lakes_at, no_lake
from lhfa_core.storage.file_names import folded, is_results_file, lake_of_results, results_path
from lhfa_core.storage.history import Entry, home_of
from lhfa_core.version import PROGRAM
from lhfa_gui.actions.leaving import after_asking
from lhfa_gui.context import Context
from lhfa_gui.model import runs


def _named(lakes: Sequence[Lake], name: str) -> Lake | None:
    return next((lake for lake in lakes if folded(lake.name) == folded(name)), None)


class Opener(QObject):
    import_wanted = Signal(list)
    results_opened = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._context = context
        self.lakes: list[Lake] = []  # the open one and its neighbours
        self.opened: Lake | None = None  # which of them, as it was then; a zip may hold namesakes
        context.lake_changed.connect(lambda: context.jobs.drop(self))
        context.files_changed.connect(self.read_saved_results)

    def open_paths(self, paths: Sequence[Path]) -> None:
        """A lake's folder, zip or file; earlier results; or else files to import."""
        context = self._context
        if not paths or context.jobs.busy:
            return
        path = paths[0].absolute()
        try:
            if is_results_file(path):
                self.open_results(path)
            elif lakes := lakes_at(path):
                # One with no water temperature may be a station that no lake names yet.
                first = next((lake for lake in lakes if "wtr" in lake.inputs), lakes[0])
                self.open_lake(first, partial(context.memory.opened, path))
            elif path.is_dir() or path.suffix.lower() == ".zip":
                raise no_lake(path)
            else:
                self.import_wanted.emit(list(paths))
        except LhfaError as error:
            context.failed(error)

    def open_named(self, name: str, folder: Path, then: Callable[[], object]) -> None:
        """The lake may have no files there: results can be saved in any folder."""
        if self._context.document.is_open(name, folder):
            self._context.document.look()
            then()
        else:
            self.open_lake(_named(lakes_at(folder), name) or Lake(name, folder), then)

    def open_lake(self, lake: Lake, then: Callable[[], object] = lambda: None) -> None:
        context = self._context
        neighbours = lakes_at(lake.home)

        def go_on() -> None:
            twin = lake if lake in neighbours else _named(neighbours, lake.name)
            self.lakes = [other for other in neighbours if other != twin]
            self.lakes = sorted([*self.lakes, lake], key=lambda other: folded(other.name))
            self.opened = lake
            context.document.open(lake)
            context.say(f"Opened {lake.name} in {lake.home}.")
            then()

        after_asking(context, go_on)

    def find_again(self) -> None:
        """Ask where the open lake has gone."""
        context, lake = self._context, self._context.lake
        assert lake
        folder = context.memory.choose_folder(context.window, f"The folder of {lake.name}", "lake")
        if folder is None:
            return
        try:
            zipped = folder / lake.home.name
            lakes = lakes_at(zipped if zipped.is_file() else folder)
            if (found := _named(lakes, lake.name)) is None:
                raise LhfaError(f"{folder} holds no files of {lake.name}. Choose its own folder.")
        except LhfaError as error:
            context.failed(error)
            return
        self.lakes, self.opened = lakes, found
        context.document.follow_to(found)
        context.memory.opened(found.home, replacing=lake.home)
        context.say(f"{lake.name} is now in {found.home}.")

    def read_saved_results(self) -> None:
        """So that a lake opens as it was left, and follows a run made outside the window."""
        context, document = self._context, self._context.document

        def done(run: runs.Run) -> None:
            if document.run is None or document.run.was_read:
                document.take_run(run)

        def failed(error: Exception) -> None:
            if isinstance(error, LhfaError):
                context.say(f"The saved results cannot be shown. {error}")
            else:
                context.failed(error)

        if path := document.results_to_read():
            context.jobs.quietly(self, partial(runs.read, path), done, failed)

    def open_results(self, path: Path) -> None:
        """They are shown with their own lake, never under another's name."""
        context, document, name = self._context, self._context.document, lake_of_results(path)

        def done(run: runs.Run) -> None:
            is_latest = path == results_path(home_of(path), name) and not document.unsaved_run
            document.view(None if is_latest else run)
            if is_latest:
                document.take_run(run)
            context.memory.opened(path)
            context.say(f"Showing {path}.")
            self.results_opened.emit()

        def read() -> None:
            work = partial(runs.read, path, context.draft.texts["date_order"] or None)
            context.jobs.start("Reading", work, done, context.asking_date_order(read))

        if not path.is_file():
            raise LhfaError(f"{path} does not exist. Check that its drive is connected.")
        self.open_named(name, home_of(path), read)

    def restore(self, entry: Entry) -> None:
        context, lake = self._context, self._context.lake
        assert lake

        def work() -> None:
            from lhfa_core.lake.restoring import restore

            restore(entry, lake)

        def done(_: None) -> None:
            context.document.open(lake)
            context.say(f"Restored the files that were replaced on {entry.replaced}.")
            if entry.results:
                self.results_opened.emit()

        after_asking(context, partial(context.jobs.start, "Restoring", work, done, writes=True))

    def open_example(self, folder: Path | None = None) -> None:
        place = QStandardPaths.StandardLocation.DocumentsLocation
        documents = Path(QStandardPaths.writableLocation(place))
        home = folder or (documents if documents.is_dir() else Path.home()) / f"{PROGRAM} example"

        def write() -> Path:
            from lhfa_core.example.example_lake import existing_example

            return existing_example(home)

        def introduce(path: Path) -> None:
            self._context.memory.opened(path)
            self._context.say(
                f"This lake is simulated. Press Publish to run it. Its files are in {home}."
            )

        def written(path: Path) -> None:
            self.open_lake(lakes_at(path)[0], partial(introduce, path))

        self._context.jobs.start("Making the example lake", write, written)
