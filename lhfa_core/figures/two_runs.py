"""Two runs: both series of an output, and under them their difference."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lhfa_core.base.times import DAY
from lhfa_core.figures.look import BLUE, GREY, Look, say_across, titled
from lhfa_core.figures.marks import mark_season
from lhfa_core.figures.stack import Keys, Panel, heading, stacked_figure
from lhfa_core.figures.thinning import draw_line, view_of
from lhfa_core.figures.time_series import track_of
from lhfa_core.results.comparison import IDENTICAL, Comparison
from lhfa_core.results.period import rows_span
from lhfa_core.results.readout import cell_text
from lhfa_core.results.summaries import median, span_of
from lhfa_core.settings.outputs import OUTPUTS

_DIFFERENCE = "_difference"
_BEHIND = "#F2B347"  # much lighter than the line in front of it, also when printed in grey


def _both(comparison: Comparison, code: str, axes: Axes, look: Look) -> Keys:
    heading(axes, look, OUTPUTS[code].label, OUTPUTS[code].title)
    current, other = comparison.aligned
    behind, in_front = (track_of(run, run.columns[code]) for run in (other, current))
    draw_line(axes, behind, _BEHIND, width=3 * look.line_width)
    draw_line(axes, in_front, BLUE, width=look.line_width)
    return {
        "this run": Line2D([], [], color=BLUE, linewidth=1),
        comparison.other_name: Line2D([], [], color=_BEHIND, linewidth=3),
    } | mark_season(axes, comparison.current, code, look)


def _difference(comparison: Comparison, code: str, axes: Axes, look: Look) -> Keys:
    output, rows, values = OUTPUTS[code], comparison.aligned[0], comparison.difference(code)
    set_title = heading(axes, look, f"Δ{output.label}", "")
    if comparison.identical(code):
        set_title("This run minus the other")
        axes.set_yticks([])
        say_across(axes, look, IDENTICAL)
        return {}
    axes.axhline(0, color=GREY, linewidth=0.8)
    draw_line(axes, track_of(rows, values), look.ink, width=look.line_width)

    def follow_view(_: Axes) -> None:
        left, right, _pixels = view_of(axes)
        in_view = slice(*np.searchsorted(rows.time, np.round([left * DAY, right * DAY])))
        known = ~np.isnan(values[in_view])
        shown, weights = values[in_view][known], rows.durations[in_view][known]
        if not shown.size:
            set_title("This run minus the other: no shared rows here")
            return
        typical = median(shown) if output.ratio else float(np.average(shown, weights=weights))
        kind = "median" if output.ratio else "mean"
        amount = f"{cell_text(typical, 3)} {output.unit}".strip()
        set_title(f"This run minus the other: {kind} {amount} over the rows shown")

    axes.callbacks.connect("xlim_changed", follow_view)
    return {}


def panels_for(code: str) -> tuple[str, str]:
    """The names of an output's two panels."""
    return code, code + _DIFFERENCE


def comparison_titles(comparison: Comparison) -> dict[str, str]:
    """The panels that can be stacked, by name."""
    return {
        name: f"{code}, {what}"
        for code in comparison.codes
        for name, what in zip(panels_for(code), ("both runs", "difference"), strict=True)
    }


def _panel(comparison: Comparison, name: str) -> Panel:
    code = name.removesuffix(_DIFFERENCE)
    span = span_of(comparison.aligned[0], ~np.isnan(comparison.difference(code)))
    return Panel(name, partial(_both if name == code else _difference, comparison, code), span)


def comparison_figure(comparison: Comparison, look: Look, names: Sequence[str]) -> Figure:
    title = titled(comparison.current.lake, f"this run against {comparison.other_name}")
    panels = [_panel(comparison, name) for name in names]
    return stacked_figure(look, title, panels, rows_span(comparison.aligned[0]))
