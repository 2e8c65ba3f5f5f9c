"""What the header of a lake file says about its values: their unit, quantity and height."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.needs import Need
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.files.column_names import (
    DOUBTFUL,
    at_sea_level,
    clue_in,
    height_in,
    may_be_fahrenheit,
)
from lhfa_core.files.conversions import converted, pressure_at, record_lengths
from lhfa_core.files.depths import too_deep
from lhfa_core.files.tables.layout import Layout
from lhfa_core.files.tables.reading import Table
from lhfa_core.files.units import MEASURES, UNITS, Unit, stated_unit
from lhfa_core.records.series import codes_notice, impossible
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import INPUTS


def _possible_count(ext: str, values: Array) -> int:
    return int(np.count_nonzero(~np.isnan(values) & ~impossible(ext, values)))


def _from_unit(table: Table, values: Array, unit: Unit | str, ext: str, stamps: str) -> Array:
    label, usual = table.label, INPUTS[ext].unit
    if isinstance(unit, Unit) and unit.measures == MEASURES[ext][0]:
        seconds = record_lengths(label, table.time, stamps) if unit.is_total else 1
        result = converted(values, unit, ext, seconds)
        # Someone may have converted the values, and left the header as it was.
        if _possible_count(ext, result) >= _possible_count(ext, values) / 2:
            table.notices.append(
                Notice(f"{label}: the header says {unit}, so the values were converted to {usual}.")
            )
            if (coded := np.isnan(result) & ~np.isnan(values)).any():
                table.notices.append(codes_notice(label, values[coded]))
            return result
    table.notices.append(
        Caution(
            f"{label}: the header says {unit}, but the values were read as {usual}. Correct the "
            "header, or convert the file with the logger import."
        )
    )
    return values


def in_lake_units(table: Table, layout: Layout, column: int, ext: str, config: Config) -> Array:
    """The column in the input's usual unit. What was done is added to the table's notices."""
    name, values = layout.names[column], table.columns[column]
    unit = stated_unit(name, layout.units[column], ext)
    if not unit and may_be_fahrenheit(name):
        table.notices.append(
            Notice(
                f"{table.label}: the F of {name} was taken to mean gap-filled, as in FLUXNET, and "
                f"the values were read as °C. If they are in °F, name the column {ext} (°F)."
            )
        )
    if unit not in ("", UNITS[INPUTS[ext].unit]):
        values = _from_unit(table, values, unit, ext, config.stamps)
    if ext == "pres" and at_sea_level(name):
        table.notices.append(
            Notice(
                f"{table.label}: the pressure is reduced to sea level, and was converted to the "
                f"lake's altitude, {config.altitude:g} m."
            )
        )
        return np.where(impossible(ext, values), values, pressure_at(config.altitude, values))
    return values


def header_warnings(
    label: str, layout: Layout, column: int, ext: str, config: Config
) -> list[Notice]:
    name = layout.names[column]
    clue = clue_in(name)
    if clue and clue.rank != DOUBTFUL and (clue.ext != ext or clue.measures):
        return [
            Caution(
                f"{label}: the column is named {name}, but was read as {INPUTS[ext].name}. "
                "Is it the right file?"
            )
        ]
    height = height_in(name) if ext == "wnd" else None
    if height and height != config.wind_height:
        return [
            Caution(
                f"{label}: the column {name} suggests a wind height of {height:g} m, but the "
                f"setting is {config.wind_height:g} m."
            ).needing(Need("wind_height", f"{height:g}"))
        ]
    return too_deep(label, name) if ext == "wtr" else []
