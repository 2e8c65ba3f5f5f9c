"""Output options and Output selections, with Add and Remove."""

from collections.abc import Callable, Collection, Iterable, Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from lhfa_core.settings.outputs import OUTPUTS
from lhfa_gui.model.output_choice import by_topic, output_texts
from lhfa_gui.theme import colours
from lhfa_gui.widgets.basic import button, column, row, tip, titled

_CODE = Qt.ItemDataRole.UserRole


class _CodeList(QListWidget):
    def __init__(self, name: str, act: Callable[[], None], keys: Collection[Qt.Key]) -> None:
        super().__init__()
        self.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self._act, self._keys = act, {Qt.Key.Key_Return, Qt.Key.Key_Enter, *keys}
        self.setAccessibleName(name)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWordWrap(True)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setMinimumHeight(64)
        self.doubleClicked.connect(act)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in self._keys:
            self._act()
        else:
            super().keyPressEvent(event)

    @property
    def chosen(self) -> list[str]:
        return [item.data(_CODE) for item in sorted(self.selectedItems(), key=self.row)]

    def _add_heading(self, topic: str) -> None:
        item, font = QListWidgetItem(topic, self), self.font()
        font.setBold(True)
        item.setFont(font)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        item.setForeground(QColor(colours().muted))

    def _add_output(self, code: str, lack: str, lock: bool) -> None:
        text = f"{OUTPUTS[code].name if code in OUTPUTS else 'Unknown output'} ({code})"
        item = QListWidgetItem(f"{text} — needs {lack}" if lack else text, self)
        item.setData(_CODE, code)
        item.setToolTip(tip(item.text()))
        if lack:
            item.setForeground(QColor(colours().disabled))
        if lack and lock:
            item.setFlags(Qt.ItemFlag.NoItemFlags)

    def fill(
        self, topics: Mapping[str, Iterable[str]], lacks: Mapping[str, str], lock: bool
    ) -> None:
        """An output that lacks something is grey; with `lock` it cannot be chosen either."""
        place, scrolled = self.currentRow(), self.verticalScrollBar().value()
        self.clear()
        for topic, codes in topics.items():
            if topic:
                self._add_heading(topic)
            for code in codes:
                self._add_output(code, lacks.get(code, ""), lock)
        if self.hasFocus():
            self.setCurrentRow(min(place, self.count() - 1))
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)


class OutputLists(QWidget):
    edited = Signal(dict)  # the texts of `outputs` and `extra_outputs`

    def __init__(self) -> None:
        super().__init__()
        self._codes: list[str] = []
        self._shown: object = None
        self.options = _CodeList("Output options", self._add, [Qt.Key.Key_Insert])
        self.selections = _CodeList(
            "Output selections", self._remove, [Qt.Key.Key_Delete, Qt.Key.Key_Backspace]
        )
        self.add, self.remove = button("&Add", self._add), button("&Remove", self._remove)
        layout = row(
            titled("Output options", column(self.options, self.add)),
            titled("Output selections", column(self.selections, self.remove)),
        )
        layout.setSpacing(12)
        layout.setStretch(0, 6)
        layout.setStretch(1, 5)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    def _select(self, codes: list[str]) -> None:
        self.edited.emit(output_texts(codes))

    def _add(self) -> None:
        self._select(self._codes + self.options.chosen)

    def _remove(self) -> None:
        self._select([code for code in self._codes if code not in self.selections.chosen])

    def show_outputs(self, codes: list[str], lacks: Mapping[str, str]) -> None:
        self._codes = codes
        if self._shown != (shown := (self._codes, lacks, colours())):
            self._shown = shown
            others = (code for code in OUTPUTS if code not in self._codes)
            self.options.fill(by_topic(others), lacks, lock=True)
            self.selections.fill({"": self._codes}, lacks, lock=False)
