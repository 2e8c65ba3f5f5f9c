"""Whether the text of a finished figure can be read: large enough, whole, and not overlapping."""

from collections.abc import Iterator
from itertools import combinations

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.wording import quoted

LEAST_SIZE = 7.0  # points; what journals commonly ask for
SUBSCRIPT = 0.7  # matplotlib's size for one, relative to its symbol
_SLACK = 0.6  # points; a text's box is a little larger than its ink
_REMEDY = "Make the figure larger or the font smaller, or show fewer panels."


def has_subscript(text: Text) -> bool:
    return text.get_parse_math() and "_{" in text.get_text()


def _texts(figure: Figure) -> Iterator[Text]:
    yield from figure.texts
    for legend in figure.legends:
        yield from legend.texts
    for axes in figure.findobj(Axes):
        yield from (child for child in axes.get_children() if isinstance(child, Text))
        for axis in (axes.xaxis, axes.yaxis):
            yield from (axis.label, axis.get_offset_text())
            low, high = sorted(axis.get_view_interval())
            reach = 1e-9 * (high - low)
            for tick in axis.get_major_ticks():
                if low - reach <= tick.get_loc() <= high + reach:
                    yield from (tick.label1, tick.label2)


def shown_texts(figure: Figure) -> list[Text]:
    """Of a figure that has been drawn."""
    return [text for text in _texts(figure) if text.get_visible() and text.get_text().strip()]


def _named(text: Text) -> str:
    words = text.get_text().replace(r"\mathrm", "") if text.get_parse_math() else text.get_text()
    return quoted(words.translate(dict.fromkeys(map(ord, "${}\\"))), 24)


def text_faults(figure: Figure) -> list[Notice]:
    figure.draw_without_rendering()
    texts, faults = shown_texts(figure), []
    sizes = [float(t.get_fontsize()) * (SUBSCRIPT if has_subscript(t) else 1) for t in texts]
    if sizes and round(min(sizes), 1) < LEAST_SIZE:
        faults.append(
            f"The smallest text is {min(sizes):.1f} pt. Many journals ask for at least "
            f"{LEAST_SIZE:g} pt: choose a larger font."
        )
    boxes = {text: text.get_window_extent().padded(-_SLACK * figure.dpi / 72) for text in texts}
    for text, box in boxes.items():
        if not (figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max)):
            faults.append(f"The text {_named(text)} is cut off. {_REMEDY}")
            break
    for first, second in combinations(texts, 2):
        if boxes[first].overlaps(boxes[second]):
            faults.append(f"The texts {_named(first)} and {_named(second)} overlap. {_REMEDY}")
            break
    return [Caution(fault) for fault in faults]
