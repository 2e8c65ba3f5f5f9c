"""The course of the day: its mean by month or season, and every day as a heat map."""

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

_SEASONS = ("Dec–Feb", "Mar–May", "Jun–Aug", "Sep–Nov")
_HOUR_LABEL = "Time of day on the logger's clock (h)"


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


def mean_cycle(time: Array, values: Array, slot: int = HOUR) -> tuple[Array, Array]:
    """The middle of each part of the day [h], and the mean there."""
    slots = DAY // slot
    return (np.arange(slots) + 0.5) * slot / HOUR, _typical(
        time % DAY // slot, values, slots, False
    )


def cycle_figure(result: Result, look: Look, code: str, period: str = "season") -> Figure:
    output, slot = OUTPUTS[code], _slot_length(result)
    month, slots = sun.calendar(result.time)[1], DAY // slot
    names, group = (MONTHS, month - 1) if period == "month" else (_SEASONS, month % 12 // 3)
    places = group * slots + result.time % DAY // slot
    cycles = _typical(places, result.columns[code], len(names) * slots, output.ratio).reshape(
        -1, slots
    )
    filled = result.filled_rows(code)
    measured = _typical(
        places, np.where(filled, np.nan, result.columns[code]), cycles.size, output.ratio
    ).reshape(-1, slots)
    what = f"{'median' if output.ratio else 'mean'} daily cycle by {period}"
    remark = ice_remark(result, code)
    figure = new_figure(look, titled(result.lake, f"{what} ({remark})" if remark else what))
    unfilled = {
        name: measured[number] for number, name in enumerate(names) if filled[group == number].any()
    }
    hours = (np.arange(slots) + 0.5) * slot / HOUR
    present = [
        (name, cycle)
        for name, cycle in zip(names, cycles, strict=True)
        if not np.isnan(cycle).all()
    ]
    if period == "month" and len(present) > 1:
        columns = min(len(present), 4 if len(present) > 6 else 3)
        grid = figure.subplots(-(-len(present) // columns), columns, sharey=True, squeeze=False)
        for number, axes in enumerate(grid.flat):
            if number >= len(present):
                axes.remove()
                continue
            name, cycle = present[number]
            hour_axis(dress(axes, look, y="" if number % columns else output.label, title=name))
            axes.set_label(NAMED_BY_TITLE)
            axes.plot(hours, cycle, color=look.colour(code))
            if name in unfilled:
                axes.plot(hours, unfilled[name], ":", color=look.ink)
        remark = "; dotted: without the filled rows" if unfilled else ""
        figure.supxlabel(_HOUR_LABEL + remark, color=look.ink, size=NORMAL)
        return figure
    axes = dress(figure.subplots(), look, _HOUR_LABEL, output.label, output.title)
    hour_axis(axes)
    styles = dict(
        zip(_SEASONS, zip((SKY, GREEN, ORANGE, PURPLE), "osD^", strict=True), strict=True)
    )
    for name, cycle in present:
        colour, marker = styles.get(name, (look.colour(code), "o"))
        axes.plot(hours, cycle, color=colour, marker=marker, markersize=4, label=name)
    keys = list(axes.lines)
    for name, cycle in unfilled.items():
        axes.plot(hours, cycle, ":", color=styles.get(name, [look.ink])[0])
    if unfilled:
        keys.append(Line2D([], [], color=look.ink, linestyle=":", label="without the filled rows"))
    if keys:
        legend(figure, look, keys)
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
    axes = dress(figure.subplots(), look, y=_HOUR_LABEL, title=title)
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
