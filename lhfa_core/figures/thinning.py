"""Drawing millions of rows: the extremes under each pixel, refined as the view narrows."""

from collections.abc import Callable
from typing import NamedTuple
from weakref import WeakKeyDictionary, WeakSet

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from lhfa_core.base.arrays import Array
from lhfa_core.figures.look import day_numbers
from lhfa_core.records.spans import Spans


class Track:
    """The rows that have a value, and where they are interrupted."""

    def __init__(self, time: Array, durations: Array, *values: Array) -> None:
        known = ~np.isnan(values[0])
        if not known.all():
            time, durations, values = time[known], durations[known], tuple(v[known] for v in values)
        self.x, self.low, self.high = day_numbers(time), values[0], values[-1]
        self._resumes = np.flatnonzero(time[1:] > time[:-1] + durations[:-1]) + 1
        self._gap_widths = self.x[self._resumes] - self.x[self._resumes - 1]

    def bins(self, left: float, right: float, pixels: int) -> tuple[Array, Array, Array, Array]:
        """For each pixel or row in view: x, its two extremes, and whether a gap precedes it."""
        first = max(int(np.searchsorted(self.x, left)) - 1, 0)
        stop = min(int(np.searchsorted(self.x, right, "right")) + 1, self.x.size)
        gaps = slice(*np.searchsorted(self._resumes, [first + 1, stop]))
        resumes, starts = self._resumes[gaps], np.arange(first, stop)
        if starts.size <= 2 * pixels:
            return (
                self.x[first:stop],
                self.low[first:stop],
                self.high[first:stop],
                np.isin(starts, resumes),
            )
        resumes = resumes[self._gap_widths[gaps] > (right - left) / pixels]
        edges = np.searchsorted(self.x, np.linspace(left, right, pixels + 1))
        starts = np.unique(np.concatenate([[first], edges[edges < stop], resumes]))
        low = np.minimum.reduceat(self.low[:stop], starts)
        return (
            self.x[starts],
            low,
            np.maximum.reduceat(self.high[:stop], starts),
            np.isin(starts, resumes),
        )

    def line(self, left: float, right: float, pixels: int) -> tuple[Array, Array, Array]:
        """x and y with NaN at the gaps, and the places of points that stand alone."""
        x, low, high, broken = self.bins(left, right, pixels)
        if not x.size:
            return x, low, np.array([], int)
        alone = np.append(True, broken[1:]) & np.append(broken[1:], True) & (low == high)
        # Each x has up to three points: a NaN if a gap precedes it, one extreme, and the other.
        used = np.column_stack([broken, np.ones(x.size, bool), low < high]).ravel()
        # Up through one pixel and down through the next: long strokes are what is slow to draw.
        rising = np.arange(x.size) % 2 == 0
        first, second = np.where(rising, low, high), np.where(rising, high, low)
        y = np.column_stack([np.full(x.size, np.nan), first, second]).ravel()
        marked = np.outer(alone, [False, True, False]).ravel()
        return np.repeat(x, 3)[used], y[used], np.flatnonzero(marked[used])


_TRACKS: WeakKeyDictionary[Axes, list[Track]] = WeakKeyDictionary()
_DETAILED: WeakSet[Figure] = WeakSet()
_PRINTERS_DPI = 600


def keep_detail(figure: Figure) -> None:
    """Thin this figure for a printer. A PDF or SVG would otherwise count 72 pixels to the inch."""
    _DETAILED.add(figure)


def view_of(axes: Axes) -> tuple[float, float, int]:
    """The x limits, and the pixels between them."""
    left, right = sorted(axes.get_xlim())
    scale = _PRINTERS_DPI / axes.figure.dpi if axes.figure in _DETAILED else 1
    return left, right, max(int(axes.bbox.width * scale), 50)


# From a view to x, y, and the places of the points that get a marker.
Points = Callable[[float, float, int], tuple[Array, Array, Array | None]]


class _Refined(Line2D):
    def __init__(self, points: Points, **style: object) -> None:
        super().__init__([], [])
        self.update(style)
        self._points = points

    def draw(self, renderer: RendererBase) -> None:
        assert isinstance(self.axes, Axes)
        left, right, pixels = view_of(self.axes)
        # Detail finer than the line is wide cannot be seen.
        width = max(min(self.get_linewidth(), 1) * self.axes.figure.dpi / 72, 1)
        if self.axes.figure not in _DETAILED:
            pixels = int(pixels / width)
        x, y, marked = self._points(left, right, pixels)
        self.set_data(x, y)
        self.set_markevery(marked if marked is None else marked.tolist())
        super().draw(renderer)


def draw_refined(axes: Axes, points: Points, **style: object) -> Line2D:
    """A line whose points are worked out anew for each view."""
    line = _Refined(points, **style)
    line.set_in_layout(False)
    axes.add_line(line)
    return line


def remove_data(axes: Axes) -> None:
    """Empty a panel, and keep its axes and their ticks, which are slow to make."""
    for artist in [*axes.lines, *axes.patches, *axes.texts]:
        artist.remove()
    _TRACKS.pop(axes, None)
    axes.set_ylim(0, 1, auto=True)
    axes.relim()


def fit_to_view(axes: Axes) -> None:
    """Scale the y axis to what its lines and bands hold between the present x limits."""
    views = [track.bins(*view_of(axes)) for track in _TRACKS.get(axes, ())]
    if views:
        low, high = min(view[1].min() for view in views), max(view[2].max() for view in views)
        margin = 0.1 * (high - low) or 0.1 * abs(high) or 1
        axes.set_ylim(low - margin, high + margin)


def _include(axes: Axes, track: Track) -> None:
    if track.x.size:
        _TRACKS.setdefault(axes, []).append(track)
        axes.update_datalim([(track.x[0], track.low.min()), (track.x[-1], track.high.max())])
        axes.autoscale_view()


def draw_line(axes: Axes, track: Track, colour: str, label: str = "", width: float = 0.9) -> Line2D:
    style = {"color": colour, "label": label, "linewidth": width, "marker": ".", "markersize": 3}
    line = draw_refined(axes, track.line, **style)
    _include(axes, track)
    return line


class _Band(PathPatch):
    def __init__(self, track: Track, colour: str) -> None:
        super().__init__(
            Path([(track.x[0], track.low[0])]), facecolor=colour, alpha=0.3, linewidth=0
        )
        self._track = track

    def draw(self, renderer: RendererBase) -> None:
        assert isinstance(self.axes, Axes)
        x, low, high, broken = self._track.bins(*view_of(self.axes))
        # Each stretch goes out along the bottom and back along the top.
        stretch = np.tile(np.cumsum(broken), 2)
        stretch[x.size :] = stretch[x.size :][::-1]
        order = np.argsort(stretch, kind="stable")
        vertices = np.column_stack([np.append(x, x[::-1]), np.append(low, high[::-1])])[order]
        self.set_path(
            Path(vertices, np.where(np.diff(stretch[order], prepend=-1), Path.MOVETO, Path.LINETO))
        )
        super().draw(renderer)


def draw_band(axes: Axes, track: Track, colour: str) -> None:
    if track.x.size:
        axes.add_artist(_Band(track, colour)).set_in_layout(False)
        _include(axes, track)


class Strip(NamedTuple):
    edge: int  # of the panel: 0 is its foot, and 1 its head
    start: float  # points above that
    end: float


FOOT, HEAD, ABOVE = Strip(0, 0, 2.8), Strip(1, -2.8, 0), Strip(1, 1, 5)


class _Shade(PathPatch):
    """Spans of time, merged to the pixel, so that any number of them draws quickly."""

    def __init__(self, spans: Spans, strip: Strip | None, least_share: float) -> None:
        super().__init__(Path([(0, 0)]), linewidth=0)
        self._strip, self._least_share = strip, least_share
        self._corners = day_numbers(np.column_stack([spans.starts, spans.ends]).ravel())
        lengths = np.diff(self._corners, prepend=self._corners[0])
        self._covered = np.cumsum(lengths * (np.arange(lengths.size) % 2))

    def draw(self, renderer: RendererBase) -> None:
        assert isinstance(self.axes, Axes)
        left, right, pixels = view_of(self.axes)
        cuts = np.linspace(left, right, pixels + 1)
        shares = np.diff(np.interp(cuts, self._corners, self._covered)) / np.diff(cuts)
        edges = np.diff(shares > self._least_share + 1e-7, prepend=False, append=False)
        x = cuts[edges].reshape(-1, 2)[:, [0, 1, 1, 0]]
        if x.size:
            heights = 0.0, 1.0
            if strip := self._strip:
                point = self.axes.figure.dpi / 72 / self.axes.bbox.height
                heights = strip.edge + strip.start * point, strip.edge + strip.end * point
            y = np.broadcast_to(np.repeat(heights, 2), x.shape)
            self.set_path(Path.make_compound_path_from_polys(np.dstack([x, y])))
            super().draw(renderer)


def draw_spans(
    axes: Axes,
    spans: Spans,
    strip: Strip | None = None,
    least_share: float = 0,
    **style: object,
) -> None:
    """Shade spans of time, over the panel's height or in a strip.

    A pixel is shaded if they take up more than `least_share` of it.
    """
    if spans:
        shade = _Shade(spans, strip, least_share)
        shade.update({"transform": axes.get_xaxis_transform(), "zorder": 0.4, **style})
        axes.add_artist(shade).set_in_layout(False)
