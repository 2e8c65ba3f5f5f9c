"""The logger import: which column is which, what becomes of the rest, and the lake's site."""

from collections.abc import Sequence
from copy import deepcopy
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QDialog, QLineEdit, QTabWidget

from lhfa_core.base.errors import DateOrderError, LhfaError
from lhfa_core.base.wording import listed
from lhfa_core.importing.mapping import ImportMapping, saved_mapping
from lhfa_core.importing.opening import Files, open_files
from lhfa_core.importing.plan import Plan, plan_import
from lhfa_core.importing.questions import Answers, Columns
from lhfa_core.importing.writing import carry_out, lake_in
from lhfa_core.lake.finding import Lake
from lhfa_core.settings.config import SETTINGS, SITE
from lhfa_gui.context import Context
from lhfa_gui.dialogs import messages
from lhfa_gui.dialogs.import_choices import RowChoices, SiteFields
from lhfa_gui.dialogs.import_inputs import InputGrid, narrow_choice
from lhfa_gui.dialogs.import_pages import AccountPage, OptionsPage, PreviewPage
from lhfa_gui.memory import TABLES
from lhfa_gui.widgets.basic import (
    STRETCH,
    alert,
    button,
    column,
    fit_to_screen,
    holding,
    label,
    literal,
    named,
    row,
    scrolling,
)

_FLUX_INPUTS = {"wtr", "wnd", "airT", "rh"}
_NO_FILES = "Add the logger's files. Several downloads are merged."


class ImportDialog(QDialog):
    imported = Signal(object, object)  # the lake as it was before, and the notices

    def __init__(self, context: Context) -> None:
        super().__init__(context.window)
        self.setWindowTitle("Import logger files")
        self._context, self._paths = context, list[Path]()
        self._files: Files | None = None
        self._date_order: str | None = None
        self._answers = Answers()
        self._ready: Plan | None = None

        self.paths = narrow_choice()
        self.rows, self.inputs, self.options = RowChoices(), InputGrid(), OptionsPage()
        self.columns, self.units = self.inputs.columns, self.inputs.units
        self.account, self.preview, self.site = AccountPage(), PreviewPage(), SiteFields(SITE)
        self.later = QCheckBox("Enter these &later")
        self.name, self.folder = QLineEdit(), QLineEdit()
        # Never filled in unasked, lest another lake's records go into the open one.
        self.same_lake = button("", self._take_open_lake)
        self.afresh = QCheckBox("Replace the lake's earlier records, rather than add to them")
        self.question, self.run = label(wrap=True), button("&Import", self._import)
        self.tabs = QTabWidget()
        self._lay_out()
        self._connect()
        fit_to_screen(self, 980, 660)
        self._wait(_NO_FILES)

    def _lay_out(self) -> None:
        inputs = holding(column(self.rows, self.inputs, STRETCH))
        inputs.setContentsMargins(6, 6, 6, 6)
        self.tabs.addTab(scrolling(inputs), "Inputs")
        self.tabs.addTab(self.account, "Every column")
        self.tabs.addTab(self.preview, "The file")
        self.tabs.addTab(scrolling(self.options), "More")
        question = scrolling(self.question)  # of one height, so that no field moves as it changes
        question.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 2)
        files = named("Files:", self.paths), self.paths, button("Remove", self._remove_file)
        name = named("Lake &name:", self.name), self.name, self.same_lake
        folder = named("&Folder:", self.folder), self.folder, button("Choose…", self._choose_folder)
        self.setLayout(
            column(
                row(*files, button("&Add files…", self.choose_files), grow=self.paths),
                self.tabs,
                row(self.site, self.later, grow=self.site),
                row(*name, *folder, grow=self.folder),
                question,
                row(self.afresh, STRETCH, self.run, button("Cancel", self.reject)),
                grow=self.tabs,
            )
        )
        lake = self._context.lake
        self.same_lake.setVisible(bool(lake and lake.home.is_dir()))
        self.same_lake.setText(f"Add &to {literal(lake.name[:24])}" if lake else "")

    def _connect(self) -> None:
        self.inputs.column_chosen.connect(self._column_chosen)
        self.inputs.unit_chosen.connect(partial(self._answer, self._answers.units))
        self.rows.rows_chosen.connect(partial(self._answer, self._answers.where))
        self.rows.sheets_chosen.connect(self._sheets_chosen)
        self.options.depths_chosen.connect(self._column_chosen)
        edits = self.name.textChanged, self.folder.textChanged, self.site.edited
        for signal in (*edits, self.options.edited, self.later.toggled, self.afresh.toggled):
            signal.connect(lambda *_: self._plan())

    def _answer(self, answers: dict, subject: str, answer: object) -> None:
        answers[subject] = answer
        self._plan()

    def _column_chosen(self, ext: str, columns: Columns) -> None:
        self._answers.units.pop(ext, None)
        self._answer(self._answers.columns, ext, columns)

    def _sheets_chosen(self, sheets: tuple[str, ...]) -> None:
        self._answers.sheets = sheets
        self._forget_columns()
        self._plan()

    def _forget_columns(self) -> None:
        """They may have been those of a table that is no longer among the files."""
        self._answers.columns.clear()
        self._answers.units.clear()

    def _wait(self, reason: str) -> None:
        self._ready = None
        alert(self.question, reason)
        self.run.setEnabled(False)

    def choose_files(self) -> None:
        memory = self._context.memory
        if paths := memory.choose_files(self, "Logger files", "logger", TABLES, many=True):
            self.add_files(paths)

    def _choose_folder(self) -> None:
        if folder := self._context.memory.choose_folder(
            self, "Folder for the lake's files", "lake"
        ):
            self.folder.setText(str(folder))

    def _take_open_lake(self) -> None:
        if lake := self._context.lake:
            self.folder.setText(str(lake.home))
            self.name.setText(lake.name)

    def _destination(self) -> tuple[Lake, ImportMapping]:
        name, folder = self.name.text().strip(), Path(self.folder.text().strip())
        if not name or not folder.is_absolute():
            raise LhfaError("Give the lake a name, and choose a folder for its files.")
        lake = lake_in(folder, name)
        return lake, saved_mapping(lake.home, lake.name)

    def add_files(self, paths: Sequence[Path]) -> None:
        if paths and not self.folder.text():
            self.folder.setText(str(paths[0].absolute().parent))
        self._open(list(dict.fromkeys([*self._paths, *paths])), self._date_order, None)

    def _remove_file(self) -> None:
        self._forget_columns()
        self._answers.where.clear()
        self._answers.sheets = None
        others = [path for i, path in enumerate(self._paths) if i != self.paths.currentIndex()]
        self._open(others, self._date_order, None)

    def _open(self, paths: list[Path], date_order: str | None, epoch: int | None) -> None:
        def opened(files: Files) -> None:
            self._paths, self._files = paths, files if paths else None
            self.paths.clear()
            self.paths.addItems([path.name for path in paths])
            self.paths.setCurrentIndex(len(paths) - 1)
            self.preview.show_files(files)
            self._plan()

        def failed(error: Exception) -> None:
            self._context.failed(error)
            self._plan()

        self._wait("Reading…")
        self._context.jobs.drop(self)
        work = partial(open_files, paths, date_order, epoch)
        self._context.jobs.quietly(self.paths, work, opened, failed)

    def _plan(self) -> None:
        self._ready = None
        self.run.setEnabled(False)
        self._context.jobs.drop(self)
        if self._files is None:
            self._wait(_NO_FILES)
            return
        answers, obstacle = deepcopy(self._answers), ""
        lake, saved = Lake("Lake", Path()), ImportMapping()
        answers.keep_flagged = self.options.keep_flagged.isChecked()
        answers.afresh = self.afresh.isChecked()
        try:
            answers.site = self.site.values() | self.options.site.values()
        except LhfaError as error:
            obstacle = str(error)
        try:
            lake, saved = self._destination()
        except LhfaError as error:
            obstacle = str(error)
        reading = self._date_order or saved.date_order, self.options.epoch_given() or saved.epoch
        if reading != (self._files.date_order, self._files.epoch):
            self._files = None
            self._open(self._paths, *reading)
            return
        work = partial(plan_import, self._files, lake, saved, answers)
        self._context.jobs.quietly(self, work, partial(self._show_plan, obstacle), self._refused)

    def _refused(self, error: Exception) -> None:
        if not isinstance(error, LhfaError):
            self._context.failed(error)
            return
        self._wait(str(error))
        if isinstance(error, DateOrderError):
            self._date_order = messages.ask_date_order(self, error)
            if self._date_order:
                self._plan()
        elif any(need.name == "epoch" for need in error.needs):
            self.tabs.setCurrentIndex(self.tabs.count() - 1)

    def _unknown_site(self, plan: Plan) -> str:
        """Asked for once fluxes can be computed, so that no run falls back on the defaults."""
        unknown = [SETTINGS[name].label.split(" (")[0] for name in SITE if name not in plan.site]
        self.later.setEnabled(bool(unknown))
        if not unknown or self.later.isChecked() or not plan.inputs >= _FLUX_INPUTS:
            return ""
        return f"Enter the {listed(unknown)}: the files do not say, and the fluxes depend on it."

    def _show_plan(self, obstacle: str, plan: Plan) -> None:
        for part in (self.rows, self.inputs, self.account, self.options, self.site):
            part.show_plan(plan)
        questions = " ".join(question.text for question in plan.questions)
        unknown_site = self._unknown_site(plan)
        self._wait(questions or obstacle or unknown_site)
        exists = bool(plan.lake.inputs)
        self.run.setText("&Import into the existing lake" if exists else "&Import")
        self.afresh.setEnabled(exists)
        if not (questions or obstacle or unknown_site):
            self._ready = plan
            self.run.setEnabled(True)
            alert(self.question, self.account.summary(plan))

    def _import(self) -> None:
        if (plan := self._ready) is None:
            return

        def done(outcome: tuple) -> None:
            self.accept()
            self.imported.emit(plan.lake, outcome[1])

        def failed(error: Exception) -> None:
            self._plan()
            self._context.failed(error)

        self._wait("Importing…")
        self._context.jobs.start("Importing", partial(carry_out, plan), done, failed, writes=True)

    def reject(self) -> None:
        self._context.jobs.drop(self)
        self._context.jobs.drop(self.paths)
        self._context.jobs.cancel()
        super().reject()
