"""Joining overlapping downloads, and adding them to what a lake's file already holds."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import permutations, product
from typing import Any

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import HOUR, offset_text, stamp_text
from lhfa_core.base.wording import counted, listed
from lhfa_core.headers.conversion import pressure_at
from lhfa_core.headers.depths import depth_in, depth_or_surface
from lhfa_core.headers.names import at_sea_level
from lhfa_core.headers.units import stated_unit
from lhfa_core.importing.converting import LakeTable
from lhfa_core.importing.mapping import ImportMapping
from lhfa_core.lake.input_file import best_columns, depth_columns, from_unit, is_convertible
from lhfa_core.records.series import DEEPEST_SURFACE
from lhfa_core.records.spacing import usual_step
from lhfa_core.settings.inputs import INPUTS, SEA_LEVEL_PRESSURE, sensor_name
from lhfa_core.tables.layout import Layout, sniff
from lhfa_core.tables.reading import onto_one_clock, read_table
from lhfa_core.tables.repeats import differ, first_known
from lhfa_core.tables.sources import Source

_MOST_BY_WEATHER = 25  # hPa, between the median pressures of two downloads
_LONGEST_JOINT = 3 * HOUR
_MOST_AT_A_JOINT = {"airT": 15, "wtr": 4, "pres": 15}  # K or hPa


class DifferentSeries(LhfaError):
    """Tables that cover the same times with other values."""


def _with_main_as(part: LakeTable, title: str, also_as_before: bool = False) -> LakeTable:
    others = {n: v for n, v in part.columns.items() if also_as_before or n != part.main_title}
    return replace(part, columns={title: part.main_values, **others})


def _median_spread(parts: Sequence[LakeTable]) -> float:
    known = (part.main_values[~np.isnan(part.main_values)] for part in parts)
    return float(np.ptp([np.median(values) for values in known if values.size]))


def _at_one_level(
    parts: Sequence[LakeTable], label: str, altitude: float | None, notices: list[Notice]
) -> list[LakeTable]:
    if altitude is None:
        raise LhfaError(
            f"{label}: some of the pressures are reduced to sea level, and some are not. To join "
            "them, the lake's altitude is needed.",
            needs=[Need("altitude")],
        )
    notices.append(Notice(f"{label}: the sea-level pressures were converted to {altitude:g} m."))
    at_the_lake = []
    for part in parts:
        columns = dict(part.columns)
        if part.main_title == SEA_LEVEL_PRESSURE:
            columns[SEA_LEVEL_PRESSURE] = pressure_at(altitude, columns[SEA_LEVEL_PRESSURE])
        at_the_lake.append(_with_main_as(replace(part, columns=columns), "pres"))
    if (spread := _median_spread(at_the_lake)) > _MOST_BY_WEATHER:
        notices.append(
            Caution(
                f"{label}: the parts of the record now differ by {spread:.0f} hPa, which is more "
                "than weather explains. Check the altitude, and which pressures are at sea level."
            )
        )
    return at_the_lake


def _with_one_main_column(
    parts: Sequence[LakeTable], label: str, altitude: float | None, notices: list[Notice]
) -> list[LakeTable]:
    """Another sensor near the surface continues the record; one that runs beside it does not."""
    titles = list(dict.fromkeys(part.main_title for part in parts))
    if len(titles) == 1:
        return list(parts)
    if SEA_LEVEL_PRESSURE in titles:
        return _at_one_level(parts, label, altitude, notices)
    top = min(titles, key=lambda name: (depth_in(name) is None, depth_or_surface(name)))
    spans = [(part.time.min(), part.time.max()) for part in parts if part.main_title == top]
    result, moved = [], []
    for part in parts:
        title, first, last = part.main_title, part.time.min(), part.time.max()
        shared = sum(max(0, min(last, end) - max(first, start)) for start, end in spans)
        beside = shared > (last - first) / 2 or any(a <= first and last <= b for a, b in spans)
        depth = depth_in(title)
        if title != top and (depth is None or (depth <= DEEPEST_SURFACE and not beside)):
            in_a_chain = any(title in other.columns for other in parts if other.main_title == top)
            moved.append(title)
            result.append(_with_main_as(part, top, in_a_chain))
        else:
            result.append(part)
    if moved:
        notices.append(
            Caution(
                f"{label}: the surface is {listed(dict.fromkeys([top, *moved]))} in different "
                f"parts of the record; all went into {top}."
            )
        )
    return result


def _stacked(parts: Sequence[LakeTable]) -> LakeTable:
    """All rows in order of time, and all columns: the chain first, from the top."""
    time = np.concatenate([part.time for part in parts])
    order = np.argsort(time, kind="stable")
    names = list(dict.fromkeys(name for part in parts for name in part.columns))
    if names[0].startswith("wtr"):
        chain = [
            n for n in names if n == names[0] or (n.startswith("wtr_") and depth_in(n) is not None)
        ]
        names = sorted(chain, key=depth_or_surface) + [n for n in names if n not in chain]
    columns = {name: np.concatenate([part.column(name) for part in parts])[order] for name in names}
    return replace(parts[0], time=time[order], columns=columns)


def _interleaved(parts: Sequence[LakeTable], label: str) -> list[Notice]:
    """Downloads of one sensor follow each other, or share their stamps; they never alternate."""
    parts = [part for part in parts if part.main_title == parts[0].main_title]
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


def _jumps(parts: Sequence[LakeTable], label: str) -> list[Notice]:
    """Where one download continues another, so do its values."""
    title = parts[0].main_title
    ext = title.partition("_")[0]
    if ext not in _MOST_AT_A_JOINT:
        return []
    rows = ((part, ~np.isnan(part.column(title))) for part in parts)
    series = [(p.time[known], p.columns[title][known]) for p, known in rows if known.any()]
    for (time, values), (next_time, next_values) in permutations(series, 2):
        if not 0 < next_time[0] - time[-1] <= _LONGEST_JOINT:
            continue
        before = np.median(values[time > time[-1] - _LONGEST_JOINT])
        after = np.median(next_values[next_time < next_time[0] + _LONGEST_JOINT])
        if min(abs(after - before), abs(next_values[0] - values[-1])) > _MOST_AT_A_JOINT[ext]:
            text = (
                f"{label}: the values jump from {before:.4g} to {after:.4g} {INPUTS[ext].unit} "
                f"where two downloads meet, at {stamp_text(next_time[0])}. Check that both have "
                "the right column and unit."
            )
            return [Caution(text)]
    return []


def joined(
    parts: Sequence[LakeTable], label: str, altitude: float | None, notices: list[Notice]
) -> LakeTable:
    """One row for each time stamp. Where tables disagree at a few, the first table's value."""
    if len(parts) == 1:
        return parts[0]
    parts = _with_one_main_column(parts, label, altitude, notices)
    whole = _stacked(parts)
    notices += _interleaved(parts, label) + _jumps(parts, label)
    size = whole.time.size
    starts = np.flatnonzero(np.diff(whole.time, prepend=whole.time[0] - 1))
    time, clash, columns = whole.time[starts], np.zeros(starts.size, bool), {}
    for name, values in whole.columns.items():
        clash |= differ(np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts))
        columns[name] = first_known(values, starts)
    if clash.any():
        count, first = counted(int(clash.sum()), "time stamp"), stamp_text(time[clash][0])
        found = f"{label}: the tables have different values at {count} (the first is {first})"
        if clash.sum() > max(2, min(part.time.size for part in parts) / 5):
            raise DifferentSeries(
                f"{found}, so they seem to be from different sensors or sites, or on different "
                "clocks. Import only one of them."
            )
        notices.append(Caution(f"{found}; those of the first table were taken."))
    elif starts.size < size:
        repeats = counted(size - starts.size, "repeated time stamp")
        notices.append(Notice(f"{label}: {repeats} merged."))
    return LakeTable(time, columns)


def _only_missing(old: LakeTable, new: LakeTable) -> LakeTable:
    """The old values at their own time stamps, and the new ones in their gaps."""
    columns, adds = {}, np.zeros(new.time.size, bool)
    for name, values in new.columns.items():
        earlier = old.column(name)
        time, first = np.unique(old.time[~np.isnan(earlier)], return_index=True)
        covered = np.isin(new.time, time)
        if time.size > 1:
            steps = np.diff(time)
            close = np.concatenate([[False], steps <= 1.5 * usual_step(steps), [False]])
            covered |= close[np.searchsorted(time, new.time)]
        adds |= ~covered & ~np.isnan(values)
        kept = LakeTable(time, {name: earlier[~np.isnan(earlier)][first]})
        columns[name] = np.where(covered, kept.main_at(new.time), values) if time.size else values
    return LakeTable(new.time[adds], {name: values[adds] for name, values in columns.items()})


def _at_two_depths(old: LakeTable, new: LakeTable, label: str) -> list[Notice]:
    """If a download is imported again with other depths, its earlier columns are still there."""
    left = [name for name in old.columns if name not in new.columns and name not in old.texts]
    if not left:
        return []
    _, old_rows, new_rows = np.intersect1d(old.time, new.time, return_indices=True)
    some = slice(None, None, old_rows.size // 1000 + 1)
    for before, now in product(left, new.columns):
        values, newer = old.columns[before][old_rows[some]], new.columns[now][new_rows[some]]
        varies = np.unique(values[~np.isnan(values)]).size > 1
        if varies and np.allclose(values, newer, rtol=0, equal_nan=True):
            text = (
                f"{label}: {before} and {now} have the same values, so one thermometer seems to "
                "stand at two depths. To correct a depth, import all the downloads again, and "
                "replace the earlier records."
            )
            return [Caution(text).needing(Need("replace"))]
    return []


def added_to(
    old: LakeTable,
    new: LakeTable,
    label: str,
    altitude: float | None,
    keep_existing: bool,
    notices: list[Notice],
) -> tuple[LakeTable, int]:
    """The records together, and how many of the old ones had their values changed.

    New values replace old ones with their time stamps, so a wrong import can be redone. Columns
    that the new records lack keep all their values.
    """
    old, new = _with_one_main_column([old, new], label, altitude, notices)
    notices += _at_two_depths(old, new, label)
    if keep_existing:
        new = _only_missing(old, new)
        notices.append(Notice(f"{label}: {counted(new.time.size, 'missing record')} added."))
        if not new.time.size:
            return _stacked([old]), 0
    notices += _interleaved([old, new], label) + _jumps([old, new], label)
    places = np.searchsorted(new.time, old.time).clip(max=new.time.size - 1)
    again = new.time[places] == old.time
    changed, columns = np.zeros(old.time.size, bool), dict(new.columns)
    for name, values in old.columns.items():
        if name in new.columns:
            newer = new.columns[name][places]
            changed |= again & (differ(values, newer) | (np.isnan(newer) & ~np.isnan(values)))
        else:
            columns[name] = np.full(new.time.size, np.nan)
            columns[name][places[again][::-1]] = values[again][::-1]
    if changed.any():
        notices.append(
            Caution(
                f"{label}: {counted(int(changed.sum()), 'earlier record')} replaced with "
                "different values. The file as it was is kept in the lake's history. You can "
                "add only what is missing instead, or keep these records as a separate station."
            ).needing(Need("keep_existing"), Need("station", "NAME"))
        )
    if not again.all():
        notices.append(Notice(f"{label}: {counted(int((~again).sum()), 'earlier record')} kept."))
    kept = {name: values[~again] for name, values in old.columns.items()}
    parts = [replace(old, time=old.time[~again], columns=kept), LakeTable(new.time, columns)]
    return _stacked(parts), int(changed.sum())


def _titles(layout: Layout, ext: str) -> dict[int, str]:
    """The input's own columns, the one that a run uses first. A second at one depth is not one."""
    titles: dict[str, int] = {}
    for column, depth in depth_columns(layout).items() if ext == "wtr" else ():
        titles.setdefault(sensor_name(depth), column)
    if titles:
        return {column: title for title, column in titles.items()}
    column = best_columns(layout, ext)[0][0]
    reduced = ext == "pres" and at_sea_level(layout.names[column])
    return {column: SEA_LEVEL_PRESSURE if reduced else ext}


def _other_titles(layout: Layout, titles: Mapping[int, str]) -> dict[int, str]:
    """Those of the columns beside the input's own, which have `titles`."""
    others = {}
    for column in layout.value_columns:
        is_row_number = not layout.names[column] and column < layout.clock.columns[0]
        if column in titles or layout.is_blank(column) or is_row_number:
            continue
        title, unit = layout.name(column), layout.units[column]
        if unit:  # a row of units is not written again
            title += f" ({unit})"
        others[column] = f"{title} (column {column + 1})" if title in titles.values() else title
    return others


def with_earlier(
    new: LakeTable,
    source: Source,
    ext: str,
    saved: ImportMapping,
    mapping: ImportMapping,
    site: Mapping[str, Any],
    keep_existing: bool,
    notices: list[Notice],
) -> tuple[LakeTable, int]:
    """`saved` is the mapping before this import, and `mapping` the one after it."""
    layout = sniff(source)
    titles = _titles(layout, ext)
    same_column = ext in saved.picks and saved.picks[ext].columns == mapping.picks[ext].columns
    # Earlier records from the same column are as downloaded, unless an altitude converted them.
    unconverted = saved.unmarked_pressure or "altitude" not in site
    at_sea_level_too = same_column and unconverted and new.main_title == SEA_LEVEL_PRESSURE
    if at_sea_level_too and SEA_LEVEL_PRESSURE not in titles.values():
        titles = dict.fromkeys(titles, SEA_LEVEL_PRESSURE)
        notices.append(Notice(f"{source.label}: the earlier records are at sea level too."))
    units = {i: stated_unit(layout.names[i], layout.units[i], ext) for i in titles}
    if any(unit and not is_convertible(unit, ext) for unit in units.values()):
        raise LhfaError(
            f"The header of {source.label} does not give {INPUTS[ext].unit}, so new records cannot "
            "be added to it. Correct that file, or replace the earlier records.",
            needs=[Need("replace")],
        )
    others = _other_titles(layout, titles)
    # A second sensor at one depth gets new values. The rest is kept as it is written.
    twins = [i for i, title in others.items() if title in new.columns]
    texts = [i for i in others if i not in twins]
    table = read_table(source, layout, [*titles, *twins], mapping.date_order, as_text=texts)
    states_offset = table.utc_offset is not None
    if states_offset:
        notices += onto_one_clock([table], mapping.utc_offset)[1]
    table.notices, stamps = [], site.get("stamps", "start")
    columns = {
        title: from_unit(table, table.columns[i], units[i], ext, stamps)
        for i, title in titles.items()
    }
    notices += table.notices
    old = LakeTable(table.time, columns)
    for index, title in others.items():
        if index in twins:
            columns[title] = table.columns[index]
        else:
            codes, old.texts[title] = table.texts[index]
            columns[title] = codes.astype(float)
    if states_offset:
        old.time_title = f"dateTime ({offset_text(table.utc_offset or 0)})"
    if saved.epoch and saved.epoch == mapping.epoch and new.time[-1] < old.time.min():
        text = (
            f"{source.label}: the new records are older than all the others. Day numbers count "
            f"from {saved.epoch}, as last time; if they are from another year, give that."
        )
        notices.append(Caution(text).needing(Need("epoch", "YEAR")))
    marked = same_column and old.main_title == SEA_LEVEL_PRESSURE != new.main_title
    if marked and _median_spread([old, new]) <= _MOST_BY_WEATHER:  # the user renamed the column
        new = _with_main_as(new, SEA_LEVEL_PRESSURE)
        notices.append(Notice(f"{source.label}: the new records are at sea level too."))
    merged, replaced = added_to(
        old, new, source.label, site.get("altitude"), keep_existing, notices
    )

    # The old name stays if it is still true, because it may give a height.
    first = next(iter(titles))
    unchanged = str(units[first]) in ("", INPUTS[ext].unit)
    if merged.main_title == titles[first] == ext and unchanged and layout.names[first]:
        renamed = {layout.names[first] if n == ext else n: v for n, v in merged.columns.items()}
        merged = replace(merged, columns=renamed)
    return merged, replaced
