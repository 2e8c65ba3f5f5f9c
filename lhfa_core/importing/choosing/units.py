"""The unit of a logger's column: from the user, the file, or the size of its values."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY
from lhfa_core.headers.conversion import converted
from lhfa_core.headers.names import may_be_fahrenheit, names_a_total
from lhfa_core.importing.choosing.selection import Selection
from lhfa_core.importing.columns import Column
from lhfa_core.importing.mapping import Pick
from lhfa_core.records import unit_clues
from lhfa_core.records.series import MISSING_CODES
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.units import UNITS, Unit

AMERICAN_UNITS = ("°F", "mph", "inHg")
_PRESSURES = {"Pa": (30_000, np.inf), "hPa": (800, 1100), "kPa": (45, 115), "inHg": (20, 32)}
# Where the highest daily means lie. Totals in MJ or mol are smaller, and in J/cm² or Wh larger.
_DAILY_MEANS = {"sw": (40, 550), "lw": (40, 600), "par": (70, 1200)}


def sample_of(selection: Selection, column: Column, ext: str) -> Array:
    """Values from all along the column, with none missing; nor, with no unit, any possible code."""
    readings, unit = selection.readings(column), column.stated_unit(ext)
    values = unit_clues.sample(readings.values[~np.isnan(readings.values)])
    if isinstance(unit, str):
        return values[~np.isin(values, MISSING_CODES)]
    return values[~np.isnan(converted(values, unit, ext, readings.step or DAY))]


def _of_light(ext: str, column: Column, high: float, step: int | None) -> str | None:
    least, most = _DAILY_MEANS[ext]
    daily_totals = (step or 0) >= DAY and not least <= high <= most
    if names_a_total(column.name) or daily_totals or high > 2 * INPUTS[ext].highest:
        return None
    return INPUTS[ext].unit


def unit_by_size(selection: Selection, column: Column, ext: str) -> Unit | None:
    """None where the values would fit another unit too."""
    values, measure = sample_of(selection, column, ext), column.measure(ext)
    low, median, high = np.quantile(np.abs(values), [0.05, 0.5, 0.95]) if values.size else (0, 0, 0)
    name: str | None = INPUTS[ext].unit
    if measure == "temperature":
        fahrenheit = high > 40 or low > 32 if ext == "wtr" else high > 48
        name = "K" if 200 < median < 340 else None if fahrenheit else "°C"
    elif measure == "share":
        name = "fraction" if 0 < high <= 1.5 else "%" if median <= 120 else None
    elif measure == "mass ratio":
        name = "g/kg" if high > 0.1 else "kg/kg"
    elif measure == "speed":
        name = None if median > 13 or "force" in column.name.lower() else "m/s"
    elif measure == "pressure" and ext == "rh":
        name = "Pa" if high > 80 else "hPa" if high > 6 else None
    elif measure == "pressure":  # from 300 to 800 it may be mmHg, or hPa at a high lake
        name = next(
            (unit for unit, (least, most) in _PRESSURES.items() if least < median <= most), None
        )
    elif ext != "lwnet":
        name = _of_light(ext, column, high, selection.readings(column).step)
    return UNITS[name] if name else None


def assumed_wind_unit(selection: Selection, column: Column) -> list[Notice]:
    """A light wind in km/h looks like a fresh one in m/s. Lake files and models use only m/s."""
    is_component = column.clue and column.clue.component
    if column.stated_unit("wnd") or is_component or column.name.lower().startswith("wnd"):
        return []
    text = (
        f"{selection.label}: no unit was found for {column.name}, and it was read as m/s. If it is "
        "in km/h, knots or mph, import again and give its unit."
    )
    return [Caution(text).needing(Need("unit", "wnd=UNIT"))]


def states_american_units(selection: Selection) -> bool:
    clued = ((column, column.clue.ext) for column in selection.columns.values() if column.clue)
    return any(str(column.written(ext)) in AMERICAN_UNITS for column, ext in clued if ext != "rh")


def evident_unit(
    selection: Selection, column: Column, ext: str, saved: Pick | None, american: bool
) -> Unit | None:
    """None if the user must say. Their earlier word stands while the header is the same.

    `american` says that another column of the table is in such a unit as °F or mph.
    """
    stated = column.stated_unit(ext)
    if saved and saved.unit and str(stated) in ("", saved.header):
        return UNITS[saved.unit]
    if stated:
        return stated if isinstance(stated, Unit) else None
    unit = unit_by_size(selection, column, ext)
    # Water in °F is above 32, which its size shows.
    in_doubt = ext != "wtr" and (american or selection.download.format.units_vary)
    in_doubt |= may_be_fahrenheit(column.name)
    return None if in_doubt and str(unit) in ("°C", "m/s") else unit
