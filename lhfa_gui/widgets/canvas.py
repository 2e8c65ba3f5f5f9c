"""A matplotlib canvas that draws in a worker, so that no figure holds up the window.

matplotlib is not safe on two threads, so whatever could change the figure waits for the frame.
"""

from collections.abc import Callable
from functools import partial

from matplotlib.backend_bases import MouseEvent
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtCore import QEvent, QRectF, Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QRubberBand

from lhfa_core.figures.stack import foot_height
from lhfa_core.figures.thinning import fit_to_view
from lhfa_gui.context import Context

_T = QEvent.Type
_INPUT = {
    _T.MouseButtonPress,
    _T.MouseButtonRelease,
    _T.MouseButtonDblClick,
    _T.MouseMove,
    _T.Wheel,
    _T.KeyPress,
    _T.KeyRelease,
    _T.Enter,
}


class Canvas(FigureCanvasQTAgg):
    framed = Signal()  # a frame is on screen, or has failed
    _drawing = False  # Qt sends events before __init__ has ended

    def __init__(self, figure: Figure, context: Context) -> None:
        self.inch = figure.dpi  # in the window's pixels
        super().__init__(figure)
        self._foot = 0.0
        self.refit = False  # the next frame first scales each y axis to the span in view
        self._context, self._outdated, self._discarded = context, False, False
        self._waiting: list[Callable[[], object]] = []
        self._band = QRubberBand(QRubberBand.Shape.Rectangle, self)
        self.frame = QImage()

    def when_free(self, change: Callable[[], object]) -> None:
        if self._drawing:
            self._waiting.append(change)
        else:
            change()

    def event(self, event: QEvent) -> bool:
        if not self._drawing or event.type() not in _INPUT:
            return super().event(event)
        self.when_free(partial(super().event, event.clone()))
        return True

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.when_free(partial(super().resizeEvent, QResizeEvent(event.size(), event.oldSize())))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """In notches of a wheel: matplotlib would count a trackpad's pixels as notches."""
        if notches := event.angleDelta().y() / 120:
            x, y = self.mouseEventCoords(event)
            scroll = MouseEvent("scroll_event", self, x, y, step=notches)
            self.callbacks.process(scroll.name, scroll)

    def discard(self) -> None:
        """No frame is delivered or begun after this, so the widget can be deleted."""
        self._discarded = True
        self._context.jobs.drop(self)

    def draw(self) -> None:
        self._outdated = self._drawing
        if not self._drawing and not self._discarded:
            self._drawing = True
            render, self.refit = partial(self._render, self.refit), False
            self._context.jobs.quietly(self, render, self._show, self._failed)

    def _render(self, refit: bool) -> QImage:
        for axes in self.figure.axes if refit else ():
            fit_to_view(axes)
        width, height = (max(int(side), 1) for side in self.figure.bbox.size)
        renderer = RendererAgg(width, height, self.figure.dpi)
        self.figure.draw(renderer)
        return QImage(renderer.buffer_rgba(), width, height, QImage.Format.Format_RGBA8888).copy()

    def _failed(self, error: Exception) -> None:
        self._context.failed(error)
        self._show(self.frame)

    def _show(self, frame: QImage) -> None:
        self.frame, self._drawing, self._foot = frame, False, foot_height(self.figure)
        self.repaint()
        while self._waiting and not self._drawing:
            self._waiting.pop(0)()
        if self._outdated:
            self.draw_idle()
        self.framed.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.fillRect(self.rect(), self.palette().base())
        painter.drawImage(self.rect(), self.frame)
        # Where the panels scroll, their time axis and legend stay in view.
        seen, rows = self.visibleRegion().boundingRect(), self._foot * self.frame.height()
        if rows and seen.bottom() < self.rect().bottom():
            height = self._foot * self.height()
            painter.drawImage(
                QRectF(0, seen.bottom() + 1 - height, self.width(), height),
                self.frame,
                QRectF(0, self.frame.height() - rows, self.frame.width(), rows),
            )
        painter.end()

    def drawRectangle(self, rect: list[float] | None) -> None:
        """The zoom tool's box, given in device pixels."""
        if rect is not None:
            box = QRectF(*(side / self.devicePixelRatioF() for side in rect))
            self._band.setGeometry(box.normalized().toRect())
        self._band.setVisible(rect is not None)
