"""Profile readings and their fitted curves."""

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lhfa_core.base.times import stamp_text
from lhfa_core.figures.look import Look, dress, legend, log_scale, new_figure, titled
from lhfa_core.studies.study import Study

_QUANTITIES = {
    "wnd": ("Wind speed (m/s)", 1),
    "airT": ("Air temperature (°C)", 1),
    "q": ("Specific humidity (g/kg)", 1000),
}
_MOST_TIMES = 6


def profile_figure(study: Study, look: Look, row: int | None = None) -> Figure:
    """The profile in one `row` of the fits; by default, several from along the record."""
    fits, points, curves = (study.columns[name] for name in ("fit", "points", "curves"))
    count = fits["dateTime"].size
    rows = (
        np.unique(np.linspace(0, count - 1, _MOST_TIMES).round().astype(int))
        if row is None
        else np.array([row])
    )
    some = f", {rows.size} of {count}" if rows.size < count else ""
    figure = new_figure(look, titled(study.subject, f"readings and fitted profiles{some}"))
    names = [name for name in _QUANTITIES if name in points["quantity"].tolist()] or ["wnd"]
    panels = figure.subplots(1, len(names), sharey=True, squeeze=False)[0]
    colours = colormaps["viridis"](np.linspace(0.25, 0.85, rows.size))
    styles = list(zip(fits["dateTime"][rows], colours, "osD^vP", strict=False))
    for axes, name in zip(panels, names, strict=True):
        label, factor = _QUANTITIES[name]
        dress(axes, look, label, "Height (m)" if name == names[0] else "")
        for stamp, colour, marker in styles:
            for table, form in ((points, marker), (curves, "-")):
                if table["value"].size:
                    drawn = (table["dateTime"] == stamp) & (table["quantity"] == name)
                    axes.plot(
                        factor * table["value"][drawn],
                        table["height"][drawn],
                        form,
                        color=colour,
                        markersize=4.5,
                        linewidth=1,
                    )
    if points["height"].size:
        log_scale(panels[0], "y")
        heights = np.unique(points["height"])
        panels[0].set_yticks(heights[:: max(1, heights.size // 8)])
    failed = ["" if status.startswith("ok") else " (no fit)" for status in fits["status"][rows]]
    keys = [
        Line2D([], [], color=colour, marker=marker, label=stamp_text(stamp.astype(np.int64)) + note)
        for (stamp, colour, marker), note in zip(styles, failed, strict=True)
    ]
    legend(figure, look, keys)
    return figure
