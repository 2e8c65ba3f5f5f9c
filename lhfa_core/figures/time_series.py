"""Each output through time."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from lhfa_core.base.arrays import Array
from lhfa_core.base.progress import report
from lhfa_core.base.times import duration_text
from lhfa_core.figures.look import GREY, Look, say_across, titled
from lhfa_core.figures.marks import mark_flags, mark_season
from lhfa_core.figures.stack import Keys, Panel, Span, heading, stacked_figure
from lhfa_core.figures.thinning import Track, draw_band, draw_line
from lhfa_core.results.period import rows_span
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import span_of
from lhfa_core.settings.error_band import band_legend
from lhfa_core.settings.outputs import OUTPUTS, Flag


def track_of(result: Result, values: Array) -> Track:
    report()
    return Track(result.time, result.durations, values)


def span_with_values(result: Result, code: str) -> Span | None:
    return span_of(result, ~np.isnan(result.columns[code]))


def without_flags(result: Result) -> Result:
    """Filled rows stay marked: a reader must be able to tell them from measured ones."""
    filled = np.uint16(Flag.STATION_FILLED)
    flags = {code: bits & filled for code, bits in result.flags.items() if result.filling}
    return replace(result, flags=flags, recorded_estimates=result.estimated)


def _band_label(result: Result, code: str) -> str:
    estimated = code in result.estimated
    label = band_legend(code, result.config, estimated)
    return f"{code} {label}" if estimated else label  # its band includes more than the others


def draw_output(result: Result, code: str, axes: Axes, look: Look) -> Keys:
    """Its line, its error band and its marks."""
    colour, values = look.colour(code), result.columns[code]
    keys: Keys = {}
    if (error := result.columns.get(f"{code}_sd")) is not None:
        band = Track(result.time, result.durations, values - error, values + error)
        draw_band(axes, band, colour)
        keys[_band_label(result, code)] = Patch(color=GREY, alpha=0.4, linewidth=0)
    draw_line(axes, track_of(result, values), colour, width=look.line_width)
    keys |= mark_season(axes, result, code, look) | mark_flags(axes, result, code)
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
