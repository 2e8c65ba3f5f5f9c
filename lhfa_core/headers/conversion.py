"""Values in a stated unit, turned into the unit of a lake file."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.physics import air
from lhfa_core.records.series import MISSING_CODES, Series, impossible
from lhfa_core.settings.units import Unit


def record_lengths(label: str, time: Array, stamps: str) -> Array:
    """The seconds that each row covers. The rows may be in any order."""
    distinct, places = np.unique(time, return_inverse=True)
    if distinct.size < 2:
        raise LhfaError(
            f"{label} gives a total, but one record does not show how long its interval is. "
            "Use a file with more records."
        )
    return Series("sw", label, distinct, np.zeros(distinct.size)).intervals(stamps)[1][places]


def out_of_range(values: Array, unit: Unit, ext: str) -> Array:
    """Which converted values cannot be readings. Humidity may still be in another measure."""
    if ext != "rh" or unit.measures == "share":
        return impossible(ext, values)
    return np.abs(values) > (0.09 if unit.measures == "mass ratio" else 90)


def converted(values: Array, unit: Unit, ext: str, seconds: Array | float = 1) -> Array:
    """With the codes for "missing" as NaN. A total is spread over its `seconds`."""
    result = (values + unit.shift) * unit.factor
    wrong = np.zeros(values.size, bool)
    if unit.is_total:
        result, wrong = result / seconds, values <= -99
    wrong |= out_of_range(result, unit, ext)
    result[wrong & np.isin(np.where(wrong, values, 0), MISSING_CODES)] = np.nan
    return result


def pressure_at(altitude: float, sea_level_pressure: Array) -> Array:
    """Undoes a reduction to sea level, by the standard atmosphere."""
    return sea_level_pressure * air.standard_pressure(altitude) / air.standard_pressure(0)
