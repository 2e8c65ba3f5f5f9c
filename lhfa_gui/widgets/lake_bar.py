"""The strip above the pages: which lake is open, and which inputs it has."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QSizePolicy, QToolButton, QWidget

from lhfa_core.lake.finding import Lake, borrowed_inputs, without_stations
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.tables.fingerprints import state_of
from lhfa_gui.context import Context
from lhfa_gui.model.output_choice import station_in
from lhfa_gui.theme import colours, icon
from lhfa_gui.widgets.basic import OneLine, named, row, styled, tip

_ALWAYS_LISTED = ("wtr", "wnd", "airT", "rh", "sw", "lw")


class InputMark(QWidget):
    """An input's name, with a tick or a dash. They are drawn, since a font may lack them."""

    def __init__(self, ext: str) -> None:
        super().__init__()
        self._ext, self.found = ext, False
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)

    def mark(self, found: bool, station: str | None = None) -> None:
        """With a `station`, only that has the input."""
        self.found = found
        where = f"from {station}" if station else "found" if found else "no file"
        words = f"{INPUTS[self._ext].name}: {where}"
        self.setToolTip(tip(words))
        self.setAccessibleName(words)
        self.update()

    def sizeHint(self) -> QSize:
        height = self.fontMetrics().height()
        return QSize(self.fontMetrics().horizontalAdvance(self._ext) + height + 2, height)

    def paintEvent(self, event: QPaintEvent) -> None:
        shades = colours()
        side, painter = self.height(), QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(shades.text if self.found else shades.disabled))
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, self._ext)
        painter.setPen(QPen(QColor(shades.success if self.found else shades.disabled), side / 9))
        tick, dash = ((0.15, 0.55), (0.35, 0.75), (0.75, 0.3)), ((0.2, 0.55), (0.65, 0.55))
        left = self.width() - side
        painter.drawPolyline(
            [QPointF(left + x * side, y * side) for x, y in (tick if self.found else dash)]
        )
        painter.end()


def _span_text(lake: Lake) -> str:
    from lhfa_gui.caption import span_text

    return span_text(lake)


class LakeBar(QWidget):
    def __init__(self, context: Context, open_menu: QMenu, undo: QAction, redo: QAction) -> None:
        super().__init__()
        self._context, self.open_index = context, -1
        self.listed: list[Lake] = []
        self._spanned: object = None  # the files that the dates are of
        self.lakes = QComboBox(placeholderText="none open", minimumContentsLength=12)
        self.lakes.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.lakes.setMaximumWidth(240)
        self.open, self.history = QPushButton("&Open…"), styled(QPushButton("Histor&y…"), "quiet")
        self.history.setIcon(icon("history"))
        self.undo, self.redo = QToolButton(autoRaise=True), QToolButton(autoRaise=True)
        self.undo.setDefaultAction(undo)
        self.redo.setDefaultAction(redo)
        self.open.setMenu(open_menu)
        self.history.setToolTip("Earlier results, and every file that was replaced")
        self.marks = {ext: InputMark(ext) for ext in INPUTS}
        self.span = styled(OneLine(), "caption")
        self.span.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        parts = (named("Lake:", self.lakes), self.lakes, self.open, *self.marks.values())
        tools = (self.undo, self.redo, self.history)
        self.setLayout(layout := row(*parts, self.span, *tools, grow=self.span))
        layout.setContentsMargins(0, 0, 0, 0)
        context.files_changed.connect(self._files_changed)
        context.jobs.changed.connect(lambda: self.setEnabled(not context.jobs.busy))
        self._files_changed()

    def list_lakes(self, lakes: Sequence[Lake], opened: Lake | None) -> None:
        """`opened` is the one of them that is open. Its station is not offered as a lake."""
        lake, station = self._context.lake, station_in(self._context.draft.texts)
        offered = without_stations(list(lakes), [station])
        self.listed = [one for one in lakes if one is opened or one in offered] if lake else []
        self.open_index = self.listed.index(opened) if opened in self.listed else -1
        self.lakes.clear()
        self.lakes.addItems([one.name for one in self.listed])
        self.lakes.setCurrentIndex(self.open_index)
        self.lakes.setToolTip(tip(str(lake.home)) if lake else "")

    def _files_changed(self) -> None:
        lake = self._context.lake
        present, station = lake.inputs if lake else [], station_in(self._context.draft.texts)
        borrowed = borrowed_inputs(lake, station) if lake else []
        for tool in (self.undo, self.redo, self.history):
            tool.setVisible(lake is not None)
        for ext, mark in self.marks.items():
            mark.mark(ext in present or ext in borrowed, station if ext in borrowed else None)
            mark.setVisible(mark.found or (lake is not None and ext in _ALWAYS_LISTED))
        sources = [source for ext in present for source in lake.candidates[ext]] if lake else []
        files = {source: state_of(source.path) for source in sources}
        if files != self._spanned:
            self._spanned = files
            self.span.clear()
            self._context.jobs.drop(self)
            if lake and files:
                self._context.jobs.quietly(self, partial(_span_text, lake), self.span.setText)
