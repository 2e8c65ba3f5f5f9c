"""Any figure, set for print: its size, its type, its letters and its notation."""

import re
import warnings
from collections.abc import Mapping, Sequence
from string import ascii_lowercase
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator

from lhfa_core.base.notices import Notice
from lhfa_core.base.progress import report
from lhfa_core.figures.legibility import (
    LEAST_SIZE,
    SUBSCRIPT,
    has_subscript,
    text_faults,
)
from lhfa_core.figures.look import NAMED_BY_TITLE, PRINT, name_fonts, typesetting
from lhfa_core.figures.notation import with_factor, with_powers, with_symbols
from lhfa_core.figures.thinning import fit_to_view, keep_detail
from lhfa_core.storage.figure_choices import MM_PER_INCH, FigureChoices

Limits = Mapping[str, tuple[tuple[float, float], tuple[float, float]]]  # x and y, by panel
_MEASURING_DPI = 200
_LEAST_COLUMN = 7.5  # mm for each point of the font; narrower panels go under one another
_PAGE_HEIGHT = 230  # mm
_WORD = re.compile(r"\([^()]*\)\S*|\S+")  # a unit in brackets stays on one line


class Printed(NamedTuple):
    figure: Figure
    caption: str  # what the titles say, for a figure that goes without them
    faults: list[Notice]


def _panel_names(figure: Figure) -> list[str]:
    labels = [str(axes.get_label()) for axes in figure.axes]
    return [name if name.isidentifier() else str(number) for number, name in enumerate(labels)]


def limits_of(figure: Figure) -> Limits:
    limits = ((axes.get_xlim(), axes.get_ylim()) for axes in figure.axes)
    return dict(zip(_panel_names(figure), limits, strict=True))


def _zoom(figure: Figure, limits: Limits) -> None:
    """A panel that was not on screen takes the time axis of those that were."""
    for name, axes in zip(_panel_names(figure), figure.axes, strict=True):
        x, y = limits.get(name) or (next(iter(limits.values()))[0], None)
        axes.set_xlim(x)
        if y:
            axes.set_ylim(y)
        else:
            fit_to_view(axes)


def _arrange(figure: Figure, panels: list[Axes], choices: FigureChoices) -> None:
    size, first = choices.font_size, panels[0]
    grid: Any = first.get_gridspec()
    # Panels that borrow the first one's y axis must stay beside it.
    separate = len(panels) == len(figure.axes) > 1 and all(a.get_yticklabels() for a in panels)
    if separate and grid.nrows == 1 and choices.width / grid.ncols < _LEAST_COLUMN * size:
        grid = figure.add_gridspec(len(panels), 1)
        for number, axes in enumerate(panels):
            axes.set_subplotspec(grid[number])
    # Heights in mm for each point of the font: a panel with an x axis of its own needs more.
    per_row = 3.7 if first.get_shared_x_axes().joined(first, panels[-1]) else 6
    rows = sum(grid.get_height_ratios()) / min(grid.get_height_ratios())
    needed = size * ((per_row + 0.7 if choices.titles else per_row) * rows + 2.5)
    is_stack = str(first.get_label()).isidentifier()  # only a stack names its panels
    shape = 0.42 if is_stack else figure.get_figheight() / figure.get_figwidth()
    height = choices.height or min(round(max(needed, shape * choices.width)), _PAGE_HEIGHT)
    figure.set_size_inches(choices.width / MM_PER_INCH, height / MM_PER_INCH)


def _move_exponent(axes: Axes) -> None:
    """From above the y axis, where the panel's letter goes, into its label."""
    axes.get_yticklabels()  # which works the exponent out
    formatter: Any = axes.yaxis.get_major_formatter()
    if power := re.fullmatch(r"1e(-?\d+)", formatter.get_offset().replace("−", "-")):
        exponent = int(power[1])
        formatter.set_powerlimits((exponent, exponent))
        axes.yaxis.get_offset_text().set_visible(False)
        axes.yaxis.label.set_text(with_factor(axes.get_ylabel(), exponent))


def _set_label(text: Text, choices: FigureChoices, size: float) -> None:
    """A symbol is set larger where its subscript would otherwise be too small to print."""
    if choices.symbols and text.get_parse_math():
        text.set_text(with_powers(with_symbols(text.get_text())))
    if has_subscript(text):
        size = max(size, min(choices.font_size, LEAST_SIZE) / SUBSCRIPT)
    text.set_fontsize(size)


def _set_type(figure: Figure, choices: FigureChoices) -> None:
    size = choices.font_size
    for text in figure.findobj(Text):
        text.set_fontsize(size)
    labels = [axis.label for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)]
    for label in labels:
        _set_label(label, choices, size)
    largest = max(label.get_fontsize() for label in labels)
    for label in labels:
        label.set_fontsize(largest)
    for axes in figure.axes:
        axes.tick_params(labelsize=size, length=0.35 * size, pad=0.25 * size, width=0.6)
        axes.spines[:].set_linewidth(0.6)
        _move_exponent(axes)
        for inset in axes.child_axes:
            inset.tick_params(labelsize=size)


def _take_titles(figure: Figure, panels: list[Axes], choices: FigureChoices) -> str:
    """Put letters and titles over the panels, as chosen. Gives the caption."""
    sentences = [figure.get_suptitle()]
    figure.suptitle(sentences[0], size=choices.font_size, parse_math=False).set(
        visible=choices.titles, in_layout=choices.titles
    )
    lettered = choices.letters and 1 < len(panels) <= len(ascii_lowercase)
    for number, axes in enumerate(panels):
        title = axes.get_title("left")
        title = with_powers(title) if choices.symbols else title
        letter = f"({ascii_lowercase[number]})" if lettered else ""
        sentences.append(" ".join(f"{letter} {title}".split()) if title else "")
        shown = title if choices.titles or axes.get_label() == NAMED_BY_TITLE else ""
        axes.set_title("", loc="left").set_visible(False)  # a zoom may write to it again
        axes.set_title(
            f"{letter} {shown}".strip(),
            x=0,
            y=1,
            ha="left",
            size=choices.font_size,
            color=PRINT.ink,
            pad=0.4 * choices.font_size,
            parse_math=False,
        )
    sentences.append(str(figure.get_label()))
    return " ".join(f"{sentence.rstrip('.')}." for sentence in sentences if sentence)


def _gather_legends(figure: Figure, choices: FigureChoices) -> None:
    """One legend under the panels, in as few lines as the width allows."""
    old = [*figure.legends, *filter(None, (axes.get_legend() for axes in figure.axes))]
    entries: list[tuple[Any, Text]] = [
        pair for one in old for pair in zip(one.legend_handles, one.texts, strict=True)
    ]
    for legend in old:
        legend.remove()
    for lines in range(1, len(entries) + 1):
        columns = -(-len(entries) // lines)
        # matplotlib fills a legend column by column, but it is read line by line.
        arranged = [entry for column in range(columns) for entry in entries[column::columns]]
        legend = figure.legend(
            [handle for handle, _ in arranged],
            [text.get_text() for _, text in arranged],
            loc="outside lower center",
            ncols=columns,
            frameon=False,
            prop={"size": choices.font_size, "family": name_fonts()},
            borderpad=0.1,
            borderaxespad=0.2,
            columnspacing=0.9,
            labelspacing=0.25,
            handlelength=1.3,
            handletextpad=0.4,
        )
        for text, (_, source) in zip(legend.texts, arranged, strict=True):
            text.set_parse_math(source.get_parse_math() or "$" not in source.get_text())
            _set_label(text, choices, choices.font_size)
        if columns == 1:
            for text in legend.texts:
                _wrap(text, 0.85 * figure.bbox.width)
        if columns == 1 or legend.get_window_extent().width <= 0.98 * figure.bbox.width:
            return
        legend.remove()


def _wrap(text: Text, room: float, own_lines: Sequence[str] = ()) -> None:
    """Break a text into lines no longer than `room` [pixels]. Each of `own_lines` starts one."""
    lines: list[str] = []
    for part in own_lines or [text.get_text()]:
        for number, word in enumerate(_WORD.findall(part)):
            text.set_text(f"{lines[-1]} {word}" if number else word)
            box = text.get_window_extent()
            if number and (box.height if text.get_rotation() else box.width) <= room:
                lines[-1] = text.get_text()
            else:
                lines.append(word)
    text.set_text("\n".join(lines))


def _lay_out(figure: Figure, choices: FigureChoices) -> None:
    """Then nothing moves any more, so that the preview and every type of file agree."""
    pad = 0.2 * choices.font_size / 72
    figure.set_layout_engine("constrained", w_pad=pad, h_pad=pad, hspace=0.02, wspace=0.03)
    engine: Any = figure.get_layout_engine()
    for text in figure.texts:
        _wrap(text, 0.96 * figure.bbox.width)
    figure.align_ylabels()
    title_lines = {axes: axes.get_title().splitlines() for axes in figure.axes}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "constrained_layout not applied")  # text_faults tells
        for _ in range(2):  # wrapping changes the room, and so the wrapping
            report()
            engine.execute(figure)
            for axes in figure.axes:
                _wrap(axes.title, axes.bbox.width, title_lines[axes])
                _wrap(axes.xaxis.label, 1.1 * axes.bbox.width)
                _wrap(axes.yaxis.label, 1.05 * axes.bbox.height)
        for axes in figure.axes:
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(FixedLocator(list(axis.get_majorticklocs())))
        engine.execute(figure)
    figure.set_layout_engine("none")


def set_for_print(figure: Figure, choices: FigureChoices, limits: Limits | None = None) -> Printed:
    """`figure` is drawn in the look PRINT, and is changed. `limits` are those of a zoom."""
    with typesetting:
        FigureCanvasAgg(figure)
        figure.set_dpi(_MEASURING_DPI)
        keep_detail(figure)
        if limits:
            _zoom(figure, limits)
        panels = [axes for axes in figure.axes if axes.get_label() != "<colorbar>"]
        _arrange(figure, panels, choices)
        _set_type(figure, choices)
        caption = _take_titles(figure, panels, choices)
        _gather_legends(figure, choices)
        _lay_out(figure, choices)
        return Printed(figure, caption, text_faults(figure))
