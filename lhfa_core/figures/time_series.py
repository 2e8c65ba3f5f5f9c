"""Time series: stacked panels on one time axis, and MATLAB's figure for a single output."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import get_font_names
from matplotlib.layout_engine import LayoutEngine
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text

from lhfa_core.base.progress import report
from lhfa_core.base.times import duration_text
from lhfa_core.figures.look import (
    GREY,
    LIGHT,
    SMALL,
    YELLOW,
    Look,
    day_numbers,
    dress,
    name_fonts,
    new_figure,
    time_axis,
    titled,
)
from lhfa_core.figures.thinning import Track, draw_band, draw_line, draw_strip
from lhfa_core.files.plt import FigureStyle
from lhfa_core.results.result import Result
from lhfa_core.settings.outputs import OUTPUTS, Flag

LEAST_PANEL_HEIGHT = 0.95  # inches
# An estimate of long-wave usually covers the whole record; a notice and the readout tell of it.
_MARKED = 255 - Flag.FILLED - Flag.LONGWAVE_ESTIMATED


class _Stacked(LayoutEngine):
    """Margins in inches. Measuring every label, as matplotlib's layouts do, slows each zoom."""

    _adjust_compatible = False
    _colorbar_gridspec = False

    def execute(self, fig: Figure) -> None:
        width, height = fig.get_size_inches()
        left, right, top, bottom, between = 1.0, 0.2, 0.52, 0.5, 0.27
        panel = max((height - top - bottom + between) / len(fig.axes), between + 0.1)
        for number, axes in enumerate(reversed(fig.axes)):
            box = left, bottom + number * panel, max(width - left - right, 0.1), panel - between
            axes.set_position((box[0] / width, box[1] / height, box[2] / width, box[3] / height))
            axes.yaxis.set_label_coords(-(left - 0.42) / box[2], 0.5)
        for title in fig.texts:
            title.set_y(1 - 0.07 / height)


def _track(result: Result, code: str) -> Track:
    report()
    return Track(result.time, result.durations, result.columns[code])


def _span(axes: Axes, *results: Result) -> None:
    first, last = min(r.time[0] for r in results), max(r.time[-1] for r in results)
    margin = max(0.005 * (last - first), results[0].step / 2)
    axes.set_xlim(*day_numbers(np.array([first - margin, last + margin])))


def _panel(
    axes: Axes, result: Result, code: str, look: Look, original: Result | None
) -> dict[str, object]:
    """Gives the legend's entries."""
    colour, values = look.colour(code), result.columns[code]
    keys: dict[str, object] = {}
    if original and code in original.columns:
        keys["original method"] = draw_line(axes, _track(original, code), GREY, width=1.6)
    if (error := result.columns.get(f"{code}_sd")) is not None:
        draw_band(
            axes, Track(result.time, result.durations, values - error, values + error), colour
        )
        keys["± 1 standard error"] = Patch(color=GREY, alpha=0.4, linewidth=0)
    draw_line(axes, _track(result, code), colour)
    if original:
        keys["revised method (in colour)"] = Line2D([], [], color=colour)
    if (flags := result.flags.get(code)) is not None:
        shown = ~np.isnan(values) | (flags & Flag.NOT_CONVERGED.value > 0)
        strips = (("flagged", _MARKED, 0.03, GREY), ("filled", Flag.FILLED.value, 0.075, YELLOW))
        for name, bits, height, shade in strips:
            if draw_strip(
                axes, result.time, result.step, shown & (flags & int(bits) > 0), height, shade
            ):
                keys[f"{name} rows"] = Line2D([], [], color=shade, linewidth=3)
    if np.isnan(values).all():
        axes.text(
            0.5,
            0.5,
            "every value is missing",
            ha="center",
            color=look.ink,
            transform=axes.transAxes,
        )
    return keys


def series_figure(
    result: Result, look: Look, codes: Sequence[str], original: Result | None = None
) -> Figure:
    """With `original`, that result is drawn behind each line."""
    figure = new_figure(look, titled(result.lake, f"time series at {duration_text(result.step)}"))
    figure.set_layout_engine(_Stacked())
    figure.set_figheight(max(figure.get_figheight(), 1 + LEAST_PANEL_HEIGHT * len(codes)))
    keys: dict = {}
    panels = figure.subplots(len(codes), sharex=True, squeeze=False)[:, 0]
    for axes, code in zip(panels, codes, strict=True):
        dress(axes, look, y=OUTPUTS[code].label.replace(" ", "\n" if len(codes) > 3 else " ", 1))
        axes.set_title(OUTPUTS[code].title, loc="left", color=look.ink, size=SMALL, y=1, pad=3)
        axes.locator_params(axis="y", nbins=4)
        axes.set_ymargin(0.1)
        keys |= _panel(axes, result, code, look, original)
    time_axis(panels[-1])
    _span(panels[-1], result, *filter(None, [original]))
    if keys:
        figure.legend(
            keys.values(),
            keys,
            loc="lower left",
            ncols=len(keys),
            frameon=False,
            labelcolor=look.ink,
            fontsize=SMALL,
            borderaxespad=0.1,
        )
    return figure


def output_figure(result: Result, code: str, style: FigureStyle) -> Figure:
    width, height = style.width, style.height
    figure = Figure((width, height), facecolor=LIGHT.paper)
    box = (
        style.left,
        style.bottom,
        width - style.left - style.right,
        height - style.top - style.bottom,
    )
    axes = figure.add_axes((box[0] / width, box[1] / height, box[2] / width, box[3] / height))
    dress(axes, LIGHT, y=OUTPUTS[code].label)
    axes.ticklabel_format(axis="y", scilimits=(-2, 4))
    _panel(axes, result, code, LIGHT, None)
    time_axis(axes, int(box[2] * 16 / style.font_size))
    _span(axes, result)
    fonts = [font for font in [style.font] if font in get_font_names()] + name_fonts()
    title = titled(result.lake, OUTPUTS[code].name)
    size = min(style.font_size, 115 * (box[2] - 0.5) / len(title))
    axes.set_title(title, loc="right", size=size, parse_math=False)
    axes.yaxis.label.set_fontsize(0.9 * style.font_size)
    axes.tick_params(labelsize=0.75 * style.font_size, labelfontfamily=fonts)
    for text in figure.findobj(Text):
        text.set_fontfamily(fonts)
    return figure
