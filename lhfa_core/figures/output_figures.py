"""MATLAB's figure for each single output, in the style of the `.plt` file."""

import io
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import get_font_names
from matplotlib.ticker import ScalarFormatter
from PIL import Image

from lhfa_core.base.threads import in_order
from lhfa_core.figures.look import LIGHT, dress, name_fonts, save_figure, time_axis, titled
from lhfa_core.figures.stack import show_span
from lhfa_core.figures.thinning import remove_data
from lhfa_core.figures.time_series import draw_output, span_with_values
from lhfa_core.lake.plt import FigureStyle
from lhfa_core.results.period import rows_span
from lhfa_core.results.result import Result
from lhfa_core.settings.outputs import OUTPUTS

# Inches for each point of the font: room for the y axis's numbers, and for its label too.
_TICK_LABELS, _FULL_MARGIN = 0.046, 0.062
# Pillow's name and options for each type of a `.plt` file that is made of pixels.
_PICTURE_TYPES: dict[str, tuple[str, dict]] = {
    "png": ("png", {"compress_type": zlib.Z_RLE}),
    "bmp": ("bmp", {}),
    **dict.fromkeys(("jpg", "jpeg"), ("jpeg", {"quality": 90})),
    **dict.fromkeys(("tif", "tiff"), ("tiff", {"compression": "tiff_lzw"})),
}


def _frame(style: FigureStyle, fonts: list[str]) -> tuple[Figure, Axes]:
    width, height = style.width, style.height
    across, tall = width - style.left - style.right, height - style.top - style.bottom
    figure = Figure((width, height), facecolor=LIGHT.paper)
    axes = figure.add_axes(
        (style.left / width, style.bottom / height, across / width, tall / height)
    )
    dress(axes, LIGHT)
    # MATLAB's margins are too narrow for a power of ten on each tick; the title leaves it room.
    axes.yaxis.set_major_formatter(ScalarFormatter(useOffset=False))
    axes.ticklabel_format(axis="y", scilimits=(-2, 4))
    axes.tick_params(labelsize=0.75 * style.font_size, labelfontfamily=fonts)
    axes.tick_params(axis="x", pad=1.5)
    axes.locator_params(axis="y", nbins=6)
    axes.yaxis.label.set(fontsize=0.9 * style.font_size, fontfamily=fonts)
    axes.yaxis.get_offset_text().set_fontfamily(fonts)
    if style.left >= _FULL_MARGIN * style.font_size:  # then no tick label need be measured
        axes.yaxis.set_label_coords(-_TICK_LABELS * style.font_size / across, 0.5)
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


def _pictures(result: Result, style: FigureStyle) -> Iterator[tuple[str, Image.Image]]:
    """The same figures as pixels. A time axis that several of them have is drawn only once."""
    backgrounds: dict[tuple[float, float], object] = {}
    canvas: Any = None
    for code, figure in output_figures(result, style):
        (axes,) = figure.axes
        if canvas is None:
            figure.set_dpi(style.resolution)
            canvas = FigureCanvasAgg(figure)
        if (span := axes.get_xlim()) not in backgrounds:
            figure.patch.draw(canvas.get_renderer())
            axes.xaxis.draw(canvas.get_renderer())
            backgrounds[span] = canvas.copy_from_bbox(figure.bbox)
        canvas.restore_region(backgrounds[span])
        in_front = (child for child in axes.get_children() if child not in (axes.xaxis, axes.patch))
        for artist in sorted(in_front, key=Artist.get_zorder):
            artist.draw(canvas.get_renderer())
        yield code, Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def output_files(result: Result, style: FigureStyle) -> Iterator[tuple[str, bytes]]:
    """Each output's code, and the content of its figure's file."""

    def encoded(drawn: tuple[str, Image.Image]) -> tuple[str, bytes]:
        (code, picture), file = drawn, io.BytesIO()
        kind, options = _PICTURE_TYPES[style.file_type]
        picture.save(file, kind, dpi=(style.resolution, style.resolution), **options)
        return code, file.getvalue()

    if style.file_type in _PICTURE_TYPES:
        yield from in_order(encoded, _pictures(result, style))
        return
    for code, figure in output_figures(result, style):
        save_figure(figure, file := io.BytesIO(), style.file_type, style.resolution)
        yield code, file.getvalue()
