"""Joining overlapping downloads, and adding them to what a lake's file already holds."""

from collections.abc import Sequence

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.times import stamp_text
from lhfa_core.base.wording import counted, listed
from lhfa_core.files.depths import depth_in, depth_or_surface
from lhfa_core.importing.conversion import Records


def _surface(records: Records) -> str:
    return min(records.columns, key=depth_or_surface)


def _aligned(parts: Sequence[Records], label: str, notices: list[Notice]) -> list[Records]:
    """The parts with the same columns, shallowest first, and their surfaces in one column."""
    own_surfaces = list(map(_surface, parts))
    surfaces = list(dict.fromkeys(own_surfaces))
    top = min(surfaces, key=lambda name: (depth_in(name) is None, depth_or_surface(name)))
    if len(surfaces) > 1:
        notices.append(
            Caution(
                f"{label}: the surface is {listed(surfaces)} in different parts of the record; "
                f"all went into {top}."
            )
        )
    renamed = [
        {top if name == surface else name: values for name, values in part.columns.items()}
        for part, surface in zip(parts, own_surfaces, strict=True)
    ]
    names = sorted(
        dict.fromkeys(name for part in renamed for name in part),
        key=depth_or_surface,
    )
    return [
        Records(part.time, {name: own.get(name, np.full(part.time.size, np.nan)) for name in names})
        for part, own in zip(parts, renamed, strict=True)
    ]


def _stacked(parts: Sequence[Records]) -> Records:
    time = np.concatenate([part.time for part in parts])
    order = np.argsort(time, kind="stable")
    columns = {
        name: np.concatenate([part.columns[name] for part in parts])[order]
        for name in parts[0].columns
    }
    return Records(time[order], columns)


def _differ(first: Array, second: Array) -> Array:
    return np.abs(first - second) > 1e-9 * (1 + np.abs(first))


def _interleaved(parts: Sequence[Records], label: str) -> list[Notice]:
    """Downloads of one sensor follow each other, or share their stamps; they never alternate."""
    time = np.concatenate([part.time for part in parts])
    owners = np.repeat(np.arange(len(parts)), [part.time.size for part in parts])
    _, firsts, counts = np.unique(time, return_index=True, return_counts=True)
    changes = np.count_nonzero(np.diff(owners[firsts[counts == 1]]))
    if changes < max(4 * len(parts), min(part.time.size for part in parts) / 5):
        return []
    return [
        Caution(
            f"{label}: records from different tables alternate in time, and were put into one "
            "series. If they are from different sensors or depths, import just one of them, and "
            "replace the earlier records."
        )
    ]


def joined(parts: Sequence[Records], label: str, notices: list[Notice]) -> Records:
    """One row for each stamp. Where downloads disagree, their mean."""
    whole = _stacked(_aligned(parts, label, notices))
    notices += _interleaved(parts, label) if len(parts) > 1 else []
    starts = np.flatnonzero(np.diff(whole.time, prepend=whole.time[0] - 1))
    if starts.size == whole.time.size:
        return whole
    clash = np.zeros(starts.size, bool)
    for name, values in whole.columns.items():
        low, high = np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)
        counts = np.add.reduceat(~np.isnan(values), starts, dtype=np.int64)
        mean = np.add.reduceat(np.nan_to_num(values), starts) / np.maximum(counts, 1)
        whole.columns[name] = np.where(high > low, mean, low)
        clash |= _differ(low, high)
    time = whole.time[starts]
    notices.append(
        Notice(f"{label}: {counted(whole.time.size - starts.size, 'repeated stamp')} merged.")
    )
    if clash.any():
        notices.append(
            Caution(
                f"{label}: different values share a stamp at {counted(int(clash.sum()), 'time')} "
                f"(the first is {stamp_text(time[clash][0])}); they were averaged. Are they from "
                "the same sensor, on the same clock, with the time of day in a column named Time?"
            )
        )
    return Records(time, whole.columns)


def added_to(old: Records, new: Records, label: str, notices: list[Notice]) -> Records:
    """New rows replace old ones with their stamps, so a wrong import can be redone."""
    old, new = _aligned([old, new], label, notices)
    notices += _interleaved([old, new], label)
    places = np.searchsorted(new.time, old.time).clip(max=new.time.size - 1)
    again = new.time[places] == old.time
    changed = np.zeros(old.time.size, bool)
    for name, values in old.columns.items():
        newer = new.columns[name][places]
        changed |= again & (_differ(values, newer) | (np.isnan(newer) & ~np.isnan(values)))
    if changed.any():
        notices.append(
            Caution(
                f"{label}: {counted(int(changed.sum()), 'earlier record')} replaced with "
                f"different values. The file as it was is kept as {label}.bak."
            )
        )
    if not again.all():
        notices.append(Notice(f"{label}: {counted(int((~again).sum()), 'earlier record')} kept."))
    kept = Records(old.time[~again], {name: values[~again] for name, values in old.columns.items()})
    return _stacked([kept, new])
