"""The heat budget by day or month, and what it adds up to."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.times import DAY
from lhfa_core.base.wording import listed
from lhfa_core.figures.look import (
    GREY,
    Look,
    day_numbers,
    dress,
    legend,
    new_figure,
    time_axis,
    titled,
)
from lhfa_core.figures.thinning import Track, draw_line
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import periods_of
from lhfa_core.settings.outputs import BUDGET_TERMS

_ENOUGH = 0.8  # of a period, for its mean to stand for it
_MOST_GAPS = 300
_WORDS = {"Qsin": "net short-wave", "Qlnet": "net long-wave", "Qe": "latent", "Qh": "sensible"}
# Output, its panel's title, its unit, and the factor from its value times seconds.
_TOTALS = (("Qtot", "Heat gained", "MJ/m²", 1e-6), ("Evap", "Water evaporated", "mm", 1 / DAY))


def _bars(axes: Axes, result: Result, look: Look, period: str, terms: dict[str, Array]) -> list:
    periods = periods_of(result, period)
    total = np.sum(list(terms.values()), axis=0)
    coverage = periods.coverage(total)
    # Part of a day is mostly dark or mostly light, so it is left out; part of a month is marked.
    shown = np.where((coverage >= _ENOUGH) | (period == "month"), 1, np.nan)
    edges = day_numbers(periods.edges)
    inset = 0.06 * np.diff(edges) if period == "month" else 0
    x = np.column_stack([edges[:-1] + inset, edges[1:] - inset]).ravel()

    def spaced(values: Array) -> Array:
        return np.column_stack([np.nan_to_num(values), np.zeros(values.size)]).ravel()[:-1]

    def bars(top: Array, base: Array, **style: Any) -> Patch:
        if period == "day":
            return axes.stairs(
                np.nan_to_num(top), edges, baseline=base, fill=True, linewidth=0, **style
            )
        return axes.stairs(spaced(top), x, baseline=spaced(base), fill=True, linewidth=0, **style)

    gains, losses = np.zeros(coverage.size), np.zeros(coverage.size)
    keys: list = []
    for code, values in terms.items():
        mean = np.nan_to_num(periods.mean(values + 0 * total) * shown)
        base = np.where(mean > 0, gains, losses)
        label = f"{'−' if BUDGET_TERMS[code] < 0 else ''}{code}, {_WORDS[code]}"
        keys.append(bars(base + mean, base, facecolor=look.colour(code), label=label))
        gains, losses = gains + np.maximum(mean, 0), losses + np.minimum(mean, 0)
    if period == "month" and (thin := (coverage > 0) & (coverage < _ENOUGH)).any():
        label = f"under {100 * _ENOUGH:g} % of the month"
        bars(gains * thin, losses * thin, facecolor="none", hatch="///", edgecolor=look.paper)
        keys.append(Patch(facecolor=GREY, hatch="///", edgecolor=look.paper, label=label))
    if "Qtot" in result.columns or len(terms) == len(BUDGET_TERMS):
        own = periods.mean(result.columns.get("Qtot", total) + 0 * total) * shown
        marker = "o" if own.size < 80 else ""
        keys += axes.plot(
            (edges[:-1] + edges[1:]) / 2,
            own,
            color=look.ink,
            linewidth=1,
            marker=marker,
            markersize=4,
            label="Qtot, total",
        )
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.use_sticky_edges = False
    return keys


def _cumulated(axes: Axes, result: Result, values: Array, colour: str) -> tuple[float, float, bool]:
    """Gives the sum, the share of the time that it covers, and whether gaps were shaded."""
    known = ~np.isnan(values)
    amounts = np.cumsum(np.where(known, values * result.durations, 0))
    draw_line(
        axes,
        Track(result.time, result.durations, np.where(known, amounts, np.nan)),
        colour,
        width=1.4,
    )
    starts = np.append(result.time[0], (result.time + result.durations)[known])
    ends = np.append(result.time[known], result.time[-1] + result.durations[-1])
    gaps = np.flatnonzero(ends > starts)
    gaps = gaps[np.argsort((starts - ends)[gaps])[:_MOST_GAPS]]
    spans = list(zip(day_numbers(starts[gaps]), day_numbers((ends - starts)[gaps]), strict=True))
    if spans:
        axes.broken_barh(
            spans, (0, 1), transform=axes.get_xaxis_transform(), color=GREY, alpha=0.3, linewidth=0
        )
    return amounts[-1], result.durations[known].sum() / (ends[-1] - starts[0]), bool(spans)


def budget_figure(result: Result, look: Look, period: str = "month") -> Figure:
    terms = {
        code: sign * result.columns[code]
        for code, sign in BUDGET_TERMS.items()
        if code in result.columns
    }
    columns = dict(result.columns)
    if len(terms) == len(BUDGET_TERMS):
        columns.setdefault("Qtot", np.sum(list(terms.values()), axis=0))
    totals = [total for total in _TOTALS if total[0] in columns]
    if not terms and not totals:
        raise LhfaError(
            f"The heat budget needs the outputs {listed(BUDGET_TERMS)}. Add them and run again."
        )
    period = "month" if result.step > DAY else period
    figure = new_figure(look, titled(result.lake, "heat budget"))
    heights = ([2.0] if terms else []) + [1] * len(totals)
    panels = list(
        figure.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    )
    keys = []
    if terms:
        lacking = [code for code in BUDGET_TERMS if code not in terms]
        title = f"Mean of each {period}, positive into the lake" + (
            f" (not computed: {listed(lacking)})" if lacking else ""
        )
        keys = _bars(
            dress(panels[0], look, y="Heat flux (W/m²)", title=title), result, look, period, terms
        )
    any_gaps = False
    for axes, (code, name, unit, factor) in zip(panels[bool(terms) :], totals, strict=True):
        amount, share, gaps = _cumulated(axes, result, columns[code] * factor, look.colour(code))
        part = (
            f" in the {int(1000 * share) / 10:g} % of the time with data; the rest is unknown"
            if gaps
            else ""
        )
        dress(axes, look, y=unit, title=f"{name}, cumulated: {amount:.4g} {unit}{part}")
        any_gaps |= gaps
    time_axis(panels[-1])
    if any_gaps:
        keys.append(Patch(color=GREY, alpha=0.3, linewidth=0, label="gap"))
    if keys:
        legend(figure, look, keys, 7)
    return figure
