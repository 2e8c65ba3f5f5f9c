"""A flux station's records: which of them count, and their place on the lake's rows."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY, HOUR, duration_text
from lhfa_core.base.wording import counted, listed
from lhfa_core.records import spacing
from lhfa_core.records.grid import Grid
from lhfa_core.records.series import impossible
from lhfa_core.studies import flux_columns
from lhfa_core.studies.flux_columns import FluxFilter, is_gap_filled

_RANGES = {"H": (-500, 1500), "LE": (-500, 1500), "ustar": (0, 5), "direction": (0, 360)}
_SMALLEST_MISSING_CODE = 6999
_GOOD_SHARE = 0.8  # of a day's records, for its mean to count


def _step(time: Array) -> int:
    distinct = np.unique(time)
    return spacing.usual_step(np.diff(distinct)) if distinct.size > 1 else HOUR // 2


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
        step = _step(time)
        middles = time + {"start": step / 2, "middle": 0, "end": -step / 2}[stamps]
        possible = {
            height: np.where(impossible("wnd", speed), np.nan, speed)
            for height, speed in winds.items()
        }
        return cls(label, middles, step, values, possible)

    def on(self, grid: Grid, values: Array, min_coverage: float) -> Array:
        """The mean of the records whose middle lies in each row."""
        rows = np.floor((self.middles - grid.start) / grid.step).astype(np.int64)
        used = (rows >= 0) & (rows < grid.size) & ~np.isnan(values)
        counts = np.bincount(rows[used], minlength=grid.size)
        enough = counts >= max(1, min_coverage * (grid.step // self.step))
        return np.bincount(rows[used], values[used], grid.size) / np.where(enough, counts, np.nan)


def _possible(label: str, name: str, role: str, values: Array, notices: list[Notice]) -> Array:
    low, high = _RANGES[role]
    outside = (values < low) | (values > high)
    if count := int(np.sum(outside & (np.abs(values) < _SMALLEST_MISSING_CODE))):
        notices.append(
            Caution(
                f"{label}: {counted(count, 'value')} of {name} outside {low} to {high} left out."
            )
        )
    return np.where(outside, np.nan, values)


def _by_share(flag: str, shares: Array, chosen: Collection[float], notices: list[Notice]) -> Array:
    """In FLUXNET's daily and longer means, the flag is the share of good data: 1 is best."""
    least = min(chosen, default=0)
    usable = 0 < least <= 1
    least = least if usable else _GOOD_SHARE
    kind = Caution if chosen and not usable else Notice
    notices.append(
        kind(
            f"{flag} is not a grade, but the share of each period that was measured or gap-filled "
            f"well. Only periods with a share of {least:g} or more are used."
        )
    )
    return shares >= least


def _passing(
    columns: Mapping[str, Array],
    named: Mapping[str, str],
    role: str,
    chosen: Collection[float] | None,
    step: int,
    notices: list[Notice],
) -> Array | bool:
    """Which records of one quantity pass its quality flag."""
    name, flag = named[role], named.get(f"{role}_flag")
    if flag is None:
        if is_gap_filled(name):
            notices.append(Caution(f"{name} is gap-filled: some of its values are not measured."))
        if chosen is not None:
            notices.append(
                Caution(
                    f"{name} has no quality flag of its own, so its poor records are used too."
                ).needing(Need("flag_column"))
            )
        return True
    if step >= DAY and flag.lower().endswith("_qc") and flux_columns.is_from_a_network([flag]):
        return _by_share(flag, columns[flag], chosen or (), notices)
    if is_gap_filled(name) and chosen is None:
        notices.append(Notice(f"{name} is gap-filled; only records with {flag} = 0 are used."))
        chosen = (0,)
    elif is_gap_filled(name) and set(chosen or ()) != {0}:
        notices.append(Caution(f"{name} is gap-filled: some of its values are not measured."))
    return True if chosen is None else np.isin(columns[flag], list(chosen))


def _unused_columns(
    label: str, names: Collection[str], named: Mapping[str, str], selection: FluxFilter
) -> Iterator[Notice]:
    fluxes = [flux for flux in ("H", "LE") if flux in named]
    for flux in fluxes:
        if others := flux_columns.other_positions(flux, named[flux], names):
            yield Notice(
                f"{label}: {named[flux]} was used, not {listed(others, 'or')}. To use another "
                "position, choose its quality flag as the flag column."
            )
    if layers := flux_columns.wind_layers(names):
        yield Notice(
            f"{label}: the numbers in {listed(layers)} are layers, not heights. For a wind "
            "profile, name the columns by their height in metres, such as wnd_2 and wnd_10."
        )
    screened = any(is_gap_filled(named[flux]) and f"{flux}_flag" in named for flux in fluxes)
    if (flags := flux_columns.flag_like(names)) and selection.flags is None and not screened:
        known = any(f"{flux}_flag" in named for flux in fluxes)
        lacking = "no flag values were chosen" if known else "none was chosen as the flag column"
        yield Caution(
            f"{label} has quality flags ({listed(flags[:4])}), but {lacking}, so poor records are "
            "used too."
        ).needing(Need("flags" if known else "flag_column"))


def selected(
    label: str,
    time: Array,
    columns: Mapping[str, Array],
    names: Collection[str],
    selection: FluxFilter,
    stamps: str,
    notices: list[Notice],
) -> Measured:
    """`names` are all the table's columns; `stamps` is the convention if the selection has none."""
    named, step = flux_columns.roles(names, selection, label), _step(time)
    if not np.ptp(time):
        notices.append(
            Caution(
                f"{label} has only one time stamp, which cannot show how long its period is. It "
                f"was taken as {duration_text(step)}."
            )
        )
    values = {
        role: _possible(label, named[role], role, columns[named[role]], notices)
        for role in _RANGES
        if role in named
    }
    direction, in_sector = values.pop("direction", None), np.ones(time.size, bool)
    if selection.sector and direction is not None:
        start, end = selection.sector
        in_sector = (direction - start) % 360 <= ((end - start) % 360 or 360)
    for role, readings in values.items():
        total = counted(int(np.sum(~np.isnan(readings))), "value")
        passing = _passing(columns, named, role, selection.flags, step, notices)
        readings[~(in_sector & passing)] = np.nan
        used = np.sum(~np.isnan(readings))
        notices.append(Notice(f"{label}, {named[role]}: {used:,} of {total} used."))
    notices += _unused_columns(label, names, named, selection)
    stamps = selection.stamps or stamps
    notices.append(Notice(f"{label}: each time stamp is taken as the {stamps} of its period."))
    winds = {
        height: np.where(in_sector, columns[name], np.nan)
        for name, height in flux_columns.wind_heights(names).items()
    }
    return Measured.stamped(label, time, stamps, values, winds)
