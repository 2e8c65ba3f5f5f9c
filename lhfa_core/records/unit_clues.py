"""What the size of a series' values says about its unit."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.records.series import Series
from lhfa_core.settings.inputs import INPUTS


def sample(values: Array) -> Array:
    """Enough of the values for a quantile; the odd stride keeps clear of the daily cycle."""
    return values[:: max(1, values.size // 20_011) | 1]


def _likely_unit(ext: str, median: float, high: float) -> str | None:
    if ext in ("wtr", "airT") and 200 < median < 340:
        return "kelvin"
    if ext in ("wtr", "airT") and (40 if ext == "wtr" else 48) < high < 135:
        return "Fahrenheit"
    if ext == "rh" and high <= 1.5:
        return "a fraction from 0 to 1"
    if ext == "wnd" and median > 13:
        return "km/h, mph or knots"
    if ext == "pres" and 30 < median < 115:
        return "kPa (or inches of mercury)"
    if ext == "pres" and median > 30_000:
        return "Pa"
    return None


def wrong_unit(series: Series) -> str | None:
    """A sentence on the unit that the values seem to have, if it is not the right one."""
    median, high = np.quantile(sample(series.values), [0.5, 0.95])
    likely = _likely_unit(series.ext, median, high)
    if likely is None:
        return None
    return (
        f"The values (median {median:.4g}) look like {likely}, but must be in "
        f"{INPUTS[series.ext].unit}. The logger import converts them if you give it their unit."
    )
