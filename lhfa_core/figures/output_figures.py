"""MATLAB's figure for each single output, in the style of the `.plt` file."""

from collections.abc import Iterator

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import get_font_names

from lhfa_core.figures.look import LIGHT, dress, name_fonts, time_axis, titled
from lhfa_core.figures.stack import show_span
from lhfa_core.figures.thinning import remove_data
from lhfa_core.figures.time_series import draw_output, span_with_values
from lhfa_core.files.plt import FigureStyle
from lhfa_core.results.period import rows_span
from lhfa_core.results.result import Result
from lhfa_core.settings.outputs import OUTPUTS


def _frame(style: FigureStyle, fonts: list[str]) -> tuple[Figure, Axes]:
    width, height = style.width, style.height
    across, tall = width - style.left - style.right, height - style.top - style.bottom
    figure = Figure((width, height), facecolor=LIGHT.paper)
    axes = figure.add_axes(
        (style.left / width, style.bottom / height, across / width, tall / height)
    )
    dress(axes, LIGHT)
    axes.ticklabel_format(axis="y", scilimits=(-2, 4))
    axes.tick_params(labelsize=0.75 * style.font_size, labelfontfamily=fonts)
    axes.tick_params(axis="x", pad=1.5)
    axes.yaxis.label.set(fontsize=0.9 * style.font_size, fontfamily=fonts)
    axes.yaxis.get_offset_text().set_fontfamily(fonts)
    time_axis(axes)
    return figure, axes


def output_figures(result: Result, style: FigureStyle) -> Iterator[tuple[str, Figure]]:
    """Each output's code and figure. Save it before taking the next: the figure is used again."""
    fonts = [font for font in [style.font] if font in get_font_names()] + name_fonts()
    figure, axes = _frame(style, fonts)
    room = style.width - style.left - style.right - 0.5  # inches, beside the axis's exponent
    for code in result.columns:
        remove_data(axes)
        draw_output(result, code, axes, LIGHT)
        show_span(axes, span_with_values(result, code) or rows_span(result))
        axes.yaxis.label.set_text(OUTPUTS[code].label)
        title = titled(result.lake, OUTPUTS[code].name)
        size = min(style.font_size, 115 * max(room, 0.2) / len(title))
        axes.set_title(title, loc="right", y=1, size=size, parse_math=False, family=fonts)
        yield code, figure
