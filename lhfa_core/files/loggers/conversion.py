"""A download's chosen columns, turned into the quantities and units of the lake files."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lhfa_core.errors import LhfaError
from lhfa_core.files.column_names import depth_in
from lhfa_core.files.loggers.column_units import converted, header_unit
from lhfa_core.files.loggers.downloads import Download
from lhfa_core.files.loggers.proposal import Columns, describe
from lhfa_core.files.tables.reading import Table
from lhfa_core.files.units import HUMIDITY_AS, Unit, unit_in_name
from lhfa_core.inputs import INPUTS
from lhfa_core.notices import Caution, Notice
from lhfa_core.physics import air
from lhfa_core.physics.constants import Array
from lhfa_core.series import codes_notice

_MOST_DEPTHS = 200


@dataclass
class Records:
    """What becomes, or was, a lake file. For water, the first column is the surface."""

    time: Array
    columns: dict[str, Array]


def depth_column(download: Download) -> str | None:
    """The column that gives each row's depth, if the table has a row for each depth."""
    layout = download.layout
    stamps = [tuple(row[i] for i in layout.clock.columns if i < len(row)) for row in layout.sample]
    for name, index in download.columns.items():
        if re.match(r"depth|z$|tiefe", name, re.I):
            depths = {row[index] for row in layout.sample if index < len(row)}
            if len(set(stamps)) < 0.7 * len(stamps) or len(depths) < len(stamps) / 20:
                return name
    return None


def depth_name(depth: float) -> str:
    return f"wtr_{round(depth, 3):g}"


def _by_depth(table: Table, temperature: Array, depth: Array, notices: list[Notice]) -> Records:
    known = ~np.isnan(temperature) & (np.abs(depth) < 2000)
    time, temperature, depth = table.time[known], temperature[known], np.abs(depth[known]).round(3)
    stamps, rows = np.unique(time, return_inverse=True)
    depths, places = np.unique(depth, return_inverse=True)
    if depths.size > _MOST_DEPTHS:
        order = np.lexsort((depth, rows))
        top = order[np.flatnonzero(np.diff(rows[order], prepend=-1))]
        notices.append(
            Caution(
                f"{table.label}: the depths vary, so the shallowest reading at each time was "
                f"taken, from {depth[top].min():g} to {depth[top].max():g} m."
            )
        )
        return Records(stamps, {"wtr": temperature[top]})
    cell, size = places * stamps.size + rows, depths.size * stamps.size
    counts = np.bincount(cell, minlength=size)
    means = np.bincount(cell, temperature, size) / np.where(counts, counts, np.nan)
    by_depth = means.reshape(depths.size, stamps.size)
    return Records(stamps, dict(zip(map(depth_name, depths.tolist()), by_depth, strict=True)))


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
                        "converted at "
                        f"{standard:.0f} hPa, usual at {altitude:g} m. "
                        "If the lake's altitude differs, set it in the .hfx and import again."
                    )
                )
            vapour = air.vapour_pressure_from_specific(
                measured, np.where(np.isnan(pressure), standard, pressure)
            )
        return air.relative_humidity(vapour, others["airT"])


def _account(download: Download, ext: str, names: Columns, unit: Unit) -> list[Notice]:
    what = f"as {HUMIDITY_AS[unit.measures]} " if ext == "rh" and unit.measures != "share" else ""
    stated = header_unit(download, names[0], ext)
    source = "" if stated == unit else f" (the header says {stated.name if stated else 'no unit'})"
    label = download.source.label
    notices = [
        Notice(f"{label}: {INPUTS[ext].name} from {describe(names)}, {what}in {unit.name}{source}.")
    ]
    if ext == "wnd" and re.search(r"ten_?meter|(?<!\d)10 ?m\b|^[uv]10", names[0], re.I):
        notices.append(
            Caution(f"{label}: the name says this wind is at 10 m. Set the wind height to 10.")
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
        if ext == "wtr" and len(names) == 1 and (depths := depth_column(download)):
            length = unit_in_name(depths, "depth")
            metres = table.columns[download.columns[depths]] * (length.factor if length else 1)
            found[ext] = _by_depth(table, columns[0], metres, notices)
        elif ext == "wtr":
            titles = [
                "wtr" if (depth := depth_in(name)) is None else depth_name(depth) for name in names
            ]
            found[ext] = Records(table.time, dict(zip(titles, columns, strict=True)))
        else:
            single[ext] = np.hypot(*columns) if len(columns) == 2 else columns[0]
            if ext == "rh" and unit.measures != "share":
                single[ext] = _relative_humidity(
                    table.label, single[ext], unit, single, altitude, notices
                )
            found[ext] = Records(table.time, {ext: single[ext]})
    return found
