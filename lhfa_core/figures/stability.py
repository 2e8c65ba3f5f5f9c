"""Stability classes by month, and the transfer coefficients against the wind."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.figures.budget import bar_period
from lhfa_core.figures.look import (
    BLUE,
    GREY,
    ORANGE,
    SKY,
    SMALL,
    VERMILION,
    Look,
    day_numbers,
    dress,
    legend,
    new_figure,
    time_axis,
    titled,
)
from lhfa_core.figures.marks import mark_above
from lhfa_core.figures.stack import show_span
from lhfa_core.results.period import rows_span
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import periods_of, span_of
from lhfa_core.settings.outputs import OUTPUTS

_LIMITS = (-1, -0.05, 0.05, 1)
# Each class, its colour, and a colour for print, where they go from light to dark.
_CLASSES = (
    ("very unstable, z/L < −1", VERMILION, "#FCE9A0"),
    ("unstable", ORANGE, "#EDB04E"),
    ("near neutral, ±0.05", GREY, "#909090"),
    ("stable", SKY, "#2A6A9E"),
    ("very stable, z/L > 1", BLUE, "#0B2545"),
)
_MOST_POINTS = 4000


def _classes(axes: Axes, result: Result, look: Look) -> list:
    stability = result.columns["obu"]
    known = ~np.isnan(stability)
    period, span = bar_period(result, known), span_of(result, known) or rows_span(result)
    dress(axes, look, y="Share of the rows (%)", title=f"Stability classes by {period}")
    periods = periods_of(result, period)
    classes, edges = np.digitize(stability, _LIMITS), day_numbers(periods.edges)
    base, keys = np.zeros(periods.names.size), []
    for number, (name, on_screen, in_print) in enumerate(_CLASSES):
        share = 100 * np.nan_to_num(periods.mean(np.where(known, classes == number, np.nan)))
        colour = in_print if look.printed else on_screen
        keys.append(
            axes.stairs(
                base + share, edges, baseline=base, fill=True, color=colour, linewidth=0, label=name
            )
        )
        base = base + share
    axes.set_ylim(0, 100)
    time_axis(axes, 7)
    show_span(axes, span)
    return keys + mark_above(axes, result, "obu", look)


def _coefficients(result: Result) -> list[str]:
    """Those of the first kind that the result has: at the sensors' heights, at 10 m, or neutral."""
    for ending in ("", "10", "10N", "N"):
        kind = (f"C_{letter}{ending}" for letter in "DEH")
        if codes := [code for code in kind if code in result.columns]:
            return codes
    return []


def _against_wind(axes: Axes, result: Result, look: Look, wind: Array, codes: list[str]) -> None:
    stride = wind.size // 200_000 | 1  # odd, so as not to keep step with the hours of the day
    highest = 0.0
    for code, dashes in zip(codes, ("-", "--", ":"), strict=False):
        x, y = wind[::stride], 1000 * result.columns[code][::stride]
        filled, known = result.filled_rows(code)[::stride], ~np.isnan(x + y)
        x, y, filled = x[known], y[known], filled[known]
        if not x.size:
            continue
        few = slice(None, None, max(1, x.size // _MOST_POINTS))
        dots: dict = {"color": look.colour(code), "rasterized": True}
        points = np.array([x[few], y[few]])
        axes.plot(*points[:, ~filled[few]], ".", alpha=0.18, ms=2.5, markeredgewidth=0, **dots)
        if filled.any():
            label = "filled rows" if code == codes[0] else ""
            axes.plot(*points[:, filled[few]], "x", alpha=0.5, ms=3, mew=0.5, label=label, **dots)
        bins = np.rint(2 * x)
        groups = [
            bins == one for one in np.unique(bins) if np.sum(bins == one) >= min(5, x.size / 20)
        ]
        medians = [np.median(y[group]) for group in groups]
        axes.plot(
            [np.median(x[group]) for group in groups],
            medians,
            dashes,
            color=look.colour(code),
            linewidth=2,
            label=f"{code}, median",
        )
        highest = max(highest, float(np.quantile(y, 0.98)), *medians)
    axes.set(xlim=(0, None), ylim=(0, 1.15 * highest or 1))
    if highest:
        axes.legend(frameon=False, labelcolor=look.ink, fontsize=SMALL, loc="upper right")


def stability_figure(result: Result, look: Look) -> Figure:
    codes, has_classes = _coefficients(result), "obu" in result.columns
    winds = [code for code in ("u10", "u10N") if code in result.columns]
    has_transfer = bool(codes and winds)
    if not (has_classes or has_transfer):
        raise LhfaError(
            "This view needs the output obu, or u10 with transfer coefficients such as C_D.",
            needs=[Need("outputs", "obu, u10, C_D, C_E, C_H")],
        )
    figure = new_figure(look, titled(result.lake, "stability and transfer"))
    panels = figure.subplots(1, has_classes + has_transfer, squeeze=False)[0]
    if has_classes:
        legend(figure, look, _classes(panels[0], result, look))
    if has_transfer:
        axes = dress(
            panels[-1],
            look,
            f"{OUTPUTS[winds[0]].name} (m/s)",
            "Transfer coefficient × 1000 (–)",
            "Transfer coefficients against wind speed",
        )
        _against_wind(axes, result, look, result.columns[winds[0]], codes)
    return figure
