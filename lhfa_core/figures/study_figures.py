"""The figures of the studies, drawn from their tables alone."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lhfa_core.base.times import HOUR
from lhfa_core.figures.daily import HOUR_LABEL, hour_axis, mean_cycle
from lhfa_core.figures.look import (
    GREY,
    NAMED_BY_TITLE,
    SMALL,
    Look,
    day_numbers,
    dress,
    legend,
    log_scale,
    new_figure,
    one_to_one,
    time_axis,
    titled,
)
from lhfa_core.figures.profile_curves import profile_figure
from lhfa_core.figures.scheme_figures import (
    COLOURS,
    DASHES,
    calibration_figure,
    rows_of,
    schemes_figure,
)
from lhfa_core.figures.stored_heat import factor_figure
from lhfa_core.studies.headings import ESTIMATES, in_words
from lhfa_core.studies.study import Study

_MOST_POINTS = 6000


def _fluxes(study: Study) -> list[str]:
    return list(dict.fromkeys(study.columns["scores"]["flux"]))


def scatter_figure(study: Study, look: Look) -> Figure:
    series, scores, fluxes = study.columns["series"], study.columns["scores"], _fluxes(study)
    figure = new_figure(look, titled(study.subject, "computed against measured flux (W/m²)"))
    schemes = [scheme for scheme in ESTIMATES if scheme in scores["scheme"]]
    grid = figure.subplots(len(fluxes), len(schemes), squeeze=False)
    for row, (flux, scheme) in enumerate(zip(scores["flux"], scores["scheme"], strict=True)):
        column = schemes.index(scheme)
        axes, x, y = grid[fluxes.index(flux), column], series[flux], series[f"{flux}_{scheme}"]
        title = f"{ESTIMATES[scheme]}\nRMSE {scores['rmse'][row]:.1f}"
        axes.text(
            0.03,
            0.98,
            f"bias {scores['bias'][row]:+.1f}\nslope {scores['slope'][row]:.2f}\n"
            f"r² {scores['r2'][row]:.2f}",
            transform=axes.transAxes,
            verticalalignment="top",
            color=look.ink,
            size=SMALL - 1,
        )
        dress(axes, look, f"Measured {flux}", "" if column else f"Computed {flux}")
        axes.set_label(NAMED_BY_TITLE)
        axes.set_title(title, loc="left", color=look.ink, size=SMALL)
        both = np.flatnonzero(~np.isnan(x + y))
        both = both[:: max(1, both.size // _MOST_POINTS)]
        axes.plot(
            x[both],
            y[both],
            ".",
            color=COLOURS[scheme],
            markersize=3,
            markeredgewidth=0,
            alpha=0.5,
            rasterized=True,
        )
        # Every panel of a flux has the same scale, so that the schemes can be compared.
        estimates = (series.get(f"{flux}_{other}", x) for other in schemes)
        one_to_one(axes, look, *(np.array([x, one])[:, ~np.isnan(x + one)] for one in estimates))
        axes.locator_params(nbins=3)
        axes.tick_params(labelleft=not column)
    for axes in grid.flat:
        if not axes.lines:
            axes.remove()
    return figure


def cycles_figure(study: Study, look: Look) -> Figure:
    series, fluxes = study.columns["series"], _fluxes(study)
    figure = new_figure(
        look, titled(study.subject, "mean daily cycle, on the rows that have a measurement")
    )
    rows = rows_of(series)
    time, slot = rows.starts, HOUR if rows.step <= HOUR else 6 * HOUR
    for axes, flux in zip(figure.subplots(1, len(fluxes), squeeze=False)[0], fluxes, strict=True):
        hour_axis(dress(axes, look, HOUR_LABEL, in_words(flux)))
        shared = ~np.isnan(series[flux] + series[f"{flux}_zeng"])
        cycle = mean_cycle(time[shared], series[flux][shared], slot)
        axes.plot(*cycle, "o-", color=look.ink, markersize=4, label="Measured")
        for scheme in (scheme for scheme in ESTIMATES if f"{flux}_{scheme}" in series):
            axes.plot(
                *mean_cycle(time[shared], series[f"{flux}_{scheme}"][shared], slot),
                color=COLOURS[scheme],
                linestyle=DASHES[scheme],
                label=ESTIMATES[scheme],
            )
    legend(figure, look, list(axes.lines), columns=8)
    return figure


def roughness_figure(study: Study, look: Look) -> Figure:
    table = study.columns["roughness"]
    figure = new_figure(look, titled(study.subject, "roughness length by method and stability"))
    axes = dress(figure.subplots(), look, "Roughness length z0 (m), with its quartiles")
    methods, classes = (list(dict.fromkeys(table[name])) for name in ("method", "class"))
    colours = (look.ink, look.colour("Qh"), GREY, look.colour("Qe"))
    styles = dict(zip(classes, zip(colours, "osD^", strict=True), strict=False))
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
    x = day_numbers(days["dateTime"].view(np.int64))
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
    if study.kind == "calibration":
        return {"calibration": factor_figure}
    figures: dict[str, Callable[[Study, Look], Figure]] = {"scatter": scatter_figure}
    if study.settings:
        figures["calibration"] = calibration_figure
    figures |= {"cycles": cycles_figure, "roughness": roughness_figure}
    if "balance" in study.columns:
        figures["balance"] = balance_figure
    return figures
