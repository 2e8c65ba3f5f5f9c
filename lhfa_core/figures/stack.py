"""Panels stacked on one time axis."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import LayoutEngine

from lhfa_core.figures.look import NORMAL, SMALL, Look, day_numbers, dress, new_figure, time_axis
from lhfa_core.figures.thinning import fit_to_view

LEAST_PANEL_HEIGHT = 0.95  # inches
_LEGEND_LINE = 140  # characters, its symbols included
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

    def __init__(self, heights: Sequence[float], legend_lines: int) -> None:
        super().__init__()
        self._bottom = 0.48 + 0.18 * legend_lines
        self._shares = np.array(heights) / sum(heights)

    def execute(self, fig: Figure) -> None:
        width, height = fig.get_size_inches()
        left, right, top, bottom, between = 1.0, 0.2, 0.52, self._bottom, 0.27
        room = height - top - bottom - between * (len(fig.axes) - 1)
        across = max(width - left - right, 0.1)
        for axes, share in zip(reversed(fig.axes), self._shares[::-1], strict=True):
            tall = max(share * room, 0.1)
            axes.set_position((left / width, bottom / height, across / width, tall / height))
            axes.yaxis.set_label_coords(-(left - 0.42) / across, 0.5)
            bottom += tall + between
        for title in fig.texts:
            title.set_y(1 - 0.07 / height)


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
    figure.set_figheight(max(figure.get_figheight(), 1 + LEAST_PANEL_HEIGHT * sum(heights)))
    column = figure.subplots(len(panels), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    keys: Keys = {}
    for axes, panel in zip(column, panels, strict=True):
        dress(axes, look).set_label(panel.name)
        axes.locator_params(axis="y", nbins=int(2 + 2 * panel.height))
        axes.set_ymargin(0.1)
        keys |= panel.draw(axes, look)
        if sum(heights) > 3 and panel.height < 2 and not look.printed:
            axes.yaxis.label.set_text(axes.get_ylabel().replace(" (", "\n(", 1))
    time_axis(column[-1])
    show_span(column[-1], opening_span(panel.span for panel in panels) or whole)
    for axes in column:
        fit_to_view(axes)
    lines = math.ceil(sum(len(label) + 6 for label in keys) / _LEGEND_LINE)
    if not look.printed:
        figure.set_layout_engine(_Stacked(heights, lines))
    if keys:
        legend = figure.legend(
            list(keys.values()),
            list(keys),
            loc="lower left",
            ncols=math.ceil(len(keys) / lines),
            frameon=False,
            labelcolor=look.ink,
            fontsize=SMALL,
            borderaxespad=0.1,
            columnspacing=1.1,
            handlelength=1.5,
            handletextpad=0.5,
        )
        for text in legend.texts:
            text.set_parse_math(False)  # a label may hold a file's name
    return figure
