"""The Data check page's list of excluded periods."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QGroupBox, QListWidget

from lhfa_gui.context import Context
from lhfa_gui.dialogs.exclusion import ExclusionDialog
from lhfa_gui.model.exclusions import ExcludedPeriod, excluded_periods, inputs_text
from lhfa_gui.widgets.basic import alert, button, column, label, row


class ExclusionList(QGroupBox):
    """The page connects `add`."""

    def __init__(self, context: Context) -> None:
        super().__init__("Excluded periods")
        self._context = context
        self.exts: Sequence[str] = ()  # the inputs to choose from
        self._periods: list[ExcludedPeriod] = []
        self.list, self.unused = QListWidget(), label(wrap=True)
        self.list.setAccessibleName("Excluded periods")
        self.list.setMinimumHeight(50)
        self._hint = label("Drag across the plot to add one.", wrap=True)
        self.add = button("A&dd…", lambda: None, "For the period that the plot shows")
        self.edit, self.remove = button("&Edit…", self._edit), button("&Remove", self._remove)
        buttons = row(self.add, self.edit, self.remove)
        self.setLayout(column(self._hint, self.list, self.unused, buttons, grow=self.list))
        self.setFixedWidth(max(self.minimumSizeHint().width(), 17 * self.fontMetrics().height()))
        delete = QShortcut(QKeySequence.StandardKey.Delete, self.list, self.remove.click)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        self.list.activated.connect(self.edit.click)
        self.list.currentRowChanged.connect(self._refresh_buttons)
        context.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        draft, lake, place = self._context.draft, self._context.lake, self.list.currentRow()
        self._periods = excluded_periods(draft.exclusions)
        self.list.clear()
        for period in self._periods:
            inputs = inputs_text(period.exts, lake.inputs if lake else ())
            self.list.addItem(f"{inputs}\n{period.first[:16]} to {period.last[:16]}")
        self.list.setCurrentRow(min(max(place, 0), self.list.count() - 1))
        unused = self._periods and draft.texts["method"] == "original"
        alert(self.unused, "Not left out: the original method uses every record." if unused else "")
        self._refresh_buttons()

    def _refresh_buttons(self) -> None:
        self.add.setEnabled(bool(self.exts))
        self.edit.setEnabled(bool(self.exts) and self.list.currentRow() >= 0)
        self.remove.setEnabled(self.list.currentRow() >= 0)

    def ask(self, period: ExcludedPeriod, replacing: str = "") -> None:
        dialog = ExclusionDialog(self, self.exts, period)
        if dialog.exec():
            self._context.document.exclude(add=dialog.period.setting, remove=replacing)
        dialog.deleteLater()

    def _edit(self) -> None:
        period = self._periods[self.list.currentRow()]
        self.ask(period, replacing=period.setting)

    def _remove(self) -> None:
        self._context.document.exclude(remove=self._periods[self.list.currentRow()].setting)
