"""Heat gained and water evaporated, added up from the left edge of the view."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY, MINUTE
from lhfa_core.figures.look import GREY, Look
from lhfa_core.figures.marks import mark_season, shade
from lhfa_core.figures.stack import Keys, Panel, heading
from lhfa_core.figures.thinning import Track, draw_refined, view_of
from lhfa_core.records.spans import Spans
from lhfa_core.results.period import span_text
from lhfa_core.results.readout import cell_text
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import span_of
from lhfa_core.results.totals import TOTALS, Accumulation, ice_remark, rates, total_name


def _title(result: Result, code: str, accumulation: Accumulation, start: float, end: float) -> str:
    """What is added up between two clock readings."""
    name = total_name(result, code)
    if accumulation.time.size:
        start, end = (MINUTE * round(moment / MINUTE) for moment in (start, end))
        start, end = max(start, accumulation.time[0]), min(end, accumulation.time[-1])
    amount, seconds = accumulation.between(start, end)
    if seconds <= 0:
        return f"{name}: no data here"
    title = f"{name}, {span_text(start, end)}: {cell_text(amount, 4)} {TOTALS[code].unit}"
    open_water = result.open_seconds(start, end)
    if seconds < open_water - 0.5:
        percent = int(1000 * seconds / open_water) / 10
        title += f" in the {percent:g} % of the time with data; the rest is unknown"
    return "; ".join(filter(None, [title, ice_remark(result, code, (start, end))]))


def _shade_gaps(axes: Axes, result: Result, accumulation: Accumulation) -> Keys:
    """Ice is no gap."""
    gaps = Spans(accumulation.stretch_ends[:-1], accumulation.stretch_starts[1:])
    return shade(axes, gaps.without(result.ice), "gap", GREY, 0.3)


def _draw(result: Result, code: str, rate: Array, axes: Axes, look: Look) -> Keys:
    total = TOTALS[code]
    accumulation = Accumulation(result, rate * total.per_second)
    time = accumulation.time
    label = f"Σ{code} ({total.unit})"
    set_title = heading(axes, look, label, f"{total_name(result, code)}: no data here")
    if not time.size:
        return {}
    onward = np.where(np.isin(time, accumulation.stretch_ends), 0, np.diff(time, append=time[-1]))
    track = Track(time, onward, accumulation.amounts)

    def points(left: float, right: float, pixels: int) -> tuple[Array, Array, Array]:
        x, y, alone = track.line(left, right, pixels)
        return x, y - accumulation.at(left * DAY), alone

    def follow_view(_: Axes) -> None:
        left, right, pixels = view_of(axes)
        set_title(_title(result, code, accumulation, left * DAY, right * DAY))
        x, y, _alone = points(left, right, pixels)
        last, _seconds = accumulation.between(left * DAY, right * DAY)
        shown = np.append(y[(x >= left) & (x <= right)], [0, last])
        low, high = np.nanmin(shown), np.nanmax(shown)
        margin = 0.08 * (high - low) or 1
        axes.set_ylim(low - margin, high + margin, emit=False)

    draw_refined(axes, points, color=look.colour(code), linewidth=1.4)
    keys = _shade_gaps(axes, result, accumulation) | mark_season(axes, result, code, look)
    # The curve starts again from zero with every zoom, so limits from before it would not fit.
    for change in ("xlim_changed", "ylim_changed"):
        axes.callbacks.connect(change, follow_view)
    return keys


def cumulative_panels(result: Result) -> list[Panel]:
    return [
        Panel(f"{code}_total", partial(_draw, result, code, rate), span_of(result, ~np.isnan(rate)))
        for code, rate in rates(result).items()
    ]
