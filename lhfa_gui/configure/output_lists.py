"""Output options and Output selections, with Add and Remove."""

import re
from collections.abc import Callable, Collection, Iterable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import QGroupBox, QListWidget, QListWidgetItem, QWidget

from lhfa_core.settings.outputs import MATLAB_CODES, OUTPUTS, lacking_inputs, lacking_text
from lhfa_gui.widgets.basic import button, column, row, tip

_CODE = Qt.ItemDataRole.UserRole


class _CodeList(QListWidget):
    def __init__(self, name: str, act: Callable[[], None], keys: Collection[Qt.Key]) -> None:
        super().__init__()
        self.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self._act, self._keys = act, {Qt.Key.Key_Return, Qt.Key.Key_Enter, *keys}
        self.setAccessibleName(name)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setMinimumHeight(70)
        self.doubleClicked.connect(act)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in self._keys:
            self._act()
        else:
            super().keyPressEvent(event)

    @property
    def chosen(self) -> list[str]:
        return [item.data(_CODE) for item in sorted(self.selectedItems(), key=self.row)]

    def fill(self, codes: Iterable[str], lacks: Callable[[str], str], lock: bool) -> None:
        """An output that lacks a file is greyed; with `lock` it cannot be chosen either."""
        place, scrolled = self.currentRow(), self.verticalScrollBar().value()
        self.clear()
        for code in codes:
            lack, name = lacks(code), OUTPUTS[code].name if code in OUTPUTS else "Unknown output"
            item = QListWidgetItem(f"{name} ({code})" + (f" — needs {lack}" if lack else ""), self)
            item.setData(_CODE, code)
            item.setToolTip(tip(item.text()))
            if lack:
                item.setForeground(
                    self.palette().color(QPalette.ColorGroup.Disabled, QPalette.ColorRole.Text)
                )
            if lack and lock:
                item.setFlags(Qt.ItemFlag.NoItemFlags)
        if self.hasFocus():
            self.setCurrentRow(min(place, self.count() - 1))
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)


class OutputLists(QWidget):
    edited = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._codes: list[str] = []
        self._shown: object = None
        self.options = _CodeList("Output options", self._add, [Qt.Key.Key_Insert])
        self.selections = _CodeList(
            "Output selections", self._remove, [Qt.Key.Key_Delete, Qt.Key.Key_Backspace]
        )
        self.add, self.remove = button("&Add", self._add), button("&Remove", self._remove)
        boxes = QGroupBox("Output options"), QGroupBox("Output selections")
        boxes[0].setLayout(column(self.options, self.add))
        boxes[1].setLayout(column(self.selections, self.remove))
        layout = row(*boxes)
        layout.setStretch(0, 6)
        layout.setStretch(1, 5)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    def _add(self) -> None:
        self.edited.emit(", ".join(self._codes + self.options.chosen))

    def _remove(self) -> None:
        self.edited.emit(
            ", ".join(code for code in self._codes if code not in self.selections.chosen)
        )

    def show_outputs(self, text: str, method: str, present: Collection[str] | None) -> None:
        def lacks(code: str) -> str:
            lacking = (
                present is not None and code in OUTPUTS and lacking_inputs(code, method, present)
            )
            return lacking_text(lacking) if lacking else ""

        if self._shown != (text, method, present):
            self._shown, self._codes = (text, method, present), re.findall(r"[^\s,;]+", text)
            others = sorted(
                set(MATLAB_CODES) - set(self._codes), key=lambda code: OUTPUTS[code].name
            )
            self.options.fill(others, lacks, lock=True)
            self.selections.fill(self._codes, lacks, lock=False)
