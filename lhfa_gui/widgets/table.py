"""A table of any length, read straight from its columns."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QTableView

from lhfa_core.base.times import stamp_text
from lhfa_core.exports.plain import as_text
from lhfa_core.results.readout import cell_text

Index = QModelIndex | QPersistentModelIndex
_MOST_COPIED = 20_000  # rows
_TOP = QModelIndex()


class _Model(QAbstractTableModel):
    def __init__(self, parent: QObject, columns: Mapping[str, Any], figures: bool = False) -> None:
        """With `figures`, the text in all columns but the first is numbers."""
        super().__init__(parent)
        self._figures = figures
        self.fonts: dict[int, QFont] = {}  # by row, for those that stand out
        self.names, self._columns = list(columns), list(columns.values())

    def rowCount(self, parent: Index = _TOP) -> int:
        return len(self._columns[0]) if self._columns else 0

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self._columns)

    def is_number(self, column: int) -> bool:
        values = self._columns[column]
        if self._figures:
            return column > 0
        return isinstance(values, np.ndarray) and values.dtype.kind in "fiu"

    def text(self, row: int, column: int) -> str:
        cell = self._columns[column][row]
        return (
            stamp_text(int(cell.astype(np.int64)))
            if isinstance(cell, np.datetime64)
            else cell_text(cell)
        )

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.text(index.row(), index.column())
        if role == Qt.ItemDataRole.FontRole:
            return self.fonts.get(index.row())
        if role == Qt.ItemDataRole.TextAlignmentRole and self.is_number(index.column()):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole and orientation == Qt.Orientation.Horizontal:
            side = (
                Qt.AlignmentFlag.AlignRight
                if self.is_number(section)
                else Qt.AlignmentFlag.AlignLeft
            )
            return side | Qt.AlignmentFlag.AlignBottom
        if role == Qt.ItemDataRole.FontRole and orientation == Qt.Orientation.Vertical:
            return self.fonts.get(section)
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        return (
            self.names[section]
            if orientation == Qt.Orientation.Horizontal
            else self.text(section, 0)
        )


class Table(QTableView):
    def __init__(self) -> None:
        super().__init__(wordWrap=False)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setHighlightSections(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self._model = _Model(self, {})

    def show_columns(
        self,
        columns: Mapping[str, Any],
        pinned: bool = False,
        figures: bool = False,
        bold: Collection[int] = (),
    ) -> None:
        """If `pinned`, the first column stays in view, as the rows' headings. `bold` are rows."""
        old, self._model = self._model, _Model(self, columns, figures)
        font = self.font()
        font.setBold(True)
        self._model.fonts = dict.fromkeys(bold, font)
        self.setModel(self._model)
        old.deleteLater()
        self.verticalHeader().setVisible(pinned)
        rows, width = (
            self._model.rowCount(),
            (QFontMetrics(font) if bold else self.fontMetrics()).horizontalAdvance,
        )
        for column, name in enumerate(columns):
            texts = [self._model.text(row, column) for row in range(0, rows, max(1, rows // 30))]
            self.setColumnWidth(
                column, min(max(map(width, [*name.splitlines(), *texts])) + 22, 1600)
            )
        self.setColumnHidden(0, pinned)

    def show_lines(self, count: int) -> None:
        """Be just high enough for so many rows."""
        bars = (
            self.horizontalHeader().sizeHint().height()
            + self.horizontalScrollBar().sizeHint().height()
        )
        self.setFixedHeight(bars + count * self.verticalHeader().defaultSectionSize() + 4)

    def show_rows(self, rows: Sequence[Sequence[str]]) -> None:
        """The first row is the heading."""
        self.show_columns({name: cells for name, *cells in zip(*rows, strict=True)})

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy) or not self._model.names:
            super().keyPressEvent(event)
            return
        model = self._model
        for chosen in self.selectionModel().selection().toList():
            columns = list(range(chosen.left(), chosen.right() + 1))
            if self.isColumnHidden(0) and columns[0]:
                columns.insert(0, 0)
            last = min(chosen.bottom(), chosen.top() + _MOST_COPIED - 1)
            lines = [
                "\t".join(
                    model.text(row, c).replace("−", "-")
                    if model.is_number(c)
                    else as_text(model.text(row, c))
                    for c in columns
                )
                for row in range(chosen.top(), last + 1)
            ]
            if chosen.height() == model.rowCount() > 1:
                lines.insert(
                    0, "\t".join(as_text(" ".join(model.names[c].split())) for c in columns)
                )
            cut = (
                [f"Only the first {_MOST_COPIED:,} rows were copied; use Export."]
                if last < chosen.bottom()
                else []
            )
            QApplication.clipboard().setText("\n".join(lines + cut))
