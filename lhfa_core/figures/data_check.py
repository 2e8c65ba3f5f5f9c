"""The inputs: when each has data, and each as it was read."""

from collections.abc import Sequence

import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from lhfa_core.check.timing import Coverage
from lhfa_core.figures.look import (
    BLUE,
    ORANGE,
    Look,
    day_numbers,
    dress,
    legend,
    new_figure,
    time_axis,
    titled,
)
from lhfa_core.figures.thinning import Track, draw_line
from lhfa_core.records.screening import exclusions_of
from lhfa_core.records.series import Series
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import INPUTS

_COLUMNS = 900


def coverage_figure(lake: str, coverages: Sequence[Coverage], look: Look) -> Figure:
    figure = new_figure(look, titled(lake, "when each input has data"))
    figure.set_figheight(1.3 + 0.35 * len(coverages))
    axes = dress(figure.subplots(), look)
    first, last = min(c.starts[0] for c in coverages), max(c.ends[-1] for c in coverages)
    edges = np.linspace(first, last, _COLUMNS + 1)
    left, right = day_numbers(edges[[0, -1]])
    shades = LinearSegmentedColormap.from_list("coverage", [ORANGE, BLUE])
    for row, covered in enumerate(coverages):
        within = (edges[1:] > covered.starts[0]) & (edges[:-1] < covered.ends[-1])
        shares = np.where(within, covered.shares(edges), np.nan)[np.newaxis]
        axes.imshow(
            shares,
            cmap=shades,
            vmin=0,
            vmax=1,
            aspect="auto",
            interpolation="nearest",
            extent=(left, right, row + 0.35, row - 0.35),
        )
    axes.set_yticks(range(len(coverages)), [covered.series.ext for covered in coverages])
    axes.set(xlim=(left, right), ylim=(len(coverages) - 0.5, -0.5))
    axes.grid(False, axis="y")
    time_axis(axes)
    legend(
        figure,
        look,
        [Patch(color=BLUE, label="data"), Patch(color=ORANGE, label="gap, or excluded")],
    )
    return figure


def input_figure(series: Series, config: Config, look: Look) -> Figure:
    """One input as it was read, with the periods that the method leaves out shaded."""
    quantity = INPUTS[series.ext]
    figure = new_figure(look, titled(series.label, quantity.name))
    axes = dress(figure.subplots(), look, y=f"{series.name} ({quantity.unit})")
    draw_line(axes, Track(series.time, series.durations, series.values), BLUE)
    excluded = config.exclude if config.method == "revised" else ()
    for period in exclusions_of(series, excluded):
        ends = np.array([period.first, period.last], "datetime64[s]").view(np.int64)
        axes.axvspan(
            *day_numbers(ends.clip(*series.time[[0, -1]])), color=ORANGE, alpha=0.35, linewidth=0
        )
    time_axis(axes)
    if axes.patches:
        legend(figure, look, [Patch(color=ORANGE, alpha=0.35, label="excluded")])
    return figure
