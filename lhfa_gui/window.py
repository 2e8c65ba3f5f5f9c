"""The main window: the lake bar, the pages, and opening things."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QEvent, QSettings, QStandardPaths, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QTabWidget, QWidget

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Notice
from lhfa_core.files.lakes import Lake, folded, is_results_file, lakes_at, no_lake, refreshed
from lhfa_core.settings.outputs import BUDGET_TERMS, lacking_inputs
from lhfa_core.version import PROGRAM
from lhfa_gui import menus
from lhfa_gui.configure.page import ConfigurePage
from lhfa_gui.context import Context
from lhfa_gui.dialogs.manual import Manual
from lhfa_gui.memory import Memory
from lhfa_gui.widgets.basic import column, label
from lhfa_gui.widgets.lake_bar import LakeBar
from lhfa_gui.widgets.status import Status

TITLES = {
    "results": "Results",
    "check": "Data check",
    "schemes": "Schemes",
    "profile": "Profile fit",
    "measured": "Measured flux",
    "batch": "Many lakes",
}
_AFTER_IMPORT = ("wTemp", *BUDGET_TERMS, "Qtot", "Evap", "tau")


class MainWindow(QMainWindow):
    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.setWindowTitle(PROGRAM)
        self.context = context = Context(self, Memory(settings))
        self._lakes: list[Lake] = []
        self._pages: dict[str, Any] = {}
        self._closing = self._engine_loaded = False
        self.manual: Manual | None = None
        self.importer: Any = None

        self._opening = menus.open_menu(self)
        self.bar, self.tabs, self.configure = (
            LakeBar(self._opening),
            QTabWidget(),
            ConfigurePage(context),
        )
        self.tabs.addTab(self.configure, "Configure")
        self._slots = {name: QStackedWidget() for name in TITLES}
        for name, slot in self._slots.items():
            slot.addWidget(label("Loading…"))
            self.tabs.addTab(slot, TITLES[name])
        central = QWidget()
        central.setLayout(layout := column(self.bar, self.tabs))
        layout.setContentsMargins(8, 6, 8, 0)
        self.setCentralWidget(central)
        self.status = Status(context.jobs)
        self.setStatusBar(self.status)
        menus.fill_menu_bar(self, self._opening)

        context.said.connect(self.status.say)
        context.jobs.changed.connect(self._jobs_changed)
        self.tabs.currentChanged.connect(self._tab_chosen)
        self.bar.lakes.activated.connect(lambda index: self._select(self._lakes[index], False))
        self.configure.publish.clicked.connect(lambda: self._with_engine(self._publish))
        self.configure.example.clicked.connect(lambda: self.open_example())
        self.configure.importing.clicked.connect(lambda: self.import_files([]))
        self._restore_size(settings.value("geometry"))
        QTimer.singleShot(150, self, lambda: self._with_engine(lambda: None))

    def _restore_size(self, geometry: object) -> None:
        if not isinstance(geometry, QByteArray) or not self.restoreGeometry(geometry):
            room = self.screen().availableGeometry()
            self.resize(min(1240, room.width()), min(760, room.height() - 40))

    def _with_engine(self, action: Callable[[], object]) -> None:
        """Do it as soon as the heavy imports have loaded behind the window."""

        def loaded(_: object) -> None:
            self._engine_loaded = True
            try:
                action()
            except LhfaError as error:
                self.context.failed(error)

        if self._engine_loaded:
            loaded(None)
        else:
            self.context.jobs.quietly(action, lambda: None, loaded)

    def page(self, name: str) -> Any:
        """Only once the engine has loaded."""
        if name not in self._pages:
            from lhfa_gui.pages.catalogue import PAGES

            self._pages[name] = PAGES[name](self.context)
            self._slots[name].setCurrentIndex(self._slots[name].addWidget(self._pages[name]))
        return self._pages[name]

    def turn_to(self, name: str) -> None:
        self.tabs.setCurrentWidget(self._slots[name])

    def _tab_chosen(self, index: int) -> None:
        if index:
            self._with_engine(partial(self.page, list(TITLES)[index - 1]))

    def _publish(self) -> None:
        from lhfa_gui.actions.publishing import publish

        publish(self)

    def _open_results(self, path: Path) -> None:
        from lhfa_gui.actions.publishing import open_results

        open_results(self, path)

    def open_paths(self, paths: Sequence[Path], name: str | None = None) -> None:
        """A lake's folder, zip or file; earlier results; or else files to import."""
        if not paths or self.context.jobs.busy:
            return
        path = paths[0].absolute()
        if is_results_file(path):
            self._with_engine(partial(self._open_results, path))
            return
        try:
            chosen = lakes_at(path)
            if not chosen and (path.is_dir() or path.suffix.lower() == ".zip"):
                raise no_lake(path)
            self._lakes = lakes_at(chosen[0].home) if chosen else self._lakes
        except LhfaError as error:
            self.context.failed(error)
            return
        if not chosen:
            self.import_files(paths)
            return
        lake = next(
            (lake for lake in chosen if name and folded(lake.name) == folded(name)), chosen[0]
        )
        self.context.memory.opened(path)
        self._select(lake, load=path.suffix.lower() == ".hfx")

    def _list(self, lake: Lake) -> None:
        same = [folded(other.name) == folded(lake.name) for other in self._lakes]
        if lake not in self._lakes:
            self._lakes = [
                lake if own else other for other, own in zip(self._lakes, same, strict=True)
            ]
        self.context.lake = lake
        self.bar.list_lakes(self._lakes, lake)

    def refresh_lake(self) -> Lake:
        """Look again at which files the open lake has."""
        assert self.context.lake
        self._list(refreshed(self.context.lake))
        return self.context.lake

    def _select(self, lake: Lake, load: bool) -> None:
        self._list(lake)
        self.setWindowTitle(f"{lake.name.replace('[*]', '[*][*]')} – {PROGRAM}")
        self.context.lake_changed.emit()
        self.configure.load.setChecked(load)
        self.tabs.setCurrentIndex(0)
        self.context.say(f"Opened {lake.name} in {lake.home}.")
        self.bar.span.clear()

        def span() -> str:
            from lhfa_gui.caption import span_text

            return span_text(lake)

        self.context.jobs.quietly(self.bar, span, self.bar.span.setText)

    def open_example(self, folder: Path | None = None) -> None:
        documents = QStandardPaths.writableLocation(
            QStandardPaths.StandardLocation.DocumentsLocation
        )
        home = folder or Path(
            documents if Path(documents).is_dir() else Path.home(), f"{PROGRAM} example"
        )

        def write() -> Path:
            from lhfa_core.example.example_lake import existing_example

            return existing_example(home)

        def opened(path: Path) -> None:
            self.open_paths([path])
            self.context.say(
                f"This lake is simulated. Press Publish to run it. Its files are in {home}."
            )

        self.context.jobs.start("Making the example lake", write, opened)

    def import_files(self, paths: Sequence[Path]) -> None:
        def show() -> None:
            from lhfa_gui.dialogs.importing import ImportDialog

            if self.importer:
                self.importer.deleteLater()
            self.importer = ImportDialog(self.context)
            self.importer.imported.connect(self._imported)
            self.importer.open()
            if paths:
                self.importer.add_files(paths)
            else:
                self.importer.choose_files()

        if not self.context.jobs.busy:
            self._with_engine(show)

    def _imported(self, before: Lake, notices: list[Notice]) -> None:
        self.open_paths([before.home], before.name)
        lake = self.context.lake
        if lake and "hfx" in lake.candidates:
            self.configure.load.setChecked(True)
        elif lake:
            possible = [
                code for code in _AFTER_IMPORT if not lacking_inputs(code, "revised", lake.inputs)
            ]
            self.context.change(outputs=", ".join(possible), resolution="3600")
        self.page("check").import_notices = notices
        self.turn_to("check")

    def show_manual(self) -> None:
        self.manual = self.manual or Manual(self)
        self.manual.show()
        self.manual.raise_()

    def _jobs_changed(self) -> None:
        jobs = self.context.jobs
        self.bar.setEnabled(not jobs.busy)
        for action in self._opening.actions():
            action.setEnabled(not jobs.busy)
        if self._closing and jobs.idle:
            self.close()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self.configure.refresh()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()) and not self.context.jobs.busy:
            event.setDropAction(
                Qt.DropAction.CopyAction
            )  # a move would let the file manager delete it
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        on_batch = self.tabs.currentWidget() is self._slots["batch"] and "batch" in self._pages
        # Later, so that a dialog does not hold up the program that the files came from.
        QTimer.singleShot(
            0, self, partial(self.page("batch").add_paths if on_batch else self.open_paths, paths)
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        """A run is cancelled and a save is finished; the window closes when they have ended."""
        self.context.memory.settings.setValue("geometry", self.saveGeometry())
        self.context.jobs.close()
        self._closing = not self.context.jobs.idle
        event.setAccepted(not self._closing)
