"""The unit of a logger's column: from the user, the file, or the size of its values."""

import re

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


def sample_of(selection: Selection, column: Column, ext: str) -> Array:
    """Values from all along the column, with none missing; nor, with no unit, any possible code."""
    readings, unit = selection.readings(column), column.stated_unit(ext)
    values = unit_clues.sample(readings.values[~np.isnan(readings.values)])
    if isinstance(unit, str):
        return values[~np.isin(values, MISSING_CODES)]
    return values[~np.isnan(converted(values, unit, ext, readings.step or DAY))]


def unit_by_size(selection: Selection, column: Column, ext: str) -> Unit | None:
    """None where the values would fit another unit too, or the name hints at one."""
    values, step = sample_of(selection, column, ext), selection.readings(column).step
    sizes = np.abs(values) if column.clue and column.clue.component else values
    units = unit_clues.units_by_size(ext, sizes, column.measure(ext), step or 0)
    a_total = INPUTS[ext].daily_means and names_a_total(column.name)
    no_speed = ext == "wnd" and re.search(r"force|run", column.name, re.I)
    return UNITS[units[0]] if len(units) == 1 and not (a_total or no_speed) else None


def assumed_wind_unit(selection: Selection, column: Column) -> list[Notice]:
    """A light wind in km/h looks like a fresh one in m/s. Lake files and models use only m/s."""
    is_component = column.clue and column.clue.component
    if column.stated_unit("wnd") or is_component or column.name.lower().startswith("wnd"):
        return []
    text = (
        f"{selection.label}: no unit was found for {column.name}, and it was read as m/s. If it is "
        "in km/h, knots or mph, give its unit."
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
