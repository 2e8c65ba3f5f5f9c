"""Each month's evaporation and heat."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.base.times import DAY
from lhfa_core.figures.look import BLUE, GREY, SMALL, VERMILION, Look, day_numbers, titled
from lhfa_core.figures.marks import mark_season
from lhfa_core.figures.stack import Keys, Panel, heading, stacked_figure
from lhfa_core.figures.time_ticks import MonthFormatter, MonthLocator
from lhfa_core.results.readable import COMPLETE, decimals_for, number
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import Periods, calendar_periods, periods_of
from lhfa_core.results.totals import TOTALS, ice_remark, rates, total_name

_COLOURS = {"Evap": BLUE, "Qtot": VERMILION}
_MOST_LABELLED = 14  # months


def _draw(months: Periods, code: str, axes: Axes, look: Look) -> Keys:
    result, colour = months.result, _COLOURS[code]
    title = [f"{total_name(result, code)}, by month", ice_remark(result, code)]
    label = f"{'Evap' if code == 'Evap' else 'Heat'} ({TOTALS[code].unit})"
    heading(axes, look, label, "; ".join(filter(None, title)))
    amounts, errors = months.amount(code), months.amount_error(code)
    edges, known = day_numbers(months.edges), ~np.isnan(amounts)
    middles, widths = (edges[:-1] + edges[1:]) / 2, 0.72 * np.diff(edges)
    partly = known & (months.coverage(rates(result)[code]) < COMPLETE)
    whole, keys = known & ~partly, Keys()
    axes.bar(middles[whole], amounts[whole], widths[whole], color=colour, linewidth=0)
    if partly.any():
        hollow: dict = {"facecolor": look.paper, "hatch": "////", "linewidth": 0.8}
        axes.bar(middles[partly], amounts[partly], widths[partly], edgecolor=colour, **hollow)
        keys["partial month"] = Patch(edgecolor=GREY, **hollow)
    if errors is not None:
        keys["± 1 standard error"] = axes.errorbar(
            middles, amounts, errors, fmt="none", ecolor=look.ink, elinewidth=0.9
        )
    if amounts.size <= _MOST_LABELLED and not look.printed:
        tops = np.maximum(amounts + np.nan_to_num(0 if errors is None else errors), 0)
        for middle, amount, top in np.column_stack([middles, amounts, tops])[known]:
            axes.annotate(
                number(amount, decimals_for(amounts, 2)),
                (middle, top),
                (0, 2),
                textcoords="offset points",
                ha="center",
                color=look.ink,
                size=SMALL - 0.5,
            )
        low, high = axes.get_ylim()
        axes.set_ylim(low, high + 0.18 * (high - low))
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.grid(False, axis="x")
    return keys | mark_season(axes, result, code, look)


def monthly_figure(result: Result, look: Look) -> Figure:
    if not rates(result):
        raise LhfaError(
            "The monthly totals need the outputs Evap and Qtot.",
            needs=[Need("outputs", "Evap, Qtot")],
        )
    if "month" not in calendar_periods(result):
        raise LhfaError(
            "The monthly totals need rows shorter than a month.",
            needs=[Need("resolution", str(DAY))],
        )
    months = periods_of(result, "month")
    span = int(months.edges[0]), int(months.edges[-1])
    panels = [
        Panel(f"{code}_monthly", partial(_draw, months, code), span)
        for code in reversed(rates(result))
    ]
    figure = stacked_figure(look, titled(result.lake, "monthly totals"), panels, span)
    figure.axes[-1].xaxis.set(major_locator=MonthLocator(12), major_formatter=MonthFormatter())
    figure.set_figheight(1.2 + 1.7 * len(panels))
    return figure
