"""The lake's hourly means against the station's."""

import numpy as np
from matplotlib.figure import Figure

from lhfa_core.base import arrays
from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.progress import report
from lhfa_core.base.times import HOUR
from lhfa_core.figures.inputs import CheckedInputs
from lhfa_core.figures.look import BLUE, Look, dress, new_figure, one_to_one, titled
from lhfa_core.records.screening import excluded
from lhfa_core.records.series import Series, impossible
from lhfa_core.settings.inputs import INPUTS

_MOST_POINTS = 4000


def _hourly(series: Series, used: Array, first: int, count: int) -> Array:
    report()
    hours = series.time // HOUR - first
    used = used & (hours >= 0) & (hours < count) & ~impossible(series.ext, series.values)
    return arrays.means(hours[used], series.values[used], count)


def station_figure(inputs: CheckedInputs, look: Look) -> Figure:
    found, first = inputs.found, inputs.span[0] // HOUR
    lake = {one.ext: one for one in found.series if not one.in_chain}
    station = {one.ext: one for one in found.station}
    agreements = found.filling.agreements if found.filling else ()
    shared = [one for one in agreements if one.ext in lake.keys() & station.keys()]
    if not shared:
        raise LhfaError("The lake and the station have no input with hours in common.")
    figure = new_figure(look, titled(found.lake, "hourly means against the station's, uncorrected"))
    rows, count = 1 + (len(shared) > 3), inputs.span[1] // HOUR - first + 1
    for number, agreement in enumerate(shared, 1):
        own, other, quantity = lake[agreement.ext], station[agreement.ext], INPUTS[agreement.ext]
        x = _hourly(other, np.ones(other.time.size, bool), first, count)
        y = _hourly(own, ~excluded(own, inputs.exclusions), first, count)
        points = np.array([x, y])[:, ~np.isnan(x + y)]
        axes = dress(
            figure.add_subplot(rows, -(-len(shared) // rows), number),
            look,
            f"Station ({quantity.unit})",
            f"Lake ({quantity.unit})",
            f"{quantity.name}, r = {agreement.correlation:.2f}",
        )
        few = points[:, :: 1 + points.shape[1] // _MOST_POINTS]
        axes.plot(*few, ".", color=look.for_line(BLUE), alpha=0.4, ms=3, mew=0, rasterized=True)
        one_to_one(axes, look, points)
    return figure
