"""The main window: the lake bar and the pages."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QByteArray, QEvent, QSettings, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need, Notice
from lhfa_core.lake.finding import Lake
from lhfa_core.version import PROGRAM
from lhfa_gui.actions.configuring import add_outputs, set_setting, use_recommended
from lhfa_gui.actions.excluding import exclude
from lhfa_gui.actions.leaving import after_asking
from lhfa_gui.actions.opening import Opener
from lhfa_gui.actions.settings_file import settle_conflict
from lhfa_gui.context import Context
from lhfa_gui.dialogs.messenger import DialogMessenger
from lhfa_gui.memory import Memory
from lhfa_gui.menus import Menus
from lhfa_gui.model.runs import Run
from lhfa_gui.pointers import FLUX_FIELDS, OUTPUT_SETTINGS
from lhfa_gui.theme import apply_theme
from lhfa_gui.widgets.advice import AdviceStrip
from lhfa_gui.widgets.banner import Banner
from lhfa_gui.widgets.basic import column, fit_to_screen, holding
from lhfa_gui.widgets.dropping import accept_files
from lhfa_gui.widgets.lake_bar import LakeBar
from lhfa_gui.widgets.status import Status
from lhfa_gui.widgets.tabs import PAGES, PageTabs
from lhfa_gui.widgets.welcome import Welcome

if TYPE_CHECKING:
    from lhfa_gui.configure.page import ConfigurePage
    from lhfa_gui.dialogs.history import HistoryDialog
    from lhfa_gui.dialogs.manual import Manual


def _load_engine() -> None:
    import lhfa_gui.pages.catalogue  # noqa: F401


class MainWindow(QMainWindow):
    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        memory = Memory(settings)
        apply_theme(memory.theme)
        self.context = context = Context(self, memory, DialogMessenger(self), _load_engine)
        self.opener = Opener(context)
        self._pages: dict[str, Any] = {}
        self._closing = self._engine_loaded = False
        self.manual: Manual | None = None
        self.history: HistoryDialog | None = None
        self.importer: Any = None

        self.tabs = PageTabs()
        self.menus = menus = Menus(self, context, self.opener, self.turn_to)
        self.welcome = Welcome(menus.importing, menus.folder, menus.example, memory.recent)
        self._first_page = column(self.welcome)
        self.tabs.place("configure", holding(self._first_page))
        self.bar = LakeBar(context, menus.opening, menus.undo, menus.redo)
        self.conflict = Banner("Choose…", partial(settle_conflict, context))
        self.gone, self.advice = Banner("Find it…", self.opener.find_again), AdviceStrip(context)
        header = column(self.bar, self.gone, self.conflict, self.advice)
        header.setContentsMargins(10, 2, 8, 0)
        header.setSpacing(4)
        central = holding(layout := column(header, self.tabs, grow=self.tabs))
        layout.setSpacing(2)
        self.setCentralWidget(central)
        self.status = Status(context.jobs)
        self.setStatusBar(self.status)
        self._connect()
        self._refresh()
        geometry = settings.value("geometry")
        if not isinstance(geometry, QByteArray) or not self.restoreGeometry(geometry):
            fit_to_screen(self, 1240, 760)
        QTimer.singleShot(150, self, lambda: self._with_engine(lambda: None))

    def _connect(self) -> None:
        context = self.context
        context.said.connect(self.status.say)
        context.changed.connect(self._refresh)
        context.lake_changed.connect(self._lake_changed)
        context.files_changed.connect(
            lambda: self.bar.list_lakes(self.opener.lakes, self.opener.opened)
        )
        context.published.connect(self._published)
        context.wanted.connect(self._supply)
        context.jobs.changed.connect(self._jobs_changed)
        self.tabs.turned.connect(self._tab_chosen)
        self.bar.lakes.activated.connect(self._lake_chosen)
        self.bar.history.clicked.connect(self.show_history)
        self.opener.import_wanted.connect(self.import_files)
        self.opener.results_opened.connect(partial(self.turn_to, "results"))
        self.menus.importing.triggered.connect(lambda: self.import_files([]))
        self.menus.station.triggered.connect(lambda: self.import_files([], station=True))
        self.menus.history.triggered.connect(self.show_history)
        self.menus.manual.triggered.connect(self.show_manual)
        self.welcome.chosen.connect(self.open_paths)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)

    def _follow_system_theme(self) -> None:
        if self.context.memory.theme == "System":
            apply_theme("System")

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

    @cached_property
    def configure(self) -> "ConfigurePage":
        """It is made when it is first wanted, so that the welcome is on screen sooner."""
        from lhfa_gui.configure.page import ConfigurePage

        page = ConfigurePage(self.context)
        page.hide()
        self._first_page.addWidget(page)
        return page

    def page(self, name: str) -> Any:
        """Only once the engine has loaded."""
        if name == "configure":
            return self.configure
        if name not in self._pages:
            from lhfa_gui.pages.catalogue import PAGE_CLASSES

            self._pages[name] = PAGE_CLASSES[name](self.context)
            self.tabs.place(name, self._pages[name])
        return self._pages[name]

    @property
    def page_name(self) -> str:
        return self.tabs.current

    def turn_to(self, name: str) -> None:
        self.tabs.turn_to(name)

    def _tab_chosen(self) -> None:
        if lake := self.context.lake:
            self.context.memory.left_at(lake.hfx_path, self.page_name)
        self._with_engine(partial(self.page, self.page_name))

    def open_paths(self, paths: Sequence[Path]) -> None:
        self.opener.open_paths(paths)

    def open_example(self, folder: Path | None = None) -> None:
        self.opener.open_example(folder)

    def _lake_chosen(self, index: int) -> None:
        self.bar.lakes.setCurrentIndex(self.bar.open_index)  # until the user agrees to leave
        if index != self.bar.open_index:
            self._with_engine(partial(self.opener.open_lake, self.bar.listed[index]))

    def _lake_changed(self) -> None:
        lake = self.context.lake
        left_at = self.context.memory.page_of(lake.hfx_path) if lake else ""
        self.turn_to("results" if left_at == "results" else "configure")

    def _refresh(self) -> None:
        document, lake = self.context.document, self.context.lake
        name = f"{lake.name.replace('[*]', '[*][*]')}[*] – " if lake else "[*]"
        self.setWindowTitle(name + PROGRAM)
        self.welcome.setVisible(lake is None)
        if lake:
            self.configure.show()
        self.tabs.show_lake(lake is not None)
        self.setWindowModified(bool(lake and document.unsaved()))
        self.gone.say(document.gone)
        self.conflict.say(
            f"{lake.hfx_path.name} was changed by another program, and you have changes here too."
            if lake and document.settings.conflict
            else ""
        )

    def _published(self, run: Run) -> None:
        self.page("results").save_once_shown(run)
        self.turn_to("results")

    def _supply(self, need: Need) -> None:
        """What a warning's button does."""
        context = self.context
        if need.name in ("import", "station"):
            self.import_files([], station=need.name == "station")
        elif need.name == "recommended":
            use_recommended(context)
        elif need.name == "calibrate":
            self._with_engine(self._calibrate)
        elif need.name in FLUX_FIELDS:
            self._point_to("measured", need.name)
        elif not need.value:
            self._point_to("check" if need.name in ("exclude", "ice") else "configure", need.name)
        elif need.name == "exclude":
            exclude(context, need.value)
        elif need.name in OUTPUT_SETTINGS:
            add_outputs(context, need.value)
        else:
            set_setting(context, need.name, need.value)

    def _point_to(self, page: str, control: str) -> None:
        self.turn_to(page)
        self._with_engine(lambda: self.page(page).point_to(control))

    def _calibrate(self) -> None:
        from lhfa_gui.pages.calibration import fit_to_stored_heat

        if self.context.document.shown:
            self.turn_to("results")
            self.page("results").show_view("stored_heat")
        fit_to_stored_heat(self.context)

    def import_files(self, paths: Sequence[Path], station: bool = False) -> None:
        def show() -> None:
            from lhfa_gui.dialogs.importing import ImportDialog

            if self.importer:
                self.importer.deleteLater()
            self.importer = ImportDialog(self.context, station=station)
            self.importer.imported.connect(self._imported)
            self.importer.open()
            if paths:
                self.importer.add_files(paths)
            else:
                self.importer.choose_files()

        self.context.jobs.when_free(partial(self._with_engine, show))

    def _imported(self, lake: Lake, notices: list[Notice], station: str) -> None:
        def check() -> None:
            if station:
                set_setting(self.context, "fill_from", station)
            self.context.memory.opened(lake.home)
            self.page("check").take_import_notices(notices)
            self.turn_to("check")

        self._with_engine(partial(self.opener.open_named, lake.name, lake.home, check))

    def show_history(self) -> None:
        from lhfa_gui.dialogs.history import HistoryDialog

        if self.history:
            self.history.deleteLater()
        self.history = HistoryDialog(self.context)
        self.history.results_chosen.connect(lambda path: self.open_paths([path]))
        self.history.restore_chosen.connect(self.opener.restore)
        self.history.open()

    def show_manual(self) -> None:
        from lhfa_gui.dialogs.manual import Manual

        self.manual = self.manual or Manual(self)
        self.manual.turn_to(PAGES[self.page_name].manual)
        self.manual.show()
        self.manual.raise_()

    def _jobs_changed(self) -> None:
        if self._closing and self.context.jobs.idle:
            self.close()
        elif self.context.jobs.busy and self._engine_loaded and "results" not in self._pages:
            # Made while the first job runs: making and filling it at once is a pause that shows.
            QTimer.singleShot(0, self, partial(self.page, "results"))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self.context.changed.emit()
        elif event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.context.look_if_changed()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if not self.context.jobs.busy:
            accept_files(event)

    def dropEvent(self, event: QDropEvent) -> None:
        paths = accept_files(event)
        on_batch = self.page_name == "batch" and "batch" in self._pages
        # Later, so that a dialog does not hold up the program that the files came from.
        QTimer.singleShot(
            0, self, partial(self.page("batch").add_paths if on_batch else self.open_paths, paths)
        )

    def close_without_asking(self) -> None:
        """A run is cancelled and a save is finished; the window closes when they have ended."""
        self._closing = True
        self.context.memory.settings.setValue("geometry", self.saveGeometry())
        self.context.jobs.close()
        QTimer.singleShot(0, self, self._jobs_changed)

    def closeEvent(self, event: QCloseEvent) -> None:
        jobs = self.context.jobs
        if not self._closing and jobs.writing:
            jobs.when_free(self.close)  # only then is it known what is unsaved
        elif not self._closing:
            after_asking(self.context, self.close_without_asking, closing=True)
        event.setAccepted(self._closing and jobs.idle)
