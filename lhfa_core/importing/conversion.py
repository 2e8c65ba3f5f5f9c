"""A download's chosen columns, turned into the quantities and units of the lake files."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lhfa_core.base import arrays
from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.files.column_names import height_in
from lhfa_core.files.depths import (
    DEEPEST_SURFACE,
    column_of_depths,
    deep_rows,
    depth_factor,
    depth_in,
    depth_name,
)
from lhfa_core.files.tables.reading import Table
from lhfa_core.files.units import HUMIDITY_AS, Unit
from lhfa_core.importing.column_units import converted
from lhfa_core.importing.downloads import Download
from lhfa_core.importing.proposal import Columns, describe
from lhfa_core.physics import air
from lhfa_core.records.series import codes_notice
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import INPUTS

_MOST_DEPTHS = 200
_SURFACE_LAYER = 0.75  # m below the shallowest readings


@dataclass
class Records:
    """What becomes, or was, a lake file. For water, the first column is the surface."""

    time: Array
    columns: dict[str, Array]


def _by_depth(
    table: Table, temperature: Array, depth: Array, notices: list[Notice]
) -> Records | None:
    """None for one sensor that stays at about one depth."""
    known = ~np.isnan(temperature) & (depth < 2000)
    time, temperature, depth = table.time[known], temperature[known], depth[known].round(3)
    stamps, rows = np.unique(time, return_inverse=True)
    depths, places = np.unique(depth, return_inverse=True)
    one_sensor = np.unique(table.time).size > 0.7 * table.time.size
    shallow, deep = np.quantile(depth, [0.05, 0.95]) if depth.size else (0, 0)
    profiles = shallow <= DEEPEST_SURFACE and deep - shallow > 2 * _SURFACE_LAYER
    if one_sensor and not profiles:
        return None
    if one_sensor or depths.size > _MOST_DEPTHS:
        order = np.lexsort((depth, rows))
        top = order[np.flatnonzero(np.diff(rows[order], prepend=-1))]
        top = top[depth[top] <= np.quantile(depth[top], 0.05) + _SURFACE_LAYER]
        notices.append(
            Caution(
                f"{table.label}: the depths vary, so only the {top.size:,} shallowest of "
                f"{time.size:,} readings were taken, from {depth[top].min():g} to "
                f"{depth[top].max():g} m."
            )
        )
        name = depth_name(round(2 * np.median(depth[top])) / 2)
        return Records(time[top], {name: temperature[top]})
    means = arrays.means(places * stamps.size + rows, temperature, depths.size * stamps.size)
    by_depth = means.reshape(depths.size, stamps.size)
    return Records(stamps, dict(zip(map(depth_name, depths.tolist()), by_depth, strict=True)))


def _water(
    download: Download, table: Table, columns: dict[str, Array], notices: list[Notice]
) -> Records:
    layout = download.layout
    depths = column_of_depths(layout) if len(columns) == 1 else None
    if depths is not None and depths in table.columns:
        metres = np.abs(table.columns[depths]) * depth_factor(layout, depths)
        if records := _by_depth(table, next(iter(columns.values())), metres, notices):
            return records
        notices += deep_rows(table.label, layout.name(depths), metres[metres < 2000])
    titles = ["wtr" if (depth := depth_in(name)) is None else depth_name(depth) for name in columns]
    return Records(table.time, dict(zip(titles, columns.values(), strict=True)))


def _relative_humidity(
    label: str,
    measured: Array,
    unit: Unit,
    others: Mapping[str, Array],
    altitude: float,
    notices: list[Notice],
) -> Array:
    if "airT" not in others:
        raise LhfaError(
            f"{label}: {HUMIDITY_AS[unit.measures]} gives the relative humidity only with the air "
            "temperature from the same table. Choose its column too, or leave humidity out."
        )
    vapour = measured
    with np.errstate(all="ignore"):
        if unit.measures == "temperature":
            vapour = air.saturation_vapour_pressure(measured)
        elif unit.measures == "mass ratio":
            pressure, standard = (
                others.get("pres", np.full(measured.size, np.nan)),
                air.standard_pressure(altitude),
            )
            if np.isnan(pressure).any():
                notices.append(
                    Caution(
                        f"{label}: where there is no air pressure, specific humidity was "
                        f"converted at {standard:.0f} hPa, usual at {altitude:g} m. "
                        "If the lake's altitude differs, set it in the .hfx and import again."
                    )
                )
            vapour = air.vapour_pressure_from_specific(
                measured, np.where(np.isnan(pressure), standard, pressure)
            )
        return air.relative_humidity(vapour, others["airT"])


def _account(download: Download, ext: str, names: Columns, unit: Unit) -> list[Notice]:
    what = f"as {HUMIDITY_AS[unit.measures]} " if ext == "rh" and unit.measures != "share" else ""
    stated = download.stated_text(names[0], ext)
    source = "" if stated == unit.name else f" (the header says {stated or 'no unit'})"
    label = download.source.label
    notices = [
        Notice(f"{label}: {INPUTS[ext].name} from {describe(names)}, {what}in {unit.name}{source}.")
    ]
    height = 10 if re.search(r"ten_?meter|^[uv]10", names[0], re.I) else height_in(names[0])
    if ext == "wnd" and height and height != Config().wind_height:
        notices.append(
            Caution(
                f"{label}: the name says this wind is at {height:g} m. "
                f"Set the wind height to {height:g}."
            )
        )
    return notices


def records_of(
    download: Download,
    table: Table,
    picks: Mapping[str, tuple[Columns, Unit]],
    altitude: float,
    notices: list[Notice],
) -> dict[str, Records]:
    def values(name: str, ext: str, unit: Unit) -> Array:
        raw = table.columns[download.columns[name]]
        signed = ext == "wnd" and len(picks[ext][0]) == 2  # a component may be negative
        result = converted(np.abs(raw) if signed else raw, unit, ext)
        if (coded := np.isnan(result) & ~np.isnan(raw)).any():
            notices.append(codes_notice(f"{table.label}, {name}", raw[coded]))
        return result

    found: dict[str, Records] = {}
    single: dict[str, Array] = {}
    for ext in sorted(picks, key=lambda ext: ext == "rh"):  # humidity may need the others
        names, unit = picks[ext]
        notices += _account(download, ext, names, unit)
        columns = [values(name, ext, unit) for name in names]
        if ext == "wtr":
            found[ext] = _water(download, table, dict(zip(names, columns, strict=True)), notices)
        else:
            single[ext] = np.hypot(*columns) if len(columns) == 2 else columns[0]
            if ext == "rh" and unit.measures != "share":
                single[ext] = _relative_humidity(
                    table.label, single[ext], unit, single, altitude, notices
                )
            found[ext] = Records(table.time, {ext: single[ext]})
    return found
