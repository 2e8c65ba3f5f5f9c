"""A flux station's table: its columns, its quality flags, and its place on the lake's rows."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.needs import Need
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.times import HOUR
from lhfa_core.base.wording import counted, listed, quoted, suggestion
from lhfa_core.records import spacing
from lhfa_core.records.grid import Grid
from lhfa_core.records.series import impossible

# Names in plain tables, EddyPro's full output and FLUXNET or AmeriFlux files; the best first.
_PLACE = r"(_pi)?(_\d+_\d+_\w+)?"
_NAMES = {
    "H": (rf"h{_PLACE}|qh", r"h_(f_mds|pi_f|f)"),
    "LE": (rf"le{_PLACE}|qe", r"le_(f_mds|pi_f|f)"),
    "ustar": (rf"ustar{_PLACE}|u\*|u_star",),
    "direction": (rf"wd{_PLACE}|wind_?dir\w*|wdir",),
    "H_flag": (rf"qc_h|h_qc|h_ssitc_test{_PLACE}|h_f_mds_qc", r"qc|flag|quality|qc_flag"),
    "LE_flag": (rf"qc_le|le_qc|le_ssitc_test{_PLACE}|le_f_mds_qc", r"qc|flag|quality|qc_flag"),
}
_WIND_AT = re.compile(r"(?:wnd|ws|wind|u)_(\d+(?:\.\d+)?)m?", re.I)
_RANGES = {"H": (-500, 1500), "LE": (-500, 1500), "ustar": (0, 5), "direction": (0, 360)}


@dataclass(frozen=True)
class Selection:
    """Which measured records count."""

    flags: Collection[float] | None = None
    flag_column: str | None = None
    sector: tuple[float, float] | None = None  # degrees, clockwise
    stamps: str | None = None


def wind_heights(names: Iterable[str]) -> dict[str, float]:
    found = {name: float(match[1]) for name in names if (match := _WIND_AT.fullmatch(name))}
    return {name: height for name, height in found.items() if height > 0}


def roles(names: Collection[str], selection: Selection, label: str) -> dict[str, str]:
    """The name of the column that serves each role."""
    found = {}
    for role, patterns in _NAMES.items():
        fits = (
            name
            for pattern in patterns
            for name in names
            if re.fullmatch(pattern, name.partition(" (")[0], re.I)
        )
        if name := next(fits, None):
            found[role] = name
    if column := selection.flag_column:
        if column not in names:
            raise LhfaError(f"{label} has no column {quoted(column)}. {suggestion(column, names)}")
        found |= {"H_flag": column, "LE_flag": column}
    if "H" not in found and "LE" not in found:
        raise LhfaError(
            f"{label} has no column H or LE. Name the measured fluxes so, upward positive."
        )
    if selection.sector and "direction" not in found:
        raise LhfaError(f"{label} has no wind direction for the sector. Name its column wind_dir.")
    if selection.flags is not None and not found.keys() & {"H_flag", "LE_flag"}:
        raise LhfaError(
            f"{label} has no column known as a quality flag. Say which it is.",
            needs=[Need("flag_column")],
        )
    if column and selection.flags is None:
        raise LhfaError(f"Say which values of {column} to keep.", needs=[Need("flags")])
    return found


@dataclass(frozen=True)
class Measured:
    label: str
    middles: Array  # [s since 1970]
    step: int
    values: dict[str, Array]  # H, LE and ustar, where measured
    winds: dict[float, Array]  # by height

    @classmethod
    def stamped(
        cls,
        label: str,
        time: Array,
        stamps: str,
        values: dict[str, Array],
        winds: Mapping[float, Array],
    ) -> "Measured":
        distinct = np.unique(time)
        step = spacing.usual_step(np.diff(distinct)) if distinct.size > 1 else HOUR // 2
        middles = time + {"start": step / 2, "middle": 0, "end": -step / 2}[stamps]
        possible = {z: np.where(impossible("wnd", own), np.nan, own) for z, own in winds.items()}
        return cls(label, middles, step, values, possible)

    def on(self, grid: Grid, values: Array, min_coverage: float) -> Array:
        """The mean of the records whose middle lies in each row."""
        rows = np.floor((self.middles - grid.start) / grid.step).astype(np.int64)
        used = (rows >= 0) & (rows < grid.size) & ~np.isnan(values)
        counts = np.bincount(rows[used], minlength=grid.size)
        enough = counts >= max(1, min_coverage * (grid.step // self.step))
        return np.bincount(rows[used], values[used], grid.size) / np.where(enough, counts, np.nan)


def _by_flags(
    columns: Mapping[str, Array],
    named: Mapping[str, str],
    flux: str,
    selection: Selection,
    notices: list[Notice],
) -> Array | bool:
    name, flags = named.get(f"{flux}_flag"), selection.flags
    filled = bool(re.search(r"_f(_|$)", named[flux], re.I))
    if filled and name and flags is None:
        notices.append(
            Notice(f"{named[flux]} is gap-filled; only measured records ({name} = 0) count.")
        )
        flags = (0,)
    elif filled:
        notices.append(
            Caution(f"{named[flux]} is gap-filled: not all of its values are measurements.")
        )
    return np.isin(columns[name], list(flags)) if name and flags is not None else True


def selected(
    label: str,
    time: Array,
    columns: Mapping[str, Array],
    names: Collection[str],
    selection: Selection,
    stamps: str,
    notices: list[Notice],
) -> Measured:
    """`names` are all the table's columns; `stamps` is the convention if the selection has none."""
    named = roles(names, selection, label)
    values = {}
    for role, (low, high) in _RANGES.items():
        if role in named:
            raw = columns[named[role]]
            values[role] = np.where((raw >= low) & (raw <= high), raw, np.nan)
            if wild := int(np.sum(np.isnan(values[role]) & (np.abs(raw) < 6999))):
                notices.append(
                    Caution(
                        f"{label}: {counted(wild, 'value')} of {named[role]} outside {low} to "
                        f"{high} left out."
                    )
                )
    direction, in_sector = values.pop("direction", None), np.ones(time.size, bool)
    if selection.sector and direction is not None:
        start, end = selection.sector
        in_sector = (direction - start) % 360 <= ((end - start) % 360 or 360)
    for role, own in values.items():
        flux = role if role != "ustar" else "H" if "H" in named else "LE"
        total = int(np.sum(~np.isnan(own)))
        own[~(in_sector & _by_flags(columns, named, flux, selection, notices))] = np.nan
        notices.append(
            Notice(
                f"{label}: {np.sum(~np.isnan(own)):,} of {counted(total, 'value')} of "
                f"{named[role]} count."
            )
        )
    unused = [name for name in names if re.search(r"(^|_)(qc|flag|quality|ssitc)(_|$)", name, re.I)]
    if (
        unused
        and selection.flags is None
        and not any("gap-filled;" in notice for notice in notices)
    ):
        notices.append(
            Caution(
                f"{label} has quality flags ({listed(unused[:4])}) but none was chosen, so poor "
                "records count too."
            )
        )
    stamps = selection.stamps or stamps
    notices.append(Notice(f"{label}: each stamp is taken as the {stamps} of its period."))
    winds = {
        z: np.where(in_sector, columns[name], np.nan) for name, z in wind_heights(names).items()
    }
    return Measured.stamped(label, time, stamps, values, winds)
