"""A list of periods on the Data check page. Its size is fixed, so that no button ever moves."""

from collections.abc import Callable, Mapping, Sequence
from typing import Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QListWidget

from lhfa_gui.context import Context
from lhfa_gui.widgets.basic import OneLine, button, column, label, row, styled, tip

Entry = TypeVar("Entry")


class PeriodList(QFrame, Generic[Entry]):
    """The page connects `add`, and sets `go_to`."""

    def __init__(self, context: Context, title: str, lines: float) -> None:
        super().__init__()
        self._context, self._lake = context, context.lake
        self.entries: list[Entry] = []
        self.go_to: Callable[[Entry], object] = lambda _: None
        self.list, self.remark = QListWidget(), OneLine()
        self.list.setAccessibleName(title)
        self.list.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setFixedHeight(int(lines * self.fontMetrics().height()) + 16)
        self.add = button("Add…", lambda: None, "For the period that the plot shows")
        self.edit = button("Edit…", lambda: self.change(self.chosen[0]))
        self.remove = button("Remove", lambda: self.discard(self.chosen), "The selected period")
        self.heading = row(styled(label(title), "heading"), self.remark, grow=self.remark)
        self.column = column(self.heading, self.list, row(self.add, self.edit, self.remove))
        self.column.setContentsMargins(10, 7, 10, 9)
        self.column.setSpacing(5)
        styled(self, "card").setLayout(self.column)
        for key, control in ((Qt.Key.Key_Delete, self.remove), (Qt.Key.Key_Return, self.edit)):
            shortcut = QShortcut(QKeySequence(key), self.list, control.click)
            shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)
        for control in (self.add, self.edit, self.remove):
            control.setAccessibleName(f"{title}: {control.text()}")
        self.list.itemDoubleClicked.connect(self.edit.click)
        self.list.clicked.connect(lambda index: self.go_to(self.entries[index.row()]))
        self.list.itemSelectionChanged.connect(self._refresh_buttons)
        self._refresh_buttons()

    def change(self, entry: Entry) -> None:
        raise NotImplementedError

    def discard(self, entries: Sequence[Entry]) -> None:
        raise NotImplementedError

    @property
    def chosen(self) -> list[Entry]:
        return [self.entries[index.row()] for index in self.list.selectedIndexes()]

    def show_entries(self, texts: Mapping[Entry, str], select_new: bool = True) -> None:
        """What has just been added is selected; after a removal nothing is."""
        same_lake, self._lake = self._lake == self._context.lake, self._context.lake
        if list(texts) == self.entries:
            return
        new = [entry for entry in texts if entry not in self.entries and same_lake and select_new]
        selected = new or self.chosen
        self.list.clear()
        self.entries = list(texts)
        self.list.addItems(list(texts.values()))
        for number, (entry, text) in enumerate(texts.items()):
            item = self.list.item(number)
            item.setToolTip(tip(text))
            item.setSelected(entry in selected)
            if entry in selected[:1]:
                self.list.scrollToItem(item)
        self._refresh_buttons()

    def say(self, text: str, doubtful: bool = False) -> None:
        styled(self.remark, "warning" if doubtful else "caption").setText(text)

    def _refresh_buttons(self) -> None:
        count = len(self.list.selectedIndexes())
        self.edit.setEnabled(count == 1)
        self.remove.setEnabled(count > 0)
