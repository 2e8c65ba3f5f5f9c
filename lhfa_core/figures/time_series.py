"""Each output through time."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from lhfa_core.base.arrays import Array
from lhfa_core.base.progress import report
from lhfa_core.base.times import duration_text
from lhfa_core.figures.look import GREY, YELLOW, Look, say_across, titled
from lhfa_core.figures.stack import Keys, Panel, Span, heading, stacked_figure
from lhfa_core.figures.thinning import Track, draw_band, draw_line, draw_strip
from lhfa_core.results.period import rows_span
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import span_of
from lhfa_core.settings.error_band import band_legend
from lhfa_core.settings.outputs import OUTPUTS, Flag

# An estimate usually covers the whole record; a notice and the readout tell of it.
_MARKED = sum(Flag) - Flag.FILLED - Flag.LONGWAVE_ESTIMATED - Flag.STORAGE_APPROXIMATE


def track_of(result: Result, values: Array) -> Track:
    report()
    return Track(result.time, result.durations, values)


def span_with_values(result: Result, code: str) -> Span | None:
    return span_of(result, ~np.isnan(result.columns[code]))


def _mark_flags(axes: Axes, result: Result, code: str, look: Look) -> Keys:
    flags, keys = result.flags[code].astype(np.uint16), {}
    shown = ~np.isnan(result.columns[code]) | (flags & Flag.NOT_CONVERGED.value > 0)
    strips = (
        ("flagged", _MARKED, 0.03, GREY),
        ("filled", Flag.FILLED.value, 0.075, look.ink if look.printed else YELLOW),
    )
    for name, bits, height, shade in strips:
        marked = shown & (flags & int(bits) > 0)
        if draw_strip(axes, result.time, result.step, marked, height, shade):
            keys[f"{name} rows"] = Line2D([], [], color=shade, linewidth=3)
    return keys


def without_marks(result: Result) -> Result:
    return replace(result, flags={}, recorded_estimates=result.estimated)


def _band_label(result: Result, code: str) -> str:
    estimated = code in result.estimated
    label = band_legend(code, result.config, estimated)
    return f"{code} {label}" if estimated else label  # its band includes more than the others


def draw_output(result: Result, code: str, axes: Axes, look: Look) -> Keys:
    """Its line, its error band and its flagged rows."""
    colour, values = look.colour(code), result.columns[code]
    keys: Keys = {}
    if (error := result.columns.get(f"{code}_sd")) is not None:
        band = Track(result.time, result.durations, values - error, values + error)
        draw_band(axes, band, colour)
        keys[_band_label(result, code)] = Patch(color=GREY, alpha=0.4, linewidth=0)
    draw_line(axes, track_of(result, values), colour, width=look.line_width)
    if code in result.flags:
        keys |= _mark_flags(axes, result, code, look)
    if np.isnan(values).all():
        say_across(axes, look, "every value is missing")
    return keys


def series_panel(result: Result, code: str) -> Panel:
    def draw(axes: Axes, look: Look) -> Keys:
        heading(axes, look, OUTPUTS[code].label, OUTPUTS[code].title)
        return draw_output(result, code, axes, look)

    return Panel(code, draw, span_with_values(result, code))


def series_title(result: Result) -> str:
    return titled(result.lake, f"time series at {duration_text(result.step)}")


def series_figure(result: Result, look: Look, codes: Sequence[str]) -> Figure:
    panels = list(map(partial(series_panel, result), codes))
    return stacked_figure(look, series_title(result), panels, rows_span(result))
