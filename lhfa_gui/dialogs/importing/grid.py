"""The file's first rows, with its header row and its time marked, under the columns' heads."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPoint,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QCursor, QFont, QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QMenu, QTableView, QWidget

from lhfa_core.base.wording import counted, quoted
from lhfa_core.importing.preview import Preview
from lhfa_gui.dialogs.importing.heads import ROLES, Head, Heading
from lhfa_gui.dialogs.importing.request import TIME, UNUSED
from lhfa_gui.theme import colours
from lhfa_gui.widgets.basic import literal
from lhfa_gui.widgets.table import Index

_Role, _ROOT = Qt.ItemDataRole, QModelIndex()
_LONGEST_CELL = 300  # letters


def _bold() -> QFont:
    font = QFont()
    font.setBold(True)
    return font


class _Cells(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.table: Preview | None = None
        self.headings: Sequence[Heading] = ()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.table.rows) if self.table else 0

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.headings)

    def is_header(self, row: int) -> bool:
        return self.table is not None and row + 1 == self.table.header_row

    def is_record(self, row: int) -> bool:
        table = self.table
        return table is not None and row >= max(table.first_row - 1, table.header_row)

    def text(self, row: int, place: int) -> str:
        cells, heading = self.table.rows[row] if self.table else [], self.headings[place]
        if heading.rows_with and not self.is_record(row):
            return heading.name if self.is_header(row) else ""
        if heading.rows_with:
            naming_column, names = heading.rows_with
            if naming_column >= len(cells) or cells[naming_column] not in names:
                return ""
        return cells[heading.index][:_LONGEST_CELL] if heading.index < len(cells) else ""

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.DisplayRole:
            return self.text(index.row(), index.column())
        is_header = self.is_header(index.row())
        is_record, heading = self.is_record(index.row()), self.headings[index.column()]
        if role == _Role.BackgroundRole and (is_header or (is_record and heading.role == TIME)):
            return QColor(colours().accent_tint)
        if role == _Role.ForegroundRole and not (is_header or (is_record and heading.role)):
            return QColor(colours().muted)
        if role == _Role.FontRole and is_header:
            return _bold()
        return None

    def headerData(self, section: int, side: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if side == Qt.Orientation.Horizontal:
            return self.headings[section].name if role == _Role.AccessibleTextRole else None
        if role == _Role.DisplayRole:
            return f"header {section + 1}" if self.is_header(section) else str(section + 1)
        if role == _Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return "Click to make this the header row" if role == _Role.ToolTipRole else None


class Grid(QTableView):
    """A head is made when its column first comes into view, as a file may have thousands."""

    role_chosen = Signal(object, str)
    unit_chosen = Signal(str, str)
    depth_given = Signal(str, object)
    header_chosen = Signal(int)  # a row, from 1
    rows_chosen = Signal(str, object)  # a column, and the values of the rows to take

    def __init__(self) -> None:
        super().__init__(wordWrap=False)
        self.setTabKeyNavigation(False)
        self.setAccessibleName("The first rows of the file")
        self._cells, self._heads = _Cells(self), dict[int, Head]()
        self._blank = ""
        self.setModel(self._cells)
        self.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        top, side, letters = self.horizontalHeader(), self.verticalHeader(), self.fontMetrics()
        sample = Head(self)
        sample.ensurePolished()
        top.setFixedHeight(sample.sizeHint().height())
        sample.setParent(None)
        top.setDefaultSectionSize(max(map(letters.horizontalAdvance, ROLES.values())) + 44)
        top.setMinimumSectionSize(top.defaultSectionSize() * 2 // 3)
        top.setSectionsClickable(False)
        side.setMinimumSectionSize(letters.height())
        side.setDefaultSectionSize(letters.height() + 5)
        side.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumHeight(top.height() + 4 * side.defaultSectionSize())
        top.sectionResized.connect(self._place_heads)
        side.sectionClicked.connect(lambda row: self.menu_at(row, None).popup(QCursor.pos()))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)

    @property
    def headings(self) -> Sequence[Heading]:
        return self._cells.headings

    def show_table(self, table: Preview | None, headings: Sequence[Heading]) -> None:
        cells, before = self._cells, self._cells.table
        is_same = bool(table and before and table.label == before.label)
        is_new = (len(table.rows) if table else 0) != cells.rowCount()
        is_new |= len(headings) != cells.columnCount()
        renamed = [one.name for one in headings] != [one.name for one in cells.headings]
        if is_new:
            cells.beginResetModel()
        cells.table, cells.headings = table, headings
        if is_new:
            cells.endResetModel()
        if is_new or renamed:
            self._fit_names()
        self._span_titles()
        for place, head in self._heads.items():
            if place < len(headings):
                head.show_heading(headings[place])
        cells.headerDataChanged.emit(Qt.Orientation.Vertical, 0, max(cells.rowCount() - 1, 0))
        self.viewport().update()
        self.updateGeometries()
        if table and not is_same:
            self.horizontalScrollBar().setValue(0)
            self.verticalScrollBar().setValue((table.header_row or table.first_row) - 2)
        self._place_heads()

    def _fit_names(self) -> None:
        """Long names often differ only in their ends."""
        top, bold = self.horizontalHeader(), QFontMetrics(_bold())
        least = top.defaultSectionSize()
        top.blockSignals(True)
        for place, heading in enumerate(self.headings):
            wanted = bold.horizontalAdvance(heading.name) + 18
            top.resizeSection(place, min(max(wanted, least), 2 * least))
        top.blockSignals(False)

    def _span_titles(self) -> None:
        """A line above the records that is all one cell is shown across the whole grid."""
        self.clearSpans()
        cells = self._cells
        for row, texts in enumerate(cells.table.rows if cells.table else ()):
            if not cells.is_record(row) and not any(texts[1:]) and cells.columnCount() > 1:
                self.setSpan(row, 0, 1, cells.columnCount())

    def head(self, place: int) -> Head:
        if place not in self._heads:
            head = self._heads[place] = Head(self.horizontalHeader().viewport())
            head.setCursor(Qt.CursorShape.ArrowCursor)
            head.show_heading(self.headings[place])
            head.role_chosen.connect(self.role_chosen)
            head.unit_chosen.connect(self.unit_chosen)
            head.depth_given.connect(self.depth_given)
            self._chain_heads()
        return self._heads[place]

    def _chain_heads(self) -> None:
        """The Tab key goes through the heads from left to right, straight after the grid."""
        last: QWidget = self
        for _, head in sorted(self._heads.items()):
            for control in (head.role, head.unit, head.metres):
                QWidget.setTabOrder(last, control)
                last = control

    def focusNextPrevChild(self, forward: bool) -> bool:
        moved, focus = super().focusNextPrevChild(forward), self.window().focusWidget()
        for place, head in list(self._heads.items()):
            if focus and head.isAncestorOf(focus):
                self.reveal(place)
        return moved

    def reveal(self, place: int) -> None:
        """Scroll no further than it takes to see the whole of a column."""
        top, bar = self.horizontalHeader(), self.horizontalScrollBar()
        left = top.sectionPosition(place)
        right = left + top.sectionSize(place) - self.viewport().width()
        bar.setValue(min(left, max(bar.value(), right)))

    def _place_heads(self) -> None:
        top, count = self.horizontalHeader(), len(self.headings)
        last = top.logicalIndexAt(self.viewport().width())
        end = count if last < 0 else min(last + 2, count)  # one more, for the Tab key to reach
        for place in range(max(top.logicalIndexAt(0) - 1, 0), end):
            self.head(place)
        for place, head in self._heads.items():
            head.setVisible(place < count)
            left, width = top.sectionViewportPosition(place), top.sectionSize(place)
            head.setGeometry(left + 2, 0, width - 4, top.height())  # the edge can be dragged

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx:
            self._place_heads()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._cells.rowCount():
            painter = QPainter(self.viewport())
            painter.setPen(colours().muted)
            painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self._blank)
            painter.end()

    def say(self, text: str) -> None:
        """While there are no rows to show."""
        self._blank = text
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_heads()

    def menu_at(self, row: int, place: int | None) -> QMenu:
        menu = QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.addAction(f"Row {row + 1} is the header", lambda: self.header_chosen.emit(row + 1))
        menu.addAction("There is no header", lambda: self.header_chosen.emit(0))
        table = self._cells.table
        if place is not None and table and table.columns and self._cells.is_record(row):
            heading, value = self.headings[place], self._cells.text(row, place)
            if not heading.rows_with and heading.role != TIME:
                words = f"Import only the rows where {quoted(heading.name)} is {quoted(value)}"
                menu.addAction(
                    literal(words), lambda: self.rows_chosen.emit(heading.name, (value,))
                )
        marked = sorted({index.column() for index in self.selectedIndexes()})
        for role in ("wtr", TIME, UNUSED) if place in marked and len(marked) > 1 else ():
            able = [self.headings[i] for i in marked if role in self.headings[i].roles]
            if able:
                words = f"{counted(len(able), 'marked column')}: {ROLES[role]}"
                menu.addAction(words, partial(self._give_all, able, role))
        return menu

    def _give_all(self, headings: Sequence[Heading], role: str) -> None:
        for heading in headings:
            self.role_chosen.emit(heading, role)

    def _show_menu(self, point: QPoint) -> None:
        if (index := self.indexAt(point)).isValid():
            self.menu_at(index.row(), index.column()).popup(self.viewport().mapToGlobal(point))
