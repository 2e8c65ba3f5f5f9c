"""The unit of a logger's column: from the user, the header, or the size of its values."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.files.column_names import clue_in
from lhfa_core.files.units import MEASURES, UNITS, Unit
from lhfa_core.importing.downloads import Download
from lhfa_core.importing.mapping import Pick
from lhfa_core.records.series import MISSING_CODES, impossible
from lhfa_core.settings.inputs import INPUTS


def _measure(ext: str, name: str) -> str:
    clue = clue_in(name)
    return clue.measures if clue and clue.ext == ext and clue.measures else MEASURES[ext][0]


def converted(values: Array, unit: Unit, ext: str) -> Array:
    """In the lake file's unit for what was measured, with the codes for "missing" as NaN."""
    result = (values + unit.shift) * unit.factor
    if ext != "rh" or unit.measures == "share":
        wrong = impossible(ext, result)
    else:
        wrong = np.abs(result) > (0.09 if unit.measures == "mass ratio" else 90)
    result[wrong & np.isin(np.where(wrong, values, 0), MISSING_CODES)] = np.nan
    return result


def readings(download: Download, name: str, ext: str) -> Array:
    """A sample of the column without codes; with no stated unit, without any that might be one."""
    values, unit = download.sample(name), header_unit(download, name, ext)
    return values[
        ~(np.isnan(converted(values, unit, ext)) if unit else np.isin(values, MISSING_CODES))
    ]


def _by_size(ext: str, measure: str, values: Array) -> str | None:
    """None where the values would fit another unit too."""
    median, high = np.quantile(np.abs(values), [0.5, 0.95]) if values.size else (0, 0)
    if measure == "temperature":
        return "K" if median > 200 else None if high > (40 if ext == "wtr" else 48) else "°C"
    if measure == "share":
        return "fraction" if 0 < high <= 1.5 else "%"
    if measure == "mass ratio":
        return "g/kg" if high > 0.1 else "kg/kg"
    if measure == "speed":
        return None if median > 13 else "m/s"
    if measure == "pressure" and ext == "rh":
        return "Pa" if high > 80 else "hPa" if high > 6 else None
    if measure == "pressure":
        usual = {"Pa": (30_000, np.inf), "hPa": (300, 30_000), "kPa": (45, 115)}
        return next((unit for unit, (low, top) in usual.items() if low < median <= top), None)
    return INPUTS[ext].unit


def header_unit(download: Download, name: str, ext: str) -> Unit | None:
    stated = download.stated_unit(name, ext)
    return stated if isinstance(stated, Unit) else None


def evident_unit(download: Download, name: str, ext: str, saved: Pick | None) -> Unit | None:
    """None if the user must say. Their earlier word stands while the header is the same."""
    stated, earlier = download.stated_text(name, ext), saved and saved.unit
    if saved and earlier and stated in ("", saved.header):
        return UNITS[earlier]
    if stated:
        return header_unit(download, name, ext)
    likely = _by_size(ext, _measure(ext, name), readings(download, name, ext))
    return UNITS[likely] if likely else None
