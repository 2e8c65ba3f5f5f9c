"""The clock in columns that the user names, or that a table with no header begins with."""

import re
from dataclasses import replace

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.wording import quoted
from lhfa_core.tables import stamps, time_of_day
from lhfa_core.tables.clock import Clock, Row, counted_clock, named_parts, values_in
from lhfa_core.tables.stamps import DAYS_FROM_ONE


def check_pattern(pattern: str) -> None:
    codes = re.findall(r"%(.?)", pattern.replace("%%", ""))
    known = set(codes) <= set("YymdjbBaAHIMSfpzZ") and len(set(codes)) == len(codes)
    if not (known and set(codes) & set("dj")):
        raise LhfaError(
            f"{quoted(pattern)} is not a time format with a day in it. For 30.06.2024 14:00 "
            "write %d.%m.%Y %H:%M; %j is the day of the year."
        )


def _most_read(clock: Clock, rows: list[Row]) -> bool:
    return 2 * sum(map(clock.reads, rows)) > len(rows)


def _within(rows: list[Row], column: int, low: float, high: float) -> bool:
    values = np.array(values_in(rows, column))
    return bool(values.size and np.mean((values >= low) & (values <= high)) > 0.95)


def _date_in(columns: tuple[int, ...], names: Row, rows: list[Row]) -> Clock | None:
    """From as many of the first columns as spell a date, perhaps with its time."""
    named = named_parts(names)
    by_day_of_year = named.get("doy", -1) in columns
    for count in range(len(columns), 0, -1):
        if _most_read(clock := Clock(columns[:count]), rows) and not _ends_in_hour(clock, rows):
            return clock
    if len(columns) >= 3 and not by_day_of_year:
        clock = Clock(columns[:3], b"-")
        if all(_within(rows, i, 1, 31) or _within(rows, i, 1000, 2999) for i in columns[1:3]):
            months = any(_within(rows, i, 1, 12) for i in columns[:2])
            if months and _most_read(clock, rows):
                return clock
    if len(columns) >= 2 and _within(rows, columns[0], 1000, 2999):
        return Clock(columns[:1], form="compact", parts=(("doy", columns[1]),))
    name = names[columns[0]] if columns[0] < len(names) else ""
    if counted := counted_clock(columns[0], name, rows):
        return counted
    days = Clock(columns[:1], form=DAYS_FROM_ONE if by_day_of_year else "days")
    return days if 2 * len(values_in(rows, columns[0])) > len(rows) else None


def _ends_in_hour(clock: Clock, rows: list[Row]) -> bool:
    """Joined to a date, 13.5 would pass for 13:05."""
    shorter = Clock(clock.stamp_columns[:-1])
    return bool(values_in(rows, clock.stamp_columns[-1])) and _most_read(shorter, rows)


def clock_in(
    columns: tuple[int, ...], pattern: str | None, names: Row, rows: list[Row]
) -> Clock | None:
    """The date comes first; any columns after it are the hour, the minute and the second."""
    if pattern == "%j" and len(columns) == 1:  # with decimals, which strptime does not take
        return Clock(columns, form=DAYS_FROM_ONE)
    if pattern:
        return Clock(columns, form="pattern", pattern=pattern)
    rows = [row for row in rows if len(row) > max(columns) and re.search(r"\d", row[columns[0]])]
    clock = _date_in(columns, names, rows)
    rest = [column for column in columns if clock and column not in clock.columns]
    if clock is None or not rest:
        return clock
    cells = [row[rest[0]] for row in rows if row[rest[0]]]
    form = "hour" if len(rest) > 1 else time_of_day.form_of(cells, called_hour=False)
    if form is None or len(rest) > 3:
        return None
    days = [("whole doy", column) for _, column in clock.parts]
    return replace(clock, parts=(*days, *zip((form, "minute", "second"), rest, strict=False)))


def leading_date(rows: list[Row]) -> Clock | None:
    """Year, month and day, as old programs write them. Only a full day's hours are hours."""
    rows = [row for row in rows if len(row) > 3 and stamps.is_compact_stamp(f"{row[0]}0101")]
    if not (_within(rows, 0, 1900, 2099) and _within(rows, 1, 1, 12) and _within(rows, 2, 1, 31)):
        return None
    count = 3
    for period in (2400 if max(values_in(rows, 3), default=0) > 24 else 24, 60):
        repeats = 2 * len({tuple(row[:count]) for row in rows}) <= len(rows)
        values = np.unique(values_in(rows, count))
        steps = np.diff(values // 100 * 100 + values % 100 * 5 / 3 if period == 2400 else values)
        if not (repeats and steps.size and np.allclose(steps, period / (steps.size + 1))):
            break
        count += 1
    return clock_in(tuple(range(count)), None, [], rows)
