"""A local clock that may follow summer time, put on one offset by what its file says."""

import re
from dataclasses import replace
from datetime import timedelta
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.times import EPOCH, HOUR, MINUTE, offset_text, stamp_text
from lhfa_core.tables import stamps
from lhfa_core.tables.clock import Clock
from lhfa_core.tables.layout import Layout
from lhfa_core.tables.reading import Table
from lhfa_core.tables.zones import ZONES, offset_in

# Standard and summer time, and a place that has the dates on which they change.
_PLACES = {
    ("est", "edt"): "America/New_York",
    ("cst", "cdt"): "America/Chicago",
    ("mst", "mdt"): "America/Denver",
    ("pst", "pdt"): "America/Los_Angeles",
    ("akst", "akdt"): "America/Anchorage",
    ("gmt", "bst"): "Europe/London",
    ("cet", "cest"): "Europe/Berlin",
    ("eet", "eest"): "Europe/Helsinki",
    ("aest", "aedt"): "Australia/Sydney",
    ("nzst", "nzdt"): "Pacific/Auckland",
}


def by_its_utc_column(layout: Layout) -> Layout:
    """Beside a local time, a column in UTC gives the offset, and never jumps."""
    clock = layout.clock
    if clock.form != "written" or clock.parts:
        return layout
    for column in layout.value_columns:
        if not re.search("utc|gmt", layout.names[column], re.I) or offset_in(layout.names[column]):
            continue
        rows = [row for row in layout.sample if column < len(row)]
        local = stamps.parse(np.array([clock.text(row).encode() for row in rows], "S"))
        utc = stamps.parse(np.array([row[column].encode() for row in rows], "S"))
        same_day = (local.dates == utc.dates) & (utc.dates != stamps.UNREADABLE)
        offsets = np.unique((local.seconds - utc.seconds)[same_day])
        readable = np.array_equal(local.dates == stamps.UNREADABLE, utc.dates == stamps.UNREADABLE)
        unstated = layout.stated_offset is None and (local.offsets == stamps.NO_OFFSET).all()
        if readable and unstated and offsets.size in (1, 2) and not (offsets % (15 * MINUTE)).any():
            offset = int(offsets[0])
            steady = Clock((column,), start=offset, utc_offset=offset // MINUTE)
            return replace(layout, clock=steady)
    return layout


def on_standard_time(table: Table, zones: set[str]) -> Table:
    """`zones` are those that the header names; unless they are such a pair, nothing changes."""
    pair = next((pair for pair in _PLACES if set(pair) == zones), None)
    if pair is None:
        return table
    time, hours, names = table.time, ZONES[pair[0]], "/".join(pair).upper()
    # Clocks change on the hour, so each hour is looked up once.
    distinct, places = np.unique(time // HOUR, return_inverse=True)
    try:
        zone = ZoneInfo(_PLACES[pair])
    except ZoneInfoNotFoundError:
        raise LhfaError(
            f"{table.label} follows summer time ({names}), but this computer has no table of its "
            "dates. Export the file in UTC or on standard time."
        ) from None
    moments = [(EPOCH + timedelta(hours=hour)).replace(tzinfo=zone) for hour in distinct.tolist()]
    first, second = (
        np.array([bool(moment.replace(fold=fold).dst()) for moment in moments])[places]
        for fold in (0, 1)
    )
    if (skipped := second & ~first).any():
        doubt = Caution(
            f"{table.label}: the header says {names}, but {stamp_text(time[skipped][0])} does "
            "not exist on such a clock. The time stamps were left as they are; give their offset."
        )
        return replace(table, notices=[*table.notices, doubt])
    # Of the hour that comes twice in autumn, the second pass is on standard time.
    order = slice(None, None, 1 if time[-1] >= time[0] else -1)
    latest = np.maximum.accumulate(np.append(time.min() - 1, time[order][:-1]))
    standard = time - HOUR * np.where((time[order] > latest)[order], first, second)
    note = Notice(
        f"{table.label}: the clock follows summer time ({names}), so all time stamps were put on "
        f"{offset_text(60 * hours)}."
    )
    return replace(table, time=standard, utc_offset=60 * hours, notices=[*table.notices, note])
