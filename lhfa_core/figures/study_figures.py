"""The figures of the studies, drawn from their tables alone."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from lhfa_core.base.arrays import Array
from lhfa_core.base.times import DAY, HOUR
from lhfa_core.figures.daily import hour_axis, mean_cycle
from lhfa_core.figures.look import (
    GREY,
    SCHEME_COLOURS,
    SMALL,
    Look,
    day_numbers,
    dress,
    legend,
    log_scale,
    new_figure,
    time_axis,
    titled,
)
from lhfa_core.figures.profile_curves import profile_figure
from lhfa_core.figures.thinning import Track, draw_band, draw_line
from lhfa_core.records import spacing
from lhfa_core.records.grid import Grid
from lhfa_core.revised.averaging import Averager
from lhfa_core.settings.outputs import OUTPUTS
from lhfa_core.settings.scheme_catalogue import SCHEME_NAMES
from lhfa_core.studies.scheme_spread import SPREAD_SCHEMES
from lhfa_core.studies.study import Columns, Study

_SPREAD_NAMES = {scheme: SCHEME_NAMES[scheme] for scheme in SPREAD_SCHEMES}
_NAMES = _SPREAD_NAMES | {"neutral": "Neutral, fitted z0"}
_MOST_POINTS = 6000


def _clock(table: Columns) -> tuple[Array, Array]:
    time = table["dateTime"].view(np.int64)
    return time, np.broadcast_to(
        spacing.usual_step(np.diff(time)) if time.size > 1 else HOUR, time.size
    )


def schemes_figure(study: Study, look: Look) -> Figure:
    series, means = study.columns["series"], study.columns["means"]
    time, durations = _clock(series)
    rows = Grid(int(time[0]), int(durations[0]), time.size)
    # Four hourly lines over a season would only hide each other.
    long = rows.step < DAY and rows.end - rows.start > 30 * DAY
    shown = Grid.covering(rows.start, rows.end, DAY) if long else rows
    mean, time, durations = (
        Averager(rows, shown, 0.8).mean,
        shown.starts,
        np.full(shown.size, shown.step),
    )
    figure = new_figure(
        look, titled(study.subject, "four bulk schemes" + (", daily means" if long else ""))
    )
    panels = figure.subplots(2, 2, sharex="col", width_ratios=(3.2, 1))
    for (lines, bars), flux in zip(panels, ("Qe", "Qh"), strict=True):
        values = np.array([mean(series[f"{flux}_{scheme}"]) for scheme in _SPREAD_NAMES])
        dress(lines, look, y=OUTPUTS[flux].label, title=OUTPUTS[flux].title)
        draw_band(lines, Track(time, durations, values.min(axis=0), values.max(axis=0)), GREY)
        keys = [
            draw_line(
                lines,
                Track(time, durations, own),
                SCHEME_COLOURS[scheme],
                _SPREAD_NAMES[scheme],
                1,
            )
            for scheme, own in zip(_SPREAD_NAMES, values, strict=True)
        ]
        row = list(means["flux"]).index(flux)
        dress(
            bars,
            look,
            x="Mean (W/m²)",
            title=f"Spread {means['spread'][row]:.3g} W/m², {means['spread_percent'][row]:.0f} %",
        )
        drawn = bars.barh(
            list(_SPREAD_NAMES.values()),
            [means[scheme][row] for scheme in _SPREAD_NAMES],
            color=[SCHEME_COLOURS[scheme] for scheme in _SPREAD_NAMES],
        )
        bars.bar_label(drawn, fmt="%.1f", color=look.ink, size=SMALL, padding=2)
        bars.set(xmargin=0.25, ylim=(len(_SPREAD_NAMES) - 0.4, -0.6))
        bars.grid(False, axis="y")
    time_axis(panels[1, 0], 8)
    legend(figure, look, [*keys, Patch(color=GREY, alpha=0.3, label="lowest to highest")])
    return figure


def _fluxes(study: Study) -> list[str]:
    return list(dict.fromkeys(study.columns["scores"]["flux"]))


def scatter_figure(study: Study, look: Look) -> Figure:
    series, scores, fluxes = study.columns["series"], study.columns["scores"], _fluxes(study)
    figure = new_figure(look, titled(study.subject, "computed against measured flux"))
    grid = figure.subplots(len(fluxes), len(_NAMES), sharex="row", sharey="row", squeeze=False)
    for row, (flux, scheme) in enumerate(zip(scores["flux"], scores["scheme"], strict=True)):
        column = list(_NAMES).index(scheme)
        axes, x, y = grid[fluxes.index(flux), column], series[flux], series[f"{flux}_{scheme}"]
        title = (
            f"{_NAMES[scheme]}\nbias {scores['bias'][row]:+.1f}, RMSE {scores['rmse'][row]:.1f}\n"
            f"slope {scores['slope'][row]:.2f}, r² {scores['r2'][row]:.2f}"
        )
        dress(axes, look, f"Measured {flux} (W/m²)", "" if column else f"Computed {flux} (W/m²)")
        axes.set_title(title, loc="left", color=look.ink, size=SMALL)
        both = np.flatnonzero(~np.isnan(x + y))
        both = both[:: max(1, both.size // _MOST_POINTS)]
        axes.plot(
            x[both],
            y[both],
            ".",
            color=SCHEME_COLOURS[scheme],
            markersize=3,
            markeredgewidth=0,
            alpha=0.5,
            rasterized=True,
        )
        axes.axline((0, 0), slope=1, color=look.ink, linewidth=0.8)
    for axes in grid.flat:
        if not axes.lines:
            axes.remove()
    return figure


def cycles_figure(study: Study, look: Look) -> Figure:
    series, fluxes = study.columns["series"], _fluxes(study)
    figure = new_figure(
        look, titled(study.subject, "mean daily cycle, on the rows that have a measurement")
    )
    time, durations = _clock(series)
    slot = HOUR if durations[0] <= HOUR else 6 * HOUR
    for axes, flux in zip(figure.subplots(1, len(fluxes), squeeze=False)[0], fluxes, strict=True):
        hour_axis(dress(axes, look, "Time of day on the logger's clock (h)", f"{flux} (W/m²)"))
        shared = 0 * (series[flux] + series[f"{flux}_zeng"])
        axes.plot(
            *mean_cycle(time, series[flux] + shared, slot),
            "o-",
            color=look.ink,
            markersize=4,
            label="Measured",
        )
        for scheme in (scheme for scheme in _NAMES if f"{flux}_{scheme}" in series):
            axes.plot(
                *mean_cycle(time, series[f"{flux}_{scheme}"] + shared, slot),
                color=SCHEME_COLOURS[scheme],
                label=_NAMES[scheme],
            )
    legend(figure, look, list(axes.lines))
    return figure


def roughness_figure(study: Study, look: Look) -> Figure:
    table = study.columns["roughness"]
    figure = new_figure(look, titled(study.subject, "roughness length by method and stability"))
    axes = dress(figure.subplots(), look, "Roughness length z0 (m), with its quartiles")
    methods, classes = (list(dict.fromkeys(table[name])) for name in ("method", "class"))
    styles = dict(
        zip(
            classes,
            zip((look.ink, look.colour("Qh"), GREY, look.colour("Qe")), "osD^", strict=True),
            strict=False,
        )
    )
    for row in np.flatnonzero(table["z0"] > 0):
        colour, marker = styles[table["class"][row]]
        y = methods.index(table["method"][row]) + 0.17 * (classes.index(table["class"][row]) - 1.5)
        axes.plot([table["z0_q25"][row], table["z0_q75"][row]], [y, y], color=colour)
        axes.plot(table["z0"][row], y, marker, color=colour)
    if axes.lines:
        log_scale(axes, "x")
        legend(
            figure,
            look,
            [
                Line2D([], [], color=colour, marker=marker, label=name)
                for name, (colour, marker) in styles.items()
            ],
        )
    axes.set_yticks(range(len(methods)), methods)
    axes.set_ylim(len(methods) - 0.5, -0.6)
    axes.grid(False, axis="y")
    return figure


def balance_figure(study: Study, look: Look) -> Figure:
    days, closure = study.columns["balance"], study.columns["closure"]
    figure = new_figure(look, titled(study.subject, "energy balance"))
    ratios = "; ".join(
        f"{ratio:.2f} ({basis})"
        for basis, ratio in zip(closure["basis"], closure["closure"], strict=True)
        if not np.isnan(ratio)
    )
    axes = dress(
        figure.subplots(),
        look,
        y="Daily mean (W/m²)",
        title=f"Closure ratio: {ratios or 'unknown'}",
    )
    lines = {
        "Rn": ("Net radiation", look.colour("Qsin")),
        "residual": ("Rn − H − LE", look.ink),
        "storage": ("Change in stored heat", look.colour("wTemp")),
    }
    x = day_numbers(_clock(days)[0])
    for name, (label, colour) in lines.items():
        if name in days:
            axes.plot(x, days[name], ".-", color=colour, label=label, linewidth=1)
    axes.set_xlim(x[0] - 1, x[-1] + 1)
    time_axis(axes)
    legend(figure, look, list(axes.lines))
    return figure


def figures_of(study: Study) -> dict[str, Callable[[Study, Look], Figure]]:
    if study.kind == "schemes":
        return {"schemes": schemes_figure}
    if study.kind == "profile":
        return {"profiles": profile_figure}
    figures = {"scatter": scatter_figure, "cycles": cycles_figure, "roughness": roughness_figure}
    return {**figures, "balance": balance_figure} if "balance" in study.columns else dict(figures)
