"""The body of a page: a figure, a table or a few words, above the notices."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from matplotlib.figure import Figure
from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need, Notice
from lhfa_core.figures.look import DARK, LIGHT, Look
from lhfa_gui.context import Context
from lhfa_gui.theme import is_dark
from lhfa_gui.widgets.basic import STRETCH, column, label, row, styled
from lhfa_gui.widgets.figure_form import Printable
from lhfa_gui.widgets.notices import NoticesPane, RemedyRow
from lhfa_gui.widgets.plot import Plot
from lhfa_gui.widgets.table import Table, columns_of

_LOW_SCREEN = 620  # pixels


@dataclass(frozen=True)
class Drawing:
    draw: Callable[[Look], Figure]
    name: str  # for its file
    readout: Callable[[float, str], str] | None = None  # of a clock reading in a panel
    least_height: float = 2  # inches
    selects: bool = False  # a drag across it marks a span
    edges: Sequence[float] = ()  # clock readings [s] that a drag can move
    printable: Printable | None = None  # if there is more to choose for print than its size


def on_low_screen(widget: QWidget) -> bool:
    """As scaling makes a laptop's."""
    return widget.screen().availableGeometry().height() < _LOW_SCREEN


def _look_in(widget: QWidget) -> Look:
    """On a low screen, a figure's type is scaled up less than the window's."""
    look, ratio = DARK if is_dark() else LIGHT, widget.devicePixelRatioF()
    return replace(look, dpi=look.dpi / min(ratio, 4 / 3)) if on_low_screen(widget) else look


class _Words(QWidget):
    """Why there is nothing to show, with the buttons that would change that."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._label, self.remedies = label(wrap=True), RemedyRow(context)
        self._label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        centred = row(STRETCH, self.remedies, STRETCH)
        self.setLayout(layout := column(STRETCH, self._label, centred, STRETCH))
        layout.setContentsMargins(30, 0, 30, 0)
        layout.setSpacing(14)

    def text(self) -> str:
        return self._label.text()

    def say(self, text: str, needs: Sequence[Need] = ()) -> None:
        self._label.setText(text)
        self.remedies.offer(needs)
        if self.remedies.buttons:
            styled(self.remedies.buttons[0], "primary")


class Viewer(QWidget):
    dragged = Signal(str, float, float)  # these two as in Plot
    edge_moved = Signal(float, float)
    framed = Signal()  # the figure has been drawn, perhaps for another span

    def __init__(self, context: Context, beside: QWidget | None = None) -> None:
        super().__init__()
        self._context, self._dark = context, is_dark()
        self._then: Callable[[], object] | None = None
        self._making = False  # another view is on its way
        self.drawing: Drawing | None = None
        self.plot: Plot | None = None
        self.words, self.table, self.notices = _Words(context), Table(), NoticesPane(context)
        self.body = QStackedWidget()
        self.body.addWidget(self.words)
        self.body.addWidget(self.table)
        sides = QSplitter(childrenCollapsible=False, handleWidth=6)
        sides.addWidget(self.body)
        self.body.currentChanged.connect(self._frame_body)
        self._frame_body()
        if beside:
            sides.addWidget(beside)
            sides.setSizes([680, 620])
        self.setLayout(layout := column(sides, self.notices, grow=sides))
        layout.setContentsMargins(0, 0, 0, 0)
        self.notices.hide()

    def _frame_body(self) -> None:
        """A table has a frame of its own."""
        margin = 0 if self.body.currentWidget() is self.table else 3
        styled(self.body, "card" if margin else "").setContentsMargins(*[margin] * 4)

    def _discard_plot(self) -> None:
        self._context.jobs.drop(self)
        self._making = False
        if self.plot:
            self.plot.canvas.discard()
            self.body.removeWidget(self.plot)
            self.plot.deleteLater()
        self.plot = self.drawing = None

    def once_shown(self, action: Callable[[], object]) -> None:
        """Act when the view that was last asked for is on screen."""
        self._then = action
        if self.plot and not self._making:
            self.plot.canvas.draw_idle()
        else:
            self._shown()

    def _shown(self) -> None:
        if self._then and not self._making:
            QTimer.singleShot(0, self, self._then)
            self._then = None

    def show_notices(self, notices: Sequence[Notice]) -> None:
        self.notices.show_notices(notices)

    def show_words(self, text: str, needs: Sequence[Need] = ()) -> None:
        self._discard_plot()
        self.table.show_columns({})
        self.words.say(text, needs)
        self.body.setCurrentWidget(self.words)
        self._shown()

    def _cannot(self, error: Exception) -> None:
        if isinstance(error, LhfaError):
            self.show_words(str(error), error.needs)
        else:
            self.show_words("This view could not be made.")
            self._context.failed(error)

    def show_table(self, make: Callable[[], Mapping[str, Any]], pinned: bool = False) -> None:
        def ready(columns: Mapping[str, Any]) -> None:
            self._discard_plot()
            self.table.show_columns(columns, pinned)
            self.body.setCurrentWidget(self.table)
            self._shown()

        self._making = True
        self._context.jobs.quietly(self, make, ready, self._cannot)

    def show_rows(self, rows: Sequence[Sequence[str]]) -> None:
        self.show_table(lambda: columns_of(rows))

    def _place(self, drawing: Drawing, figure: Figure) -> None:
        self._discard_plot()
        self.drawing = drawing
        self.plot = Plot(
            self._context,
            figure,
            drawing.readout,
            drawing.least_height,
            drawing.selects,
            drawing.edges,
        )
        self.plot.canvas.framed.connect(self._shown)
        self.plot.canvas.framed.connect(self.framed)
        # Queued, so that a dialog does not open in the middle of the mouse event.
        self.plot.dragged.connect(self.dragged, Qt.ConnectionType.QueuedConnection)
        self.plot.edge_moved.connect(self.edge_moved, Qt.ConnectionType.QueuedConnection)
        self.body.setCurrentIndex(self.body.addWidget(self.plot))
        self.setTabOrder(self.table, self.plot.canvas)  # else it would follow the notices
        if self._then and (not self.isVisible() or self.window().isMinimized()):
            self.plot.canvas.draw_idle()  # nothing else would ask for it

    def show_figure(self, drawing: Drawing, keep_x: bool = False) -> None:
        """With `keep_x`, a zoom that the user has made stays."""
        look, span = _look_in(self), self.plot.zoomed_span if keep_x and self.plot else None

        def ready(figure: Figure) -> None:
            self._place(drawing, figure)
            left, right = figure.axes[0].get_xlim()
            if span and self.plot and span[0] < right and left < span[1]:
                self.plot.show_span(span)

        self._making = True
        self._context.jobs.quietly(self, lambda: drawing.draw(look), ready, self._cannot)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._dark != is_dark():
            self._dark = is_dark()
            if self.drawing:
                self.show_figure(self.drawing, keep_x=True)
