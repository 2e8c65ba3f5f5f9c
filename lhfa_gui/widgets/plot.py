"""A figure on screen, with zoom, pan and a readout."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from matplotlib.backend_bases import MouseButton
from matplotlib.backends.backend_qt import NavigationToolbar2QT
from matplotlib.figure import Figure
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QToolButton, QWidget

from lhfa_core.base.times import DAY
from lhfa_core.figures.printing import Limits, limits_of
from lhfa_core.figures.time_ticks import TimeLocator
from lhfa_core.results.period import days_between
from lhfa_core.settings.kinds import Period
from lhfa_gui.context import Context
from lhfa_gui.widgets.basic import OneLine, column, row, scrolling, styled
from lhfa_gui.widgets.canvas import Canvas

_ZOOM = 1.4  # for one notch of the wheel
_LEAST_DRAG = 5  # pixels; less is a click
_HINT = "Scroll to zoom; or click the plot and use + − ← → and Home."
_TOOLS = (
    ("Pan", "Drag to move the plot", "pan"),
    ("Zoom", "Drag a box to zoom in on it", "zoom"),
    ("Back", "To the view before", "back"),
    ("Reset", "To the view that it opened on", "home"),
)
_DRAG_HINT = "Drag across a panel to mark a period. "


class _Toolbar(NavigationToolbar2QT):
    """matplotlib's own is too high and ignores the theme, so only its actions are shown."""

    def __init__(self, canvas: Canvas, parent: QWidget) -> None:
        self.toolitems = [(name, hint, "home", act) for name, hint, act in _TOOLS]
        super().__init__(canvas, parent, coordinates=False)
        self._when_free = canvas.when_free
        self.hide()

    def buttons(self) -> Iterator[QToolButton]:
        for action in self.actions():
            tool = QToolButton(
                autoRaise=True, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextOnly
            )
            tool.setDefaultAction(action)
            tool.setFixedHeight(self.fontMetrics().height() + 4)
            yield tool

    def home(self, *_: object) -> None:
        self._when_free(super().home)

    def back(self, *_: object) -> None:
        self._when_free(super().back)


class Plot(QWidget):
    dragged = Signal(str, float, float)  # across a panel: its name, and two clock readings [s]
    edge_moved = Signal(float, float)  # one of `edges`, and where to

    def __init__(
        self,
        context: Context,
        figure: Figure,
        readout: Callable[[float, str], str] | None,
        least_height: float,
        selects: bool = False,
        edges: Sequence[float] = (),
    ) -> None:
        """`readout` describes a clock reading [s] in a named panel; `least_height` is in inches.

        If it `selects`, a drag across it marks a span, or moves one of the `edges` [s].
        """
        super().__init__()
        self.figure, self._describe, self._edges = figure, readout, edges
        self._hint = _DRAG_HINT + _HINT if selects else _HINT
        self.canvas = Canvas(figure, context)
        self.canvas.setMinimumHeight(int(self.canvas.inch * least_height))
        self.canvas.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.toolbar = _Toolbar(self.canvas, self)
        self.readout = styled(OneLine(), "caption")
        self.readout.setText(self._hint)
        self.readout.setContentsMargins(4, 0, 0, 0)
        self._area = scroll = scrolling(self.canvas)
        scroll.verticalScrollBar().valueChanged.connect(lambda: self.canvas.update())
        layout = column(
            scroll, row(self.readout, *self.toolbar.buttons(), grow=self.readout), grow=scroll
        )
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        self.setLayout(layout)
        self._moved = self._unrecorded = False
        self.canvas.framed.connect(self._record_view)
        self.canvas.mpl_connect("motion_notify_event", self._hover)
        self.canvas.mpl_connect("scroll_event", self._scroll)
        self.canvas.mpl_connect("key_press_event", self._key)
        self._opening_limits = self.limits
        self._press: Any = None  # the event that began a drag
        if selects:
            self.canvas.mpl_connect("button_press_event", self._begin_drag)
            self.canvas.mpl_connect("motion_notify_event", self._drag)
            self.canvas.mpl_connect("button_release_event", self._end_drag)

    @property
    def zoomed_span(self) -> tuple[float, float] | None:
        """None while it shows the span that it opened on."""
        return None if self.limits[0][0] == self._opening_limits[0][0] else self.limits[0][0]

    @property
    def time_shown(self) -> tuple[int, int] | None:
        """Two clock readings [s]; None if no panel has a time axis."""
        for axes in self.figure.axes:
            if isinstance(axes.xaxis.get_major_locator(), TimeLocator):
                start, end = sorted(axes.get_xlim())
                return round(start * DAY), round(end * DAY)
        return None

    @property
    def days_shown(self) -> Period | None:
        return days_between(*span) if (span := self.time_shown) else None

    @property
    def zoom_limits(self) -> Limits | None:
        """None while it shows what it opened on."""
        return None if self.limits == self._opening_limits else limits_of(self.figure)

    def _edge_at(self, event: Any) -> float | None:
        if event.inaxes is None or not self._edges or self.toolbar.mode:
            return None
        edge = min(self._edges, key=lambda edge: abs(edge / DAY - event.xdata))
        pixels = abs(event.inaxes.transData.transform((edge / DAY, 0))[0] - event.x)
        return edge if pixels <= _LEAST_DRAG * self.canvas.devicePixelRatioF() else None

    def _begin_drag(self, event: Any) -> None:
        if event.inaxes and event.button == MouseButton.LEFT and not self.toolbar.mode:
            self._press = event

    def _drag(self, event: Any) -> None:
        if press := self._press:
            box, height = press.inaxes.bbox, self.figure.bbox.height
            width = min(max(event.x, box.x0), box.x1) - press.x
            if self._edge_at(press) is not None:  # an edge runs through every panel
                box = box.union([axes.bbox for axes in self.figure.axes])
            self.canvas.drawRectangle([press.x, height - box.y1, width, box.height])
        elif not self.toolbar.mode:
            shapes, on_edge = Qt.CursorShape, self._edge_at(event) is not None
            self.canvas.setCursor(shapes.SplitHCursor if on_edge else shapes.ArrowCursor)

    def _end_drag(self, event: Any) -> None:
        press, self._press = self._press, None
        if press is None:
            return
        self.canvas.drawRectangle(None)
        if abs(event.x - press.x) < _LEAST_DRAG * self.canvas.devicePixelRatioF():
            return
        axes = press.inaxes
        ends = axes.transData.inverted().transform([(press.x, 0), (event.x, 0)])[:, 0]
        start, end = DAY * ends.clip(*axes.get_xlim())
        if (edge := self._edge_at(press)) is None:
            self.dragged.emit(axes.get_label(), *sorted([start, end]))
        else:
            self.edge_moved.emit(edge, end)

    @property
    def limits(self) -> list[tuple[tuple[float, float], tuple[float, float]]]:
        return [(axes.get_xlim(), axes.get_ylim()) for axes in self.figure.axes]

    def _hover(self, event: Any) -> None:
        if event.inaxes is None:
            self.readout.setText(self._hint)
        elif self._describe:
            self.readout.setText(self._describe(event.xdata * DAY, event.inaxes.get_label()))
        else:
            self.readout.setText(event.inaxes.format_coord(event.xdata, event.ydata))

    def zoom(self, factor: float, centre: float = 0.5, shift: float = 0, axes: Any = None) -> None:
        """Scale the x axis about a point, and move it; both are shares of its width."""
        self.canvas.when_free(
            partial(self._zoom, axes or self.figure.axes[0], factor, centre, shift)
        )

    def _zoom(self, axes: Any, factor: float, centre: float, shift: float) -> None:
        if axes.get_xscale() != "linear":
            return
        left, right = axes.get_xlim()
        width = right - left
        left += width * (centre * (1 - factor) + shift)
        if 1e-4 < width * factor < 1e5 and abs(left) < 3e5:  # dates that matplotlib can label
            self._show_between(axes, left, left + width * factor)

    def _show_between(self, axes: Any, left: float, right: float) -> None:
        if not self._moved:
            self.toolbar.push_current()  # so that Home has somewhere to go
            self._moved = True
        axes.set_xlim(left, right)
        self.canvas.refit = self._unrecorded = True
        self.canvas.draw_idle()

    def _record_view(self) -> None:
        """For Back, once the y axes have followed."""
        if self._unrecorded and not self.canvas.refit:
            self._unrecorded = False
            self.canvas.when_free(self.toolbar.push_current)

    def show_span(self, span: tuple[float, float], panel: str = "") -> None:
        """Zoom to a span of the x axis, and scroll to a panel."""
        self.canvas.when_free(partial(self._show_between, self.figure.axes[0], *span))
        for axes in self.figure.axes:
            if panel and axes.get_label() == panel:
                box, height = axes.get_position(), self.canvas.height()
                middle = int(height * (1 - box.y0 - box.height / 2))
                self._area.ensureVisible(0, middle, 0, int(self.canvas.inch))

    def _scroll(self, event: Any) -> None:
        if event.inaxes:
            box = event.inaxes.bbox
            self.zoom(_ZOOM**-event.step, (event.x - box.x0) / box.width, axes=event.inaxes)

    def _key(self, event: Any) -> None:
        moves = {
            "+": (1 / _ZOOM, 0),
            "=": (1 / _ZOOM, 0),
            "-": (_ZOOM, 0),
            "left": (1, -0.2),
            "right": (1, 0.2),
        }
        if event.key in moves:
            self.zoom(moves[event.key][0], shift=moves[event.key][1])
        elif event.key == "home":
            self.toolbar.home()
