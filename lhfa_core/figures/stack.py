"""Panels stacked on one time axis."""

import math
import textwrap
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import LayoutEngine
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from lhfa_core.figures.look import NORMAL, SMALL, Look, day_numbers, dress, new_figure, time_axis
from lhfa_core.figures.thinning import fit_to_view

_PANEL_HEIGHT = 0.95  # inches, with its title
_LETTERS_PER_INCH = 16  # of small type
Span = tuple[int, int]  # s since 1970
Keys = dict[str, Any]  # the legend's entries, by label


class Panel(NamedTuple):
    name: str  # what the choices of a printed figure call it
    draw: Callable[[Axes, Look], Keys]
    span: Span | None  # of its data
    height: float = 1  # relative to the others


class _Stacked(LayoutEngine):
    """Margins in inches. Measuring every label, as matplotlib's layouts do, slows each zoom."""

    _adjust_compatible = False
    _colorbar_gridspec = False

    def __init__(self, heights: Sequence[float], keys: Keys, look: Look) -> None:
        super().__init__()
        self._heights, self._keys, self._look = np.array(heights), keys, look
        self._legend_lines = 0

    def fit_legend(self, figure: Figure) -> None:
        """In as few lines as the figure's width allows."""
        lengths, room = [len(label) + 6 for label in self._keys], figure.get_figwidth()
        for lines in range(1, len(lengths) + 1):
            columns = np.array_split(lengths, math.ceil(len(lengths) / lines))
            if sum(map(max, columns)) <= room * _LETTERS_PER_INCH or len(columns) == 1:
                if lines != self._legend_lines:
                    self._legend_lines = lines
                    _legend(figure, self._look, self._keys, len(columns))
                return

    def execute(self, fig: Figure) -> None:
        width, height = fig.get_size_inches()
        # Where room is short, the panels get that of the figure's title.
        roomy = height >= 0.9 + _PANEL_HEIGHT * self._heights.sum()
        top, between = (0.52, 0.27) if roomy else (0.22, 0.22)
        left, right, bottom = 1.32, 0.2, 0.45 + 0.17 * self._legend_lines
        room = height - top - bottom - between * (len(fig.axes) - 1)
        across = max(width - left - right, 0.1)
        for axes, weight in zip(reversed(fig.axes), self._heights[::-1], strict=True):
            tall = max(weight / self._heights.sum() * room, 0.1)
            axes.set_position((left / width, bottom / height, across / width, tall / height))
            axes.yaxis.set_label_coords(-(left - 0.08) / across, 0.5)
            _place_title(axes, across, left)
            if isinstance(ticks := axes.yaxis.get_major_locator(), MaxNLocator):
                ticks.set_params(nbins=int(np.clip(tall / 0.17, 2, 2 + 2 * weight)))
            bottom += tall + between
        for title in fig.texts:
            title.set(y=1 - 0.07 / height, visible=roomy)


def _place_title(axes: Axes, width: float, margin: float) -> None:
    """One that is longer than its panel starts in the margin."""
    words = axes.get_title("left")
    too_long = len(words) > width * _LETTERS_PER_INCH
    for text in axes.get_children():
        if words and isinstance(text, Text) and text.get_text() == words:
            text.set_x(-(margin - 0.08) / width if too_long else 0)


def foot_height(figure: Figure) -> float:
    """The share of a stack's height that its dates and legend take; 0 for other figures."""
    if not isinstance(figure.get_layout_engine(), _Stacked):
        return 0
    return figure.axes[-1].get_position().y0 - 0.07 / figure.get_figheight()


def _legend(figure: Figure, look: Look, keys: Keys, columns: int) -> None:
    figure.legends.clear()
    legend = figure.legend(
        list(keys.values()),
        list(keys),
        loc="lower left",
        ncols=columns,
        frameon=False,
        labelcolor=look.ink,
        fontsize=SMALL,
        borderaxespad=0.1,
        columnspacing=1.1,
        labelspacing=0.3,
        handlelength=1.5,
        handletextpad=0.5,
    )
    for text in legend.texts:
        text.set_parse_math(False)  # a label may hold a file's name


def least_height(panels: float) -> float:
    """In inches, at which so many panels can still be read on screen."""
    return 0.6 + 0.6 * panels


def opening_span(spans: Iterable[Span | None]) -> Span | None:
    """All of the data; but only the part that all panels have, if the rest is most of it."""
    known = [span for span in spans if span]
    if not known:
        return None
    starts, ends = zip(*known, strict=True)
    shared = min(ends) - max(starts)
    if 0 < shared < 0.5 * (max(ends) - min(starts)):
        return max(starts), min(ends)
    return min(starts), max(ends)


def show_span(axes: Axes, span: Span) -> None:
    axes.set_xlim(*day_numbers(np.array(span)))


def heading(axes: Axes, look: Look, label: str, title: str) -> Callable[[str], None]:
    """Label a panel. Gives the means to change its title."""
    axes.yaxis.set_label_text(label, color=look.ink, size=NORMAL)
    return axes.set_title(title, loc="left", color=look.ink, size=SMALL, y=1, pad=3).set_text


def stacked_figure(look: Look, title: str, panels: Sequence[Panel], whole: Span) -> Figure:
    """It opens on the span that has data, or on `whole` if nothing has."""
    heights = [panel.height for panel in panels]
    figure = new_figure(look, title)
    figure.set_figheight(max(figure.get_figheight(), 1 + _PANEL_HEIGHT * sum(heights)))
    column = figure.subplots(len(panels), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    keys: Keys = {}
    for axes, panel in zip(column, panels, strict=True):
        dress(axes, look).set_label(panel.name)
        axes.locator_params(axis="y", nbins=int(2 + 2 * panel.height))
        axes.set_ymargin(0.1)
        keys |= panel.draw(axes, look)
        if not look.printed:  # upright words fit a panel however low it is
            name, bracket, unit = axes.get_ylabel().replace(" (–)", "").partition(" (")
            label = textwrap.fill(name, 9, break_long_words=False) + (bracket and f"\n({unit}")
            axes.yaxis.label.set(text=label, rotation=0, ha="left", va="center", size=SMALL)
    time_axis(column[-1])
    show_span(column[-1], opening_span(panel.span for panel in panels) or whole)
    for axes in column:
        fit_to_view(axes)
    layout = _Stacked(heights, keys, look)
    layout.fit_legend(figure)
    if not look.printed:
        figure.set_layout_engine(layout)
        figure.canvas.mpl_connect("resize_event", lambda _: layout.fit_legend(figure))
    return figure
