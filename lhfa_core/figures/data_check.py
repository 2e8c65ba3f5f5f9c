"""When each input has data."""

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
