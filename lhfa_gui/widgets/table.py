"""A table of any length, read straight from its columns."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionRange,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QTableView

from lhfa_core.base.times import stamp_text
from lhfa_core.exports.plain import as_text
from lhfa_core.results.readout import cell_text

Index = QModelIndex | QPersistentModelIndex
_MOST_COPIED = 20_000  # rows
_TOP = QModelIndex()


def columns_of(rows: Sequence[Sequence[str]]) -> dict[str, list[str]]:
    """The first row is the heading."""
    return {name: cells for name, *cells in zip(*rows, strict=True)}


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
        if isinstance(cell, np.datetime64):
            return stamp_text(int(cell.astype(np.int64)))
        return cell_text(cell)

    def copied_text(self, row: int, column: int) -> str:
        """For a spreadsheet, which knows no true minus sign and must not see a formula."""
        text = self.text(row, column)
        return text.replace("−", "-") if self.is_number(column) else as_text(text)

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
        rows, letters = self._model.rowCount(), QFontMetrics(font) if bold else self.fontMetrics()
        for column, name in enumerate(columns):
            texts = [self._model.text(row, column) for row in range(0, rows, max(1, rows // 30))]
            widest = max(map(letters.horizontalAdvance, [*name.splitlines(), *texts]))
            self.setColumnWidth(column, min(widest + 22, 1600))
        self.setColumnHidden(0, pinned)

    def show_lines(self, count: int) -> None:
        """Be just high enough for so many rows."""
        bars = (
            self.horizontalHeader().sizeHint().height()
            + self.horizontalScrollBar().sizeHint().height()
        )
        self.setFixedHeight(bars + count * self.verticalHeader().defaultSectionSize() + 4)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy) and self._model.names:
            for chosen in self.selectionModel().selection().toList():
                QApplication.clipboard().setText("\n".join(self._copied_lines(chosen)))
        else:
            super().keyPressEvent(event)

    def _copied_lines(self, chosen: QItemSelectionRange) -> Iterator[str]:
        """With the pinned column; and with the headings, if whole columns are chosen."""
        model, columns = self._model, list(range(chosen.left(), chosen.right() + 1))
        if self.isColumnHidden(0) and columns[0]:
            columns.insert(0, 0)
        if chosen.height() == model.rowCount() > 1:
            yield "\t".join(as_text(" ".join(model.names[column].split())) for column in columns)
        rows = range(chosen.top(), chosen.bottom() + 1)
        for row in rows[:_MOST_COPIED]:
            yield "\t".join(model.copied_text(row, column) for column in columns)
        if len(rows) > _MOST_COPIED:
            yield f"Only the first {_MOST_COPIED:,} rows were copied; use Export."
