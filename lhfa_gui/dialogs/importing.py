"""The logger import: a preview of the table, and which column is which."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QGridLayout, QLineEdit

from lhfa_core.base.errors import DateOrderError, LhfaError
from lhfa_core.base.times import stamp_text
from lhfa_core.base.wording import counted
from lhfa_core.files.lakes import Lake
from lhfa_core.files.units import HUMIDITY_AS, units_for
from lhfa_core.importing.downloads import Download, column_names, open_downloads
from lhfa_core.importing.mapping import ImportMapping, mapping_path, saved_mapping
from lhfa_core.importing.proposal import Columns, Proposal, describe, groups, propose
from lhfa_core.importing.writing import import_downloads, lake_in
from lhfa_core.settings.inputs import INPUTS
from lhfa_gui.context import Context
from lhfa_gui.dialogs import messages
from lhfa_gui.memory import TABLES
from lhfa_gui.widgets.basic import STRETCH, alert, button, column, label, named, row
from lhfa_gui.widgets.table import Table

_PREVIEW_ROWS = 50


class ImportDialog(QDialog):
    imported = Signal(object, list)  # the lake as it was before, and the notices

    def __init__(self, context: Context) -> None:
        super().__init__(context.window)
        self.setWindowTitle("Import logger files")
        self._context, self._paths = context, list[Path]()
        self._downloads: list[Download] = []
        self._date_order: str | None = None
        self._chosen: dict[str, Columns] = {}
        self._units: dict[str, str] = {}
        self._options: dict[str, list[Columns]] = {}
        self._ready: tuple[Proposal, Lake, ImportMapping] | None = None

        self.files, self.about, self.preview = QComboBox(), label(), Table()
        self.files.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.files.currentIndexChanged.connect(self._show_preview)
        # Only a lake that was imported before is offered, lest another lake's records go into it.
        lake = context.lake
        lake = lake if lake and mapping_path(lake.home, lake.name).is_file() else None
        self.name, self.folder = (
            QLineEdit(lake.name if lake else ""),
            QLineEdit(str(lake.home) if lake else ""),
        )
        self.afresh = QCheckBox("Replace the lake's earlier records, rather than add to them")
        self.question, self.run = label(wrap=True), button("&Import", self._import)
        policy = self.question.sizePolicy()
        policy.setRetainSizeWhenHidden(True)  # or the fields would move under the pointer
        self.question.setSizePolicy(policy)
        self.columns = {ext: QComboBox(placeholderText="choose…") for ext in INPUTS}
        self.units = {ext: QComboBox(placeholderText="unit") for ext in INPUTS}
        self.setLayout(
            column(
                row(
                    named("Table:", self.files),
                    self.files,
                    self.about,
                    button("&Add files…", self.choose_files),
                    grow=self.files,
                ),
                self.preview,
                self._mapping_grid(),
                row(
                    named("Lake &name:", self.name),
                    self.name,
                    named("&Folder:", self.folder),
                    self.folder,
                    button("Choose…", self._choose_folder),
                    grow=self.folder,
                ),
                self.question,
                row(self.afresh, STRETCH, self.run, button("Cancel", self.reject)),
                grow=self.preview,
            )
        )
        self.name.textChanged.connect(self._propose)
        self.folder.textChanged.connect(self._propose)
        self.resize(1060, 620)
        self._wait("Add the logger's files. Several downloads are merged.")

    def _mapping_grid(self) -> QGridLayout:
        grid = QGridLayout()
        for number, (ext, quantity) in enumerate(INPUTS.items()):
            line, start = number % 5, 3 * (number // 5)
            columns, units = self.columns[ext], self.units[ext]
            columns.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            columns.activated.connect(partial(self._column_chosen, ext))
            for unit in units_for(ext):
                what = HUMIDITY_AS.get(unit.measures) if ext == "rh" else None
                units.addItem(f"{what}, {unit.name}" if what else unit.name, unit.name)
            units.setAccessibleName(f"Unit of {quantity.name}")
            units.setMaximumWidth(170)
            units.activated.connect(partial(self._unit_chosen, ext))
            for place, widget in enumerate((named(quantity.name, columns), columns, units)):
                grid.addWidget(widget, line, start + place)
            grid.setColumnStretch(start + 1, 1)
        return grid

    def _wait(self, reason: str) -> None:
        self._ready = None
        alert(self.question, reason)
        self.run.setEnabled(False)

    def choose_files(self) -> None:
        if paths := self._context.memory.choose_files(
            self, "Logger files", "logger", TABLES, many=True
        ):
            self.add_files(paths)

    def _choose_folder(self) -> None:
        if folder := self._context.memory.choose_folder(
            self, "Folder for the lake's files", "lake"
        ):
            self.folder.setText(str(folder))

    def _destination(self) -> tuple[Lake, ImportMapping]:
        name, folder = self.name.text().strip(), Path(self.folder.text().strip())
        if not name or not folder.is_absolute():
            raise LhfaError("Give the lake a name, and choose a folder for its files.")
        lake = lake_in(folder, name)
        return lake, saved_mapping(lake.home, lake.name)

    def _saved(self) -> ImportMapping:
        try:
            return self._destination()[1]
        except LhfaError:  # reported when the proposal is shown
            return ImportMapping()

    def add_files(self, paths: Sequence[Path]) -> None:
        everything, order = [*self._paths, *paths], self._date_order or self._saved().date_order

        def opened(downloads: list[Download]) -> None:
            self._paths, self._downloads = everything, downloads
            self.files.clear()
            self.files.addItems([download.source.label for download in downloads])
            self.files.setCurrentIndex(len(downloads) - 1)
            if not self.folder.text():
                self.folder.setText(str(everything[0].absolute().parent))
            self._propose()

        def failed(error: Exception) -> None:
            self._propose()
            if not isinstance(error, DateOrderError):
                self._context.failed(error)
            elif answer := messages.ask_date_order(self, error):
                self._date_order = answer
                self.add_files(paths)

        self._wait("Reading…")
        self._context.jobs.drop(self)
        self._context.jobs.quietly(
            self.files, lambda: open_downloads(everything, order), opened, failed
        )

    def _show_preview(self, index: int) -> None:
        if index < 0:
            return
        download = self._downloads[index]
        layout, (first, last) = download.layout, download.span
        self.about.setText(
            f"{counted(download.rows, 'row')}, {stamp_text(first)} to {stamp_text(last)}"
        )
        rows = ([layout.units] if any(layout.units) else []) + layout.sample[:_PREVIEW_ROWS]
        self.preview.show_columns(
            {
                layout.name(i): [row[i] if i < len(row) else "" for row in rows]
                for i in range(len(layout.names))
            }
        )

    def _column_chosen(self, ext: str, index: int) -> None:
        self._chosen[ext] = self._options[ext][index]
        self._units.pop(ext, None)
        self._propose()

    def _unit_chosen(self, ext: str, index: int) -> None:
        self._units[ext] = self.units[ext].itemData(index)
        self._propose()

    def _propose(self) -> None:
        if not self._downloads:
            self._wait("Add the logger's files. Several downloads are merged.")
            return
        self._ready = None
        self.run.setEnabled(False)
        work = partial(
            propose, self._downloads, self._saved().picks, dict(self._chosen), dict(self._units)
        )
        self._context.jobs.quietly(self, work, self._show_proposal, self._refused)

    def _refused(self, error: Exception) -> None:
        if isinstance(error, LhfaError):
            self._wait(str(error))
        else:
            self._context.failed(error)

    def _show_proposal(self, proposal: Proposal) -> None:
        names, asked = column_names(self._downloads), {one.ext for one in proposal.questions}
        for ext, columns in self.columns.items():
            current = proposal.columns.get(ext, ())
            options = self._options[ext] = list(
                dict.fromkeys([(), *groups(ext, names), *((name,) for name in names), current])
            )
            columns.clear()
            columns.addItems([describe(option) or "(none)" for option in options])
            columns.setCurrentIndex(-1 if ext in asked and not current else options.index(current))
            self.units[ext].setCurrentIndex(self.units[ext].findData(proposal.unit_name(ext)))
            self.units[ext].setEnabled(bool(current))
        self._wait(" ".join(one.text for one in proposal.questions))
        if not proposal.questions:
            try:
                self._ready = proposal, *self._destination()
                self.run.setEnabled(True)
                exists = bool(self._ready[1].inputs)
                self.run.setText("&Import into the existing lake" if exists else "&Import")
                self.afresh.setEnabled(exists)
            except LhfaError as error:
                self._wait(str(error))

    def _import(self) -> None:
        if self._ready is None:
            return
        proposal, lake, saved = self._ready

        def done(outcome: tuple) -> None:
            self.accept()
            self.imported.emit(lake, outcome[1])

        def failed(error: Exception) -> None:
            self._propose()
            self._context.failed(error)

        work = partial(
            import_downloads, self._downloads, proposal, lake, saved, self.afresh.isChecked()
        )
        self._wait("Importing…")
        self._context.jobs.start("Importing", work, done, failed, writes=True)

    def reject(self) -> None:
        self._context.jobs.drop(self)
        self._context.jobs.drop(self.files)
        self._context.jobs.cancel()
        super().reject()
