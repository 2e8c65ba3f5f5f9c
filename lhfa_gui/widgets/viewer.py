"""The body of a page: a figure, a table or a few words, above the notices."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.figure import Figure
from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Notice
from lhfa_core.figures.look import DARK, LIGHT, Look
from lhfa_core.figures.thinning import fit_to_view
from lhfa_gui.context import Context
from lhfa_gui.theme import is_dark
from lhfa_gui.widgets.basic import holding, label, row
from lhfa_gui.widgets.figure_form import Printable
from lhfa_gui.widgets.notices import NoticesPane
from lhfa_gui.widgets.plot import Plot
from lhfa_gui.widgets.table import Table


@dataclass(frozen=True)
class Drawing:
    draw: Callable[[Look], Figure]
    name: str  # for its file
    readout: Callable[[float], str] | None = None
    least_height: float = 2  # inches
    selects: bool = False  # a drag across it marks a span
    printable: Printable | None = None  # if there is more to choose for print than its size


def current_look() -> Look:
    return DARK if is_dark() else LIGHT


class Viewer(QSplitter):
    dragged = Signal(float, float)

    def __init__(
        self, context: Context, notices_height: int = 110, beside: QWidget | None = None
    ) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._context, self._dark = context, is_dark()
        self._notices: Sequence[Notice] = ()
        self._then: Callable[[], object] | None = None
        self._making = False  # another view is on its way
        self.drawing: Drawing | None = None
        self.plot: Plot | None = None
        self.words, self.table, self.notices = label(wrap=True), Table(), NoticesPane(context)
        self.words.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.words.setMargin(40)
        self.body = QStackedWidget()
        self.body.addWidget(self.words)
        self.body.addWidget(self.table)
        self.addWidget(holding(row(self.body, beside, grow=self.body)) if beside else self.body)
        self.addWidget(self.notices)
        self.setStretchFactor(0, 1)
        self._notices_height = notices_height
        self.notices.hide()
        self.notices.folded.connect(self._fit_notices)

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
        self._notices = notices
        self.notices.show_notices(notices)

    def _fit_notices(self) -> None:
        most = 2 * self._notices_height if self.notices.fold.isChecked() else self._notices_height
        height = min(most, self.notices.wanted_height(self.width()))
        self.setSizes([max(self.height() - height, 200), height])

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        QTimer.singleShot(0, self, self._fit_notices)  # its width is known only now

    def show_words(self, text: str) -> None:
        self._discard_plot()
        self.table.show_columns({})
        self.words.setText(text)
        self.body.setCurrentWidget(self.words)
        self._shown()

    def _cannot(self, error: Exception) -> None:
        self.show_words(
            str(error) if isinstance(error, LhfaError) else "This view could not be made."
        )
        if not isinstance(error, LhfaError):
            self._context.failed(error)

    def show_table(self, make: Callable[[], Mapping[str, Any]], pinned: bool = False) -> None:
        def ready(columns: Mapping[str, Any]) -> None:
            self._discard_plot()
            self.table.show_columns(columns, pinned)
            self.body.setCurrentWidget(self.table)
            self._shown()

        self._making = True
        self._context.jobs.quietly(self, make, ready, self._cannot)

    def place(self, drawing: Drawing, figure: Figure) -> None:
        self._discard_plot()
        self.drawing, self.plot = (
            drawing,
            Plot(self._context, figure, drawing.readout, drawing.least_height, drawing.selects),
        )
        self.plot.canvas.framed.connect(self._shown)
        # Queued, so that a dialog does not open in the middle of the mouse event.
        self.plot.dragged.connect(self.dragged, Qt.ConnectionType.QueuedConnection)
        self.body.setCurrentIndex(self.body.addWidget(self.plot))
        self.setTabOrder(self.table, self.plot.canvas)  # else it would follow the notices
        if self._then and (not self.isVisible() or self.window().isMinimized()):
            self.plot.canvas.draw_idle()  # nothing else would ask for it

    def show_figure(self, drawing: Drawing, keep_x: bool = False) -> None:
        """With `keep_x`, a zoom that the user has made stays."""
        look, span = current_look(), self.plot.zoomed_span if keep_x and self.plot else None

        def ready(figure: Figure) -> None:
            self.place(drawing, figure)
            left, right = figure.axes[0].get_xlim()
            if span and self.plot and span[0] < right and left < span[1]:
                self.plot.toolbar.push_current()
                figure.axes[0].set_xlim(span)
                for axes in figure.axes:
                    fit_to_view(axes)

        self._making = True
        self._context.jobs.quietly(self, lambda: drawing.draw(look), ready, self._cannot)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._dark != is_dark():
            self._dark = is_dark()
            self.show_notices(self._notices)
            if self.drawing:
                self.show_figure(self.drawing, keep_x=True)
