"""The schemes side by side: their spread through time, and their errors against measured flux."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from lhfa_core.base.times import DAY, HOUR
from lhfa_core.figures.look import (
    BLUE,
    GREY,
    SCHEME_COLOURS,
    SMALL,
    Look,
    dress,
    legend,
    new_figure,
    time_axis,
    titled,
)
from lhfa_core.figures.marks import mark_season
from lhfa_core.figures.thinning import Track, draw_band, draw_line
from lhfa_core.records.grid import Grid
from lhfa_core.results.summaries import ENOUGH
from lhfa_core.revised.averaging import Averager
from lhfa_core.settings.outputs import OUTPUTS
from lhfa_core.settings.scheme_catalogue import SCHEME_NAMES
from lhfa_core.studies.headings import ESTIMATES, in_words
from lhfa_core.studies.scheme_spread import SPREAD_SCHEMES, STRESS_SCHEMES
from lhfa_core.studies.study import Columns, Study

COLOURS = SCHEME_COLOURS | {"calibrated": BLUE}
# So that the lines can be told apart in grey.
_DASHES = ("-", "--", "-.", ":", (0, (6, 1.5)), (0, (4, 1, 1, 1, 1, 1)), (0, (1, 3)))
DASHES: dict[str, Any] = dict(zip(ESTIMATES, cycle(_DASHES)))


def rows_of(table: Columns) -> Grid:
    time = table["dateTime"].view(np.int64)
    return Grid(int(time[0]), int(time[1] - time[0]) if time.size > 1 else HOUR, time.size)


def _bar_text(value: float) -> str:
    return f"{value:.1f}" if abs(value) >= 1 else f"{value:.3g}"


def _bars(axes: Axes, look: Look, by_scheme: Mapping[str, float]) -> None:
    rows, colours = range(len(by_scheme)), [COLOURS[scheme] for scheme in by_scheme]
    drawn = axes.barh(rows, list(by_scheme.values()), color=colours)
    axes.set_yticks(rows, [ESTIMATES[scheme] for scheme in by_scheme])
    axes.locator_params(axis="x", nbins=4)
    axes.bar_label(drawn, fmt=_bar_text, color=look.ink, size=SMALL, padding=2)
    axes.set(xmargin=0.3, ylim=(len(by_scheme) - 0.4, -0.6))
    axes.grid(False, axis="y")


def _row(table: Columns, flux: str) -> dict[str, float]:
    index = list(table["flux"]).index(flux)
    return {name: column[index] for name, column in table.items()}


def schemes_figure(study: Study, look: Look) -> Figure:
    series = study.columns["series"]
    rows = rows_of(series)
    # Five hourly lines over a season would only hide each other.
    daily = rows.step < DAY and rows.end - rows.start > 30 * DAY
    shown = Grid.covering(rows.start, rows.end, DAY) if daily else rows
    averager, durations = Averager(rows, shown, ENOUGH), np.full(shown.size, shown.step)
    figure = new_figure(
        look, titled(study.subject, "bulk schemes" + (", daily means" if daily else ""))
    )
    panels = figure.subplots(3, 2, width_ratios=(3.2, 1), height_ratios=(3, 3, 2))
    for (lines, bars), flux in zip(panels, ("Qe", "Qh", "tau"), strict=True):
        schemes = STRESS_SCHEMES if flux == "tau" else SCHEME_NAMES
        values = {scheme: averager.mean(series[f"{flux}_{scheme}"]) for scheme in schemes}
        dress(lines, look, y=OUTPUTS[flux].label, title=OUTPUTS[flux].title)
        if flux != "Qe":
            lines.sharex(panels[0, 0])
        if flux == "tau":
            means = _row(study.columns["stress"], flux)
            title = "Means (N/m²); others as Zeng"
        else:
            means = _row(study.columns["means"], flux)
            title = f"Means (W/m²); spread {means['spread_percent']:.0f} %"
            spread = [values[scheme] for scheme in SPREAD_SCHEMES]
            lowest, highest = np.min(spread, axis=0), np.max(spread, axis=0)
            draw_band(lines, Track(shown.starts, durations, lowest, highest), GREY)
            lines.tick_params(labelbottom=False)
        for scheme in schemes:
            track = Track(shown.starts, durations, values[scheme])
            line = draw_line(lines, track, COLOURS[scheme], ESTIMATES[scheme], 1)
            line.set_linestyle(DASHES[scheme])
        marks = mark_season(lines, study.result, flux, look) if study.result else {}
        dress(bars, look, title=title)
        _bars(bars, look, {scheme: means[scheme] for scheme in schemes})
    time_axis(panels[-1, 0], 8)
    keys = [
        Line2D([], [], color=COLOURS[scheme], linestyle=DASHES[scheme], label=ESTIMATES[scheme])
        for scheme in SCHEME_NAMES
    ]
    for label, mark in marks.items():
        mark.set_label(label)
    band = Patch(color=GREY, alpha=0.3, label="spread, without Lake")
    legend(figure, look, [*keys, band, *marks.values()], columns=9)
    return figure


def calibration_figure(study: Study, look: Look) -> Figure:
    """Each scheme's error, beside the calibrated one's on records that were not in its fit."""
    table = study.columns["coefficients"]
    fitted = np.flatnonzero(table["n"])[::-1]
    figure = new_figure(
        look, titled(study.subject, "calibration, scored on the half that was not fitted")
    )
    for axes, row in zip(figure.subplots(1, fitted.size, squeeze=False)[0], fitted, strict=True):
        flux = table["fitted_to"][row]
        scores = study.columns["ustar" if flux == "ustar" else "scores"]
        # The neutral estimate is fitted to the records that it is scored on, so it is no rival.
        rivals = (scores["flux"] == flux) & (scores["scheme"] != "neutral")
        title = (
            f"{in_words(table['coefficient'][row])}: {table['value'][row]:g}\n"
            f"halves: {table['first_half'][row]:.3g} and {table['second_half'][row]:.3g}\n"
            f"{table['n'][row]:,} records"
        )
        dress(axes, look, f"{in_words(flux)}, RMSE", title=title)
        _bars(axes, look, dict(zip(scores["scheme"][rivals], scores["rmse"][rivals], strict=True)))
        axes.set_ylim(len(SCHEME_NAMES) + 0.6, -0.6)
    return figure
