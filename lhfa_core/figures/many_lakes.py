"""Many lakes side by side."""

import numpy as np
from matplotlib.figure import Figure

from lhfa_core.figures.look import GREY, SMALL, Look, dress, name_fonts, new_figure
from lhfa_core.settings.outputs import OUTPUTS, POSITIVE
from lhfa_core.studies.study import Columns

_FIRST = ("Qsin", "Qlnet", "Qe", "Qh", "Qtot", "Evap", "wTemp")
_PANELS = 5
_LONGEST_NAME = 36
# Side by side, every flux needs its direction, even where its name implies it.
_DIRECTIONS = {
    **dict.fromkeys(("Qs", "Qsin", "Qlin"), "into the lake"),
    **dict.fromkeys(("Qsr", "Qlout", "Evap"), "out of the lake"),
    **POSITIVE,
}


def _label(code: str) -> str:
    output = OUTPUTS[code]
    label = output.label + (", median" if output.ratio else "")
    return f"{label}\npositive {_DIRECTIONS[code]}" if code in _DIRECTIONS else label


def lakes_figure(summary: Columns, look: Look) -> Figure:
    """The mean of the leading outputs for each lake that ran."""
    ran = summary["status"] == "ok"
    codes = [
        code
        for code in dict.fromkeys([*_FIRST, *OUTPUTS])
        if code in summary and not OUTPUTS[code].extra
    ]
    names = [
        name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
        for name in summary["folder"][ran]  # the name, numbered if two lakes share it
    ]
    figure = new_figure(
        look, "Each lake's mean over its own record; the records may cover different seasons"
    )
    figure.set_figheight(min(1.75 + 0.2 * max(len(names), 4), 100))
    panels = figure.subplots(1, min(len(codes), _PANELS), squeeze=False)[0]
    for axes, code in zip(panels, codes, strict=False):
        title = OUTPUTS[code].name.removesuffix(" flux").replace(" incoming", "")
        dress(axes, look, x=_label(code), title=title)
        axes.xaxis.label.set_fontsize(SMALL)
        axes.barh(np.arange(len(names)), summary[code][ran], color=look.colour(code), height=0.7)
        axes.axvline(0, color=GREY, linewidth=0.8)
        axes.set(ylim=(len(names) - 0.4, -0.6), yticks=[])
        axes.locator_params(axis="x", nbins=4)
    panels[0].set_yticks(
        range(len(names)), names, parse_math=False, family=name_fonts(), size=SMALL
    )
    panels[0].grid(False, axis="y")
    return figure
