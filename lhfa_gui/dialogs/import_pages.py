"""The import dialog's other pages: the account, the file as it is, and choices seldom needed."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QPlainTextEdit, QWidget

from lhfa_core.base.notices import Caution, ordered
from lhfa_core.base.wording import counted
from lhfa_core.importing.account import lacking
from lhfa_core.importing.mapping import EPOCHS
from lhfa_core.importing.opening import Download, Files
from lhfa_core.importing.plan import Plan
from lhfa_core.importing.questions import DEPTH
from lhfa_gui.dialogs.import_choices import SiteFields
from lhfa_gui.dialogs.import_inputs import narrow_choice
from lhfa_gui.widgets.basic import STRETCH, column, named, row
from lhfa_gui.widgets.table import Table

_PREVIEW_ROWS = 50


class AccountPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.uses, self.notices = Table(), QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.uses.setAccessibleName("What becomes of each column")
        self.notices.setAccessibleName("Warnings and notes")
        self.setLayout(row(self.uses, self.notices))

    def show_plan(self, plan: Plan) -> None:
        rows = [("Column", "Use", "Table"), *((u.column, u.use, u.table) for u in plan.uses)]
        self.uses.show_rows(rows)
        lines = (f"{notice.level.capitalize()}: {notice}" for notice in ordered(plan.notices))
        self.notices.setPlainText("\n".join(lines))

    def summary(self, plan: Plan) -> str:
        """What a user who never turns to this page must still see."""
        warnings = [notice for notice in ordered(plan.notices) if isinstance(notice, Caution)]
        count = f'{counted(len(warnings), "warning")}, under "Every column". The first:'
        first = [count, warnings[0]] if len(warnings) > 1 else warnings
        basin = (notice for notice in plan.basin_notices if not isinstance(notice, Caution))
        return " ".join([*basin, *lacking(plan.inputs), *first])


class PreviewPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._downloads: list[Download] = []
        self.tables, self.table = narrow_choice(), Table()
        self.tables.currentIndexChanged.connect(self._show_table)
        choice = row(named("Table:", self.tables), self.tables, grow=self.tables)
        self.setLayout(column(choice, self.table))

    def show_files(self, files: Files) -> None:
        self._downloads = files.downloads
        self.tables.clear()
        self.tables.addItems([download.label for download in files.downloads])
        self.tables.setCurrentIndex(len(files.downloads) - 1)

    def _show_table(self, index: int) -> None:
        if index < 0:
            self.table.show_columns({})
            return
        layout = self._downloads[index].layout
        rows = ([layout.units] if any(layout.units) else []) + layout.sample[:_PREVIEW_ROWS]
        self.table.show_columns(
            {
                layout.name(i): [cells[i] if i < len(cells) else "" for cells in rows]
                for i in range(len(layout.names))
            }
        )


class OptionsPage(QWidget):
    edited = Signal()
    depths_chosen = Signal(str, object)  # DEPTH, and its Columns

    def __init__(self) -> None:
        super().__init__()
        self.depths, self.epoch = narrow_choice(), QLineEdit(placeholderText="such as 1981")
        self.keep_flagged = QCheckBox("Keep the values that a quality flag rejects")
        self.site = SiteFields(("longitude", "utc_offset", "stamps"))
        self.depths.activated.connect(self._depths_chosen)
        for signal in (self.epoch.textChanged, self.keep_flagged.toggled, self.site.edited):
            signal.connect(lambda *_: self.edited.emit())
        depths = named("Column with the depth of each water temperature:", self.depths), self.depths
        epoch = named("Day numbers count from 1 January of the year:", self.epoch), self.epoch
        self.setLayout(
            column(
                row(*epoch, STRETCH),
                row(*depths, grow=self.depths),
                self.keep_flagged,
                self.site,
                STRETCH,
            )
        )

    def epoch_given(self) -> int | None:
        text = self.epoch.text().strip()
        return int(text) if text.isascii() and text.isdigit() and int(text) in EPOCHS else None

    def _depths_chosen(self, index: int) -> None:
        self.depths_chosen.emit(DEPTH, (self.depths.itemText(index),) if index else ())

    def show_plan(self, plan: Plan) -> None:
        self.site.show_plan(plan)
        names = dict.fromkeys(n for s in plan.selections for n in s.download.plain_columns)
        used = [s.download.layout.name(s.depths) for s in plan.selections if s.depths is not None]
        self.depths.clear()
        self.depths.addItems(["(none)", *names])
        self.depths.setCurrentIndex(max(self.depths.findText(used[0]), 0) if used else 0)
