"""The heat budget by day or month, and what it adds up to."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.base.times import DAY
from lhfa_core.base.wording import listed
from lhfa_core.figures.cumulative import cumulative_panels
from lhfa_core.figures.look import GREY, Look, day_numbers, say_across, titled
from lhfa_core.figures.marks import mark_season
from lhfa_core.figures.stack import Keys, Panel, Span, heading, stacked_figure
from lhfa_core.results.period import rows_span
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import ENOUGH, budget_rows, periods_of, span_of
from lhfa_core.results.totals import rates
from lhfa_core.settings.outputs import BUDGET_TERMS

_MOST_DAYS = 100  # a longer record opens by month
_WORDS = {
    "Qsin": "net short-wave",
    "Qlnet": "net long-wave",
    "Qe": "latent",
    "Qh": "sensible",
    "Qtot": "total",
}


def bar_period(result: Result, rows: Array, wanted: str = "") -> str:
    """`day` or `month`: as wanted if the rows allow it, or else to suit the span of `rows`."""
    if result.step > DAY:
        return "month"
    start, end = span_of(result, rows) or rows_span(result)
    return wanted or ("day" if end - start <= _MOST_DAYS * DAY else "month")


def _label(code: str, look: Look) -> str:
    signed = f"−{code}" if BUDGET_TERMS.get(code, 1) < 0 else code
    return signed if look.printed else f"{signed}, {_WORDS[code]}"


def _bars(axes: Axes, edges: Array, apart: bool, top: Array, base: Array, **style: Any) -> Patch:
    if apart:
        inset = 0.06 * np.diff(edges)
        edges = np.column_stack([edges[:-1] + inset, edges[1:] - inset]).ravel()
        top, base = (np.insert(values, range(1, values.size), 0) for values in (top, base))
    return axes.stairs(top, edges, baseline=base, fill=True, linewidth=0, **style)


def _draw(result: Result, rows: Array, period: str, span: Span, axes: Axes, look: Look) -> Keys:
    lacking = [code for code in BUDGET_TERMS if code not in result.columns]
    title = f"Mean of each {period}, positive into the lake"
    if result.ice:
        title += "; open water"
    if lacking:
        title += f" (not computed: {listed(lacking)})"
    heading(axes, look, "Heat flux (W/m²)", title)
    periods = periods_of(result, period)
    coverage = periods.share_of(rows)
    # Part of a day is mostly dark or mostly light, so it is left out; part of a month is marked.
    shown = coverage > 0 if period == "month" else coverage >= ENOUGH
    if not shown.any():
        say_across(axes, look, f"no {period} has enough data")
        return {}

    def mean(values: Array) -> Array:
        return np.where(shown, periods.mean(np.where(rows, values, np.nan)), np.nan)

    edges = day_numbers(periods.edges.clip(*span))
    apart = period == "month" or shown.sum() <= 31
    bars = partial(_bars, axes, edges, apart)
    gains, losses = np.zeros(coverage.size), np.zeros(coverage.size)
    keys: Keys = {}
    for code in (code for code in BUDGET_TERMS if code in result.columns):
        gain = np.nan_to_num(mean(BUDGET_TERMS[code] * result.columns[code]))
        base = np.where(gain > 0, gains, losses)
        keys[_label(code, look)] = bars(base + gain, base, facecolor=look.fill(code))
        gains, losses = gains + np.maximum(gain, 0), losses + np.minimum(gain, 0)
    if (total := rates(result).get("Qtot")) is not None:
        middles, marker = (edges[:-1] + edges[1:]) / 2, "o" if shown.sum() < 40 else ""
        (keys[_label("Qtot", look)],) = axes.plot(
            middles, mean(total), color=look.ink, linewidth=1, marker=marker, markersize=3.5
        )
    if (thin := shown & (coverage < ENOUGH)).any():
        hatched: dict = {"hatch": "///", "edgecolor": look.paper}
        bars(np.where(thin, gains, 0), np.where(thin, losses, 0), facecolor="none", **hatched)
        keys[f"under {100 * ENOUGH:g} % of the month"] = Patch(facecolor=GREY, **hatched)
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.use_sticky_edges = False
    return keys | mark_season(axes, result, "Qtot", look)


def budget_panels(result: Result, period: str = "") -> list[Panel]:
    """Those that the result's outputs allow."""
    if not result.columns.keys() & BUDGET_TERMS.keys():
        return cumulative_panels(result)
    rows = budget_rows(result)
    for code in result.columns.keys() & BUDGET_TERMS.keys():
        rows &= ~np.isnan(result.columns[code])  # a bar with an empty term would not add up
    span = span_of(result, rows)
    draw = partial(_draw, result, rows, bar_period(result, rows, period), span or rows_span(result))
    return [Panel("budget", draw, span, height=2), *cumulative_panels(result)]


def budget_figure(result: Result, look: Look, period: str = "") -> Figure:
    panels = budget_panels(result, period)
    if not panels:
        raise LhfaError(
            f"The heat budget needs the outputs {listed(BUDGET_TERMS)}.",
            needs=[Need("outputs", ", ".join([*BUDGET_TERMS, "Qtot", "Evap"]))],
        )
    return stacked_figure(look, titled(result.lake, "heat budget"), panels, rows_span(result))
