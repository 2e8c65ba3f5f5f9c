"""The list of the import's tables: the times and inputs found in each, and a logger's depth."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from lhfa_core.base.times import stamp_text
from lhfa_core.importing.preview import Preview
from lhfa_core.settings.inputs import INPUTS
from lhfa_gui.dialogs.importing.fields import DepthField
from lhfa_gui.dialogs.importing.request import Request
from lhfa_gui.dialogs.importing.study import Study, is_basin
from lhfa_gui.theme import colours, icon
from lhfa_gui.widgets.basic import tip

_TITLES = ("File", "First time", "Last time", "Gives", "Depth (m)")
_GIVES, _DEPTH = 3, 4
_MOST_IN_VIEW = 5


def _is_skipped(table: Preview, study: Study) -> bool:
    return any(table.label == sheet.source.label for sheet in study.files.skipped_sheets)


def _inputs(table: Preview) -> list[str]:
    return [ext for ext in INPUTS if any(column.ext == ext for column in table.columns)]


def _depths_are_asked(study: Study) -> bool:
    needs = [*(study.problem.needs if study.problem else ())]
    needs += (n for one in (study.plan.questions if study.plan else ()) for n in one.text.needs)
    return any(need.name == "depth" for need in needs)


def _gives(table: Preview, study: Study) -> tuple[str, str]:
    """An icon's name, and words."""
    if _is_skipped(table, study):
        return "info", "no table"
    if table.problem:
        return "warning", "not understood"
    if is_basin(table):
        return "success", "depths and areas"
    if study.plan and table.label not in (one.label for one in study.plan.selections):
        return "info", "not chosen"
    exts = _inputs(table)
    return ("success", ", ".join(exts)) if exts else ("info", "nothing yet" if study.plan else "")


class _Tinted(QStyledItemDelegate):
    """Marks the current row so lightly that its icon and its field can still be seen."""

    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        option.palette.setColor(QPalette.ColorRole.Highlight, colours().accent_tint)
        option.palette.setColor(QPalette.ColorRole.HighlightedText, colours().text)


class TableList(QTreeWidget):
    depth_given = Signal(str, object)  # a table's label, and m or None

    def __init__(self) -> None:
        super().__init__()
        self.setRootIsDecorated(False)
        self.setAccessibleName("Files")
        self.setHeaderLabels(_TITLES)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self._labels: Sequence[str] = []
        self.depths: list[DepthField] = []
        header = self.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setItemDelegate(_Tinted(self))
        self._list([])

    @property
    def current(self) -> int:
        return self.currentIndex().row()

    def choose(self, place: int) -> None:
        if item := self.topLevelItem(place):
            self.setCurrentItem(item)

    def _list(self, labels: Sequence[str]) -> None:
        self.clear()
        self._labels, self.depths = labels, [DepthField() for _ in labels]
        height = self.fontMetrics().height() + 9
        for label, field in zip(labels, self.depths, strict=True):
            item = QTreeWidgetItem(self, [label])
            item.setToolTip(0, tip(label))
            field.setAccessibleName(f"Depth of the logger {label}")
            field.setFixedWidth(self.fontMetrics().horizontalAdvance(_TITLES[_DEPTH]) + 12)
            field.given.connect(partial(self.depth_given.emit, label))
            self.setItemWidget(item, _DEPTH, field)
            item.setSizeHint(0, QSize(0, height))
        rows = min(max(len(labels), 1), _MOST_IN_VIEW + 0.5) * height
        self.setFixedHeight(int(self.header().sizeHint().height() + rows) + 2 * self.frameWidth())

    def show_study(self, study: Study, request: Request) -> None:
        """A table that is new to the list becomes the current one, unless another is at fault."""
        labels, before = [table.label for table in study.tables], self._labels
        self.blockSignals(True)
        if labels != before:
            self._list(labels)
            order = [
                (
                    _is_skipped(table, study),
                    not table.problem,
                    table.label in before,
                    not _inputs(table),
                )
                for table in study.tables
            ]
            self.choose(order.index(min(order)) if order else -1)
        self.blockSignals(False)
        loggers, asked = 0, _depths_are_asked(study)
        for place, table in enumerate(study.tables):
            item, field = self.topLevelItem(place), self.depths[place]
            assert item
            mark, gives = _gives(table, study)
            item.setIcon(0, icon(mark))
            texts = [*(map(stamp_text, table.span) if table.span else ("", "")), gives]
            for column, text in enumerate(texts, 1):
                item.setText(column, f"{text}  ")
            item.setToolTip(_GIVES, ", ".join(INPUTS[ext].name for ext in _inputs(table)))
            water = [one.depth for one in table.columns if one.ext == "wtr"]
            given = request.answers.depths.get(table.label)
            is_logger = given is not None or len(water) == 1
            is_logger |= bool(table.columns and (study.plan or asked) and not _inputs(table))
            found = water[0] if len(water) == 1 else None
            field.show_depth(given, found, is_logger and found is None and asked)
            field.setEnabled(is_logger)
            field.setPlaceholderText(field.placeholderText() if is_logger else "")
            loggers += is_logger
        self.setColumnHidden(_DEPTH, loggers < 2 and not request.answers.depths.keys() & labels)
