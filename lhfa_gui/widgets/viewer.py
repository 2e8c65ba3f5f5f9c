"""The body of a page: a figure, a table or a few words, above the notices."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import QSplitter, QStackedWidget

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Notice
from lhfa_core.exports.formats import FIGURE_TYPES
from lhfa_core.exports.saving import stage_figure
from lhfa_core.figures.look import DARK, LIGHT, Look
from lhfa_core.files.atomic import staging
from lhfa_gui.context import Context
from lhfa_gui.theme import is_dark
from lhfa_gui.widgets.basic import label
from lhfa_gui.widgets.notices import NoticesPane
from lhfa_gui.widgets.plot import Plot
from lhfa_gui.widgets.table import Table


@dataclass(frozen=True)
class Drawing:
    draw: Callable[[Look], Figure]
    name: str  # for its file
    readout: Callable[[float], str] | None = None
    least_height: float = 2  # inches


def current_look() -> Look:
    return DARK if is_dark() else LIGHT


class Viewer(QSplitter):
    def __init__(self, context: Context, notices_height: int = 76) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._context, self._dark = context, is_dark()
        self._notices: Sequence[Notice] = ()
        self._then: Callable[[], object] | None = None
        self.drawing: Drawing | None = None
        self.plot: Plot | None = None
        self.words, self.table, self.notices = label(wrap=True), Table(), NoticesPane()
        self.words.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.words.setMargin(40)
        self.body = QStackedWidget()
        self.body.addWidget(self.words)
        self.body.addWidget(self.table)
        self.addWidget(self.body)
        self.addWidget(self.notices)
        self.setStretchFactor(0, 1)
        self._notices_height = notices_height
        self.notices.hide()

    def _discard_plot(self) -> None:
        self._context.jobs.drop(self)
        self._shown()
        if self.plot:
            self.plot.canvas.discard()
            self.body.removeWidget(self.plot)
            self.plot.deleteLater()
        self.plot = self.drawing = None

    def once_shown(self, action: Callable[[], object]) -> None:
        """Act when the figure is on screen, or when another view has taken its place."""
        self._then = action
        if self.plot:
            self.plot.canvas.draw_idle()  # a minimised window would not ask for it

    def _shown(self) -> None:
        action, self._then = self._then, None
        if action:
            QTimer.singleShot(0, self, action)

    def show_notices(self, notices: Sequence[Notice]) -> None:
        self._notices = notices
        self.notices.show_notices(notices)
        lines = sum(1 + len(notice) // 150 for notice in notices)
        height = min(self._notices_height, 14 + lines * self.fontMetrics().lineSpacing())
        self.setSizes([400, height])

    def show_words(self, text: str) -> None:
        self._discard_plot()
        self.table.show_columns({})
        self.words.setText(text)
        self.body.setCurrentWidget(self.words)

    def _cannot(self, error: Exception) -> None:
        self.show_words(
            str(error) if isinstance(error, LhfaError) else "This view could not be made."
        )
        if not isinstance(error, LhfaError):
            self._context.failed(error)

    def show_table(self, make: Callable[[], Mapping[str, Any]]) -> None:
        def ready(columns: Mapping[str, Any]) -> None:
            self._discard_plot()
            self.table.show_columns(columns)
            self.body.setCurrentWidget(self.table)

        self._context.jobs.quietly(self, make, ready, self._cannot)

    def place(self, drawing: Drawing, figure: Figure) -> None:
        self._discard_plot()
        self.drawing, self.plot = (
            drawing,
            Plot(self._context, figure, drawing.readout, drawing.least_height),
        )
        self.plot.canvas.framed.connect(self._shown)
        self.body.setCurrentIndex(self.body.addWidget(self.plot))
        self.setTabOrder(self.table, self.plot.canvas)  # else it would follow the notices

    def show_figure(self, drawing: Drawing, keep_x: bool = False) -> None:
        look, span = current_look(), self.plot.limits[0][0] if keep_x and self.plot else None

        def ready(figure: Figure) -> None:
            self.place(drawing, figure)
            if span and self.plot:
                self.plot.toolbar.push_current()
                figure.axes[0].set_xlim(span)

        self._context.jobs.quietly(self, lambda: drawing.draw(look), ready, self._cannot)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._dark != is_dark():
            self._dark = is_dark()
            self.show_notices(self._notices)
            if self.drawing:
                self.show_figure(self.drawing, keep_x=True)

    def save_figure(self, target: Path | None = None) -> None:
        """On white paper, zoomed as on screen."""
        drawing, context = self.drawing, self._context
        if not drawing or not self.plot:
            return
        limits, kinds = self.plot.limits, {f".{kind}": kind.upper() for kind in FIGURE_TYPES}
        path = target or context.memory.choose_target(self, "Save the figure", drawing.name, kinds)
        if path is None:
            return

        def write() -> None:
            figure = drawing.draw(LIGHT)
            for axes, (x, y) in zip(figure.axes, limits, strict=True):
                axes.set(xlim=x, ylim=y)
            with staging() as files:
                stage_figure(files, figure, path, dpi=300)

        context.jobs.start(
            "Saving the figure", write, lambda _: context.say(f"Saved {path}"), writes=True
        )
