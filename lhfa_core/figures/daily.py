"""The course of the day: its mean by month or season, and every day as a heat map."""

import math

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lhfa_core.base import arrays
from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.base.progress import report
from lhfa_core.base.times import DAY, HOUR
from lhfa_core.figures.look import (
    GREEN,
    GREY,
    NAMED_BY_TITLE,
    NORMAL,
    ORANGE,
    PURPLE,
    SKY,
    SMALL,
    Look,
    WholeNumbers,
    dress,
    legend,
    new_figure,
    time_axis,
    titled,
)
from lhfa_core.figures.marks import mark_above
from lhfa_core.figures.stack import show_span
from lhfa_core.figures.time_series import span_with_values
from lhfa_core.physics import sun
from lhfa_core.results.readable import MONTHS
from lhfa_core.results.result import Result
from lhfa_core.results.totals import ice_remark
from lhfa_core.settings.outputs import OUTPUTS

Cycles = dict[str, Array]  # by month or season: a value for each part of the day
# The colour and the marker of each.
_SEASONS = {
    "Dec–Feb": (SKY, "o"),
    "Mar–May": (GREEN, "s"),
    "Jun–Aug": (ORANGE, "D"),
    "Sep–Nov": (PURPLE, "^"),
}
HOUR_LABEL = "Time of day on the logger's clock (h)"


def _slot_length(result: Result) -> int:
    """An hour, or the shortest whole part of a day that holds a row."""
    if result.step > 6 * HOUR:
        raise LhfaError(
            "This view needs several rows a day. Run again with an output resolution of 3600 s.",
            needs=[Need("resolution", str(HOUR))],
        )
    return next(hours * HOUR for hours in (1, 2, 3, 4, 6) if hours * HOUR >= result.step)


def _typical(groups: Array, values: Array, count: int, ratio: bool) -> Array:
    """The mean in each group; for a ratio, the median."""
    report()
    return (arrays.medians if ratio else arrays.means)(groups, values, count)


def hour_axis(axes: Axes) -> None:
    axes.set(xlim=(0, 24), xticks=range(0, 25, 6))


def _middle_hours(slots: int) -> Array:
    """The middle of each of so many equal parts of the day [h]."""
    return (np.arange(slots) + 0.5) * (DAY // slots) / HOUR


def mean_cycle(time: Array, values: Array, slot: int) -> tuple[Array, Array]:
    """The middle of each part of the day [h], and the mean there. A part lasts `slot` seconds."""
    return _middle_hours(DAY // slot), arrays.means(time % DAY // slot, values, DAY // slot)


def _side_by_side(figure: Figure, look: Look, code: str, cycles: Cycles, unfilled: Cycles) -> None:
    columns = min(len(cycles), 4 if len(cycles) > 6 else 3)
    grid = figure.subplots(math.ceil(len(cycles) / columns), columns, sharey=True, squeeze=False)
    for number, (name, cycle) in enumerate(cycles.items()):
        label = "" if number % columns else OUTPUTS[code].label
        axes, hours = dress(grid.flat[number], look, y=label, title=name), _middle_hours(cycle.size)
        hour_axis(axes)
        axes.set_label(NAMED_BY_TITLE)
        axes.plot(hours, cycle, color=look.colour(code))
        if name in unfilled:
            axes.plot(hours, unfilled[name], ":", color=look.ink)
    for spare in grid.flat[len(cycles) :]:
        spare.remove()
    remark = "; dotted: without the filled rows" if unfilled else ""
    figure.supxlabel(HOUR_LABEL + remark, color=look.ink, size=NORMAL)


def _in_one_panel(figure: Figure, look: Look, code: str, cycles: Cycles, unfilled: Cycles) -> None:
    axes = dress(figure.subplots(), look, HOUR_LABEL, OUTPUTS[code].label, OUTPUTS[code].title)
    hour_axis(axes)
    for name, cycle in cycles.items():
        colour, marker = _SEASONS.get(name, (look.colour(code), "o"))
        hours = _middle_hours(cycle.size)
        axes.plot(hours, cycle, color=colour, marker=marker, markersize=4, label=name)
    keys = list(axes.lines)
    for name, cycle in unfilled.items():
        colour = _SEASONS[name][0] if name in _SEASONS else look.ink
        axes.plot(_middle_hours(cycle.size), cycle, ":", color=colour)
    if unfilled:
        keys.append(Line2D([], [], color=look.ink, linestyle=":", label="without the filled rows"))
    if keys:
        legend(figure, look, keys)


def cycle_figure(result: Result, look: Look, code: str, period: str = "season") -> Figure:
    output, slot = OUTPUTS[code], _slot_length(result)
    month, slots = sun.calendar(result.time)[1], DAY // slot
    names, group = (MONTHS, month - 1) if period == "month" else (_SEASONS, month % 12 // 3)
    places = group * slots + result.time % DAY // slot

    def cycles_of(values: Array) -> Cycles:
        typical = _typical(places, values, len(names) * slots, output.ratio)
        return dict(zip(names, typical.reshape(-1, slots), strict=True))

    values, filled = result.columns[code], result.filled_rows(code)
    cycles = {name: cycle for name, cycle in cycles_of(values).items() if not np.isnan(cycle).all()}
    measured = cycles_of(np.where(filled, np.nan, values))
    unfilled = {
        name: measured[name] for number, name in enumerate(names) if filled[group == number].any()
    }
    what = f"{'median' if output.ratio else 'mean'} daily cycle by {period}"
    remark = ice_remark(result, code)
    figure = new_figure(look, titled(result.lake, f"{what} ({remark})" if remark else what))
    draw = _side_by_side if period == "month" and len(cycles) > 1 else _in_one_panel
    draw(figure, look, code, cycles, unfilled)
    return figure


def heat_map_figure(result: Result, look: Look, code: str) -> Figure:
    output, slot = OUTPUTS[code], _slot_length(result)
    first, last = result.time[[0, -1]] // DAY
    places = (result.time - first * DAY) // slot
    cells = _typical(places, result.columns[code], (last - first + 1) * DAY // slot, output.ratio)
    low, high = np.nanquantile(cells, [0.01, 0.99]) if not np.isnan(cells).all() else (0, 1)
    # In grey, the two ends of a diverging scale look alike.
    signed = low < 0 < high and code not in ("t10", "wTemp") and not look.printed
    gap_word, gap_colour = ("white", look.paper) if look.printed else ("grey", GREY)
    if signed:
        low, high = -max(-low, high), max(-low, high)
    figure = new_figure(look, titled(result.lake, "every day, hour by hour"))
    title = f"{output.title}; {gap_word} is missing{' or frozen' if result.ice else ''}"
    axes = dress(figure.subplots(), look, y=HOUR_LABEL, title=title)
    axes.grid(False)
    image = axes.imshow(
        cells.reshape(-1, DAY // slot).T,
        cmap=colormaps["RdBu_r" if signed else "viridis"].with_extremes(bad=gap_colour),
        vmin=low,
        vmax=high,
        aspect="auto",
        origin="lower",
        interpolation="nearest",
        extent=(first, last + 1, 0, 24),
    )
    axes.set_yticks(range(0, 25, 3))
    if keys := mark_above(axes, result, code, look):
        legend(figure, look, keys)
    time_axis(axes)
    if span := span_with_values(result, code):
        show_span(axes, (span[0] // DAY * DAY, -(-span[1] // DAY) * DAY))
    bar = figure.colorbar(image, extend="both", pad=0.015, format=WholeNumbers())
    bar.set_label(output.label, color=look.ink, size=NORMAL)
    bar.ax.tick_params(colors=look.ink, labelsize=SMALL)
    return figure
