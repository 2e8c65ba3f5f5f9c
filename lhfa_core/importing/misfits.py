"""Why a column cannot be the input that its name suggests."""

import re

import numpy as np

from lhfa_core.base.times import DAY
from lhfa_core.files.column_names import words_of
from lhfa_core.files.conversions import converted, out_of_range
from lhfa_core.files.repeats import clashing
from lhfa_core.files.units import Unit, measures_something_else, units_for
from lhfa_core.importing.column_units import sample_of
from lhfa_core.importing.columns import Column
from lhfa_core.importing.selection import Readings, Selection
from lhfa_core.settings.inputs import INPUTS

_IN_THE_WATER = re.compile(
    r"\b(o?do|doobs|dosat|odosat|oxygen|o 2|(sp)?cond\w*|p ?h|turb\w*|chl\w*|sal|salinity)\b"
)


def is_from_a_sonde(selection: Selection) -> bool:
    names = map(words_of, selection.download.layout.names)
    return selection.depths is not None or any(map(_IN_THE_WATER.search, names))


def fits_unit(selection: Selection, column: Column, ext: str, unit: Unit) -> bool:
    """Whether most values could be readings of the input in this unit."""
    values = sample_of(selection, column, ext)
    if column.clue and column.clue.component:
        values = np.abs(values)
    result = converted(values, unit, ext, selection.readings(column).step or DAY)
    return 2 * int(out_of_range(result, unit, ext).sum()) <= values.size


def possible_units(selection: Selection, column: Column, ext: str) -> list[Unit]:
    whole = not (sample_of(selection, column, ext) % 1).any()  # as tenths always are
    units = (unit for unit in units_for(ext) if whole or not unit.name.startswith("0.1"))
    return [unit for unit in units if fits_unit(selection, column, ext, unit)]


def _adds_up_through_the_day(readings: Readings) -> bool:
    """Light falls every evening, but a running total only when it is reset."""
    values = readings.values[~np.isnan(readings.values)]
    if not readings.step or readings.step > DAY / 12 or values.size < 2 * DAY / readings.step:
        return False
    changes = np.diff(values)
    resets = (changes < 0) & (values[1:] < values[:-1] / 4)
    falls = changes < -1e-3 * values[:-1]
    lit = np.mean(values > 0) > 0.7
    return bool(lit and resets.any() and (falls & ~resets).sum() < resets.sum() / 2)


def _varies_with_depth(selection: Selection, readings: Readings) -> bool:
    depths = selection.depths_at(readings.rows)
    if depths is None:
        return False
    at_one_time = clashing([readings.time], readings.values).sum()
    return bool(at_one_time > 2 * clashing([readings.time, depths], readings.values).sum())


def misfit(selection: Selection, column: Column, ext: str) -> str:
    """The reason; empty if the column fits."""
    values, unit = sample_of(selection, column, ext), column.stated_unit(ext)
    readings, measure, rank = selection.readings(column), column.measure(ext), 0
    if column.clue:
        rank = column.clue.rank
    if not values.size:
        return "every value is missing or flagged as bad"
    if isinstance(unit, str) and measures_something_else(unit):
        return f"it is in {unit}, which cannot be converted to {INPUTS[ext].unit}"
    units = (
        [unit] if isinstance(unit, Unit) else [u for u in units_for(ext) if u.measures == measure]
    )
    low, high = np.quantile(values, [0.05, 0.95])
    bare_letter = measure == "mass ratio" and not unit and words_of(column.name) == "q"
    a_component = ext == "wnd" and low < -1 and not (column.clue and column.clue.component)
    fits = any(fits_unit(selection, column, ext, one) for one in units)
    if not fits or a_component or (bare_letter and high > 0.04):
        stated = f" {unit}" if unit else ""
        return f"its values, mostly {low:.4g} to {high:.4g}{stated}, do not fit"
    if re.search(r"_Tot\b", column.name) and isinstance(unit, Unit) and not unit.is_total:
        return "it is a sum of samples, and the file does not say how many"
    if ext == "pres" and rank == 1 and is_from_a_sonde(selection):
        return "it seems to be measured under water"
    if ext in ("sw", "par", "lw") and _adds_up_through_the_day(readings):
        return "it is a total that adds up through the day"
    if ext != "wtr" and _varies_with_depth(selection, readings):
        return "it changes with depth"
    return ""
