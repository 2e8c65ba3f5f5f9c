"""Which columns of a table hold the time, and how they add up to a stamp."""

import calendar
import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.numbers import is_number, one_number
from lhfa_core.base.times import DAY
from lhfa_core.tables import numbers, stamps, time_of_day
from lhfa_core.tables.cells import Chunk
from lhfa_core.tables.stamps import DAYS_FROM_ONE, Stamps
from lhfa_core.tables.zones import ZONES

Row = list[str]

TIME_WORD = re.compile(
    r"date|time|stamp|datum|zeit|fecha|tid|epoch|yyyymmdd|^#?(yy|yyyy|year)$", re.I
)
_SINCE = re.compile(r"(day|hour|minute|second)s? since ([^()\[\]]+)", re.I)
_MODEL_DAYS = re.compile(r"t|(t|time) ?[(\[](d|days?|\d{4}.*)[)\]]", re.I)
_PART_NAMES = {
    "year": "yy yyyy yr year jahr ano annee",
    "month": "mm mo mon month monat mes mois",
    "day": "dd dy day tag dia jour",
    "doy": "doy jday julianday dayofyear yday daynum",
    "hour": "hh hr hour hours stunde hhmm hourminute hourmin time timeofday sampletime localtime "
    "zeit uhrzeit heure hora ora tijd tid klo kellaaeg",
    "minute": "mm mn mi min minute minutes",
    "second": "ss sec second seconds",
}
_CLOCK_CELL = re.compile(r"\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[ap](\.? ?m\.?)?)?", re.I)
_OFFSET_CELL = re.compile(r"[+-](0\d:?|1[0-4]:?|\d:)(00|30|45)")


@dataclass(frozen=True)
class Clock:
    stamp_columns: tuple[int, ...]  # joined into one text
    joint: bytes = b" "
    form: str = "written"  # "compact", "pattern", or a key of stamps.COUNTS or of stamps.ELAPSED
    parts: tuple[tuple[str, int], ...] = ()  # columns to add, each with its form, such as "hour"
    start: int | None = None  # of elapsed time [s since 1970], if it is known
    pattern: str = ""  # as strptime takes it
    year: int | None = None  # for a pattern that has none
    utc_offset: int | None = None  # minutes, where the header or a column in UTC tells it

    @property
    def is_count(self) -> bool:
        """Whether each stamp is one number, such as days or seconds since some moment."""
        return self.form in stamps.COUNTS or self.form in stamps.ELAPSED

    @property
    def lacks_year(self) -> bool:
        if self.pattern:
            return self.year is None and "%y" not in self.pattern.lower()
        return self.form in stamps.ELAPSED and self.start is None

    @property
    def columns(self) -> list[int]:
        return sorted([*self.stamp_columns, *(column for _, column in self.parts)])

    def cells(self, chunk: Chunk) -> Array:
        cells, *others = map(chunk.column, self.stamp_columns)
        for other in others:
            cells = np.strings.strip(np.strings.add(np.strings.add(cells, self.joint), other))
        return cells

    def stamps(self, chunk: Chunk, cells: Array) -> stamps.Stamps:
        if self.is_count:
            found = stamps.from_counts(numbers.parse(cells)[0], self.form)
        elif self.pattern:
            found = stamps.from_pattern(cells, self.pattern, self.year)
        else:
            found = stamps.parse(cells, compact=self.form == "compact")
        for form, column in self.parts:
            part = chunk.column(column)
            seconds = time_of_day.seconds_in(part, form)
            if form == "clock" and (np.strings.rstrip(part, b"0123456789:") != b"").any():
                offsets = time_of_day.clock_readings(part).offsets
                found.offsets = np.where(offsets == stamps.NO_OFFSET, found.offsets, offsets)
            found.dates[np.isnan(seconds)] = stamps.UNREADABLE
            found.seconds += np.nan_to_num(seconds).astype(np.int32)
        return found

    def years_overrun(self, found: Stamps) -> set[int]:
        """Common years with a day 366. The midnight that ends a year is often written so."""
        late = found.dates[(found.seconds > 365 * DAY) & (found.dates != stamps.UNREADABLE)]
        years = set((late // 10_000).tolist()) if self.form == "compact" else set()
        return {year for year in years if not calendar.isleap(year)}

    def text(self, row: Row) -> str:
        return self.joint.decode().join(row[i] for i in self.stamp_columns if i < len(row)).strip()

    def reads(self, row: Row) -> bool:
        text = self.text(row)
        if self.form == "written":
            return stamps.is_written_stamp(text)
        if self.pattern:
            return stamps.moment_in(text, self.pattern, self.year) is not None
        return text[:1].isdigit() if self.form == "compact" else is_number(text)

    def counting_from(self, year: int) -> "Clock":
        """Day numbers, as days since that year began; a clock with a year stays as it is."""
        if self.pattern:
            return replace(self, year=year)
        if self.lacks_year or self.form == "spreadsheet day numbers":
            form = self.form if self.lacks_year else "days"
            return replace(self, form=form, start=_midnight(year))
        return self


def _midnight(year: int, month: int = 1, day: int = 1) -> int | None:
    """In seconds since 1970; None if there is no such date."""
    try:
        return int(np.datetime64(f"{year:04d}-{month:02d}-{day:02d}", "s").astype(np.int64))
    except ValueError:
        return None


def _origin(text: str) -> tuple[int | None, int | None]:
    """The moment [s since 1970] and the UTC offset of the stamp at the text's start."""
    words = re.sub(r"[,;_]|[.:](?!\d)", " ", text).split()
    for count in range(len(words), 0, -1):
        cell = " ".join(words[:count])
        found = stamps.parse(np.array([cell.encode()]), compact=cell.isdigit())
        kind, date = divmod(int(found.dates[0]), stamps.KIND)
        if kind == stamps.SETTLED:
            midnight = _midnight(date // 10_000, date // 100 % 100, date % 100)
            start = None if midnight is None else midnight + int(found.seconds[0])
            return start, None if found.offsets[0] == stamps.NO_OFFSET else int(found.offsets[0])
    return None, None


def _since(column: int, name: str, rows: list[Row]) -> Clock | None:
    """A model's time, such as `days since 1981-01-01`, in its name or in the row of units."""
    unit = rows[0][column] if rows and column < len(rows[0]) else ""
    since = _SINCE.search(name) or _SINCE.search(unit)
    if not (since and re.match(r"\d{4}", since[2])):
        return None
    start, offset = _origin(since[2])
    return Clock((column,), form=f"{since[1].lower()}s", start=start, utc_offset=offset)


def counted_clock(column: int, name: str, rows: list[Row]) -> Clock | None:
    """For a column that is known to hold the time, in numbers whose size tells their form."""
    if since := _since(column, name, rows):
        return since
    cells = [row[column] for row in rows if len(row) > max(column, 1)]
    if sum(map(stamps.is_compact_stamp, cells)) > len(cells) / 2:
        after = [row[column + 1] for row in rows if len(row) > column + 1]
        timed = bool(after) and bool(_CLOCK_CELL.fullmatch(after[-1]))
        return Clock((column, column + 1) if timed else (column,), form="compact")
    counts = values_in(rows, column)
    for form, ((low, high), _, _) in stamps.COUNTS.items():
        if sum(low <= count <= high for count in counts) > len(cells) / 2:
            return Clock((column,), form=form)
    return None


def _may_continue(cell: str) -> bool:
    """A value in the next column must not pass for a time (12.30) or an offset (-05)."""
    if cell[:1] in "+-":
        return bool(_OFFSET_CELL.fullmatch(cell))
    if cell in ("A", "P") or stamps.is_half_of_day(cell):  # as likely a flag, or a site
        return False
    return bool(cell) and not re.fullmatch(r"\d+[.,]\d+", cell)


def _stamp_columns(row: Row) -> tuple[int, ...] | None:
    """The first run of cells that spells a stamp, at its longest."""
    for first in range(min(len(row), 40)):
        if not row[first] or (is_number(row[first]) and len(row[first]) > 2):
            continue
        for stop in range(min(first + 6, len(row)), first, -1):
            run = row[first:stop]
            times = sum(":" in cell and not _OFFSET_CELL.fullmatch(cell) for cell in run)
            joins = times <= 1 and all(map(_may_continue, run[1:]))
            if len(run) > 1 and run[-1].isdigit() and stamps.is_written_stamp(" ".join(run[:-1])):
                continue  # a reading, not an hour
            if joins and stamps.is_written_stamp(" ".join(run)):
                elsewhere = [i for i, cell in enumerate(row) if _CLOCK_CELL.fullmatch(cell)]
                has_time = ":" in "".join(run)
                return (*range(first, stop), *([] if has_time else elsewhere[:1]))
    return None


def written_clock(rows: list[Row]) -> Clock | None:
    """The columns in which most rows spell out a stamp."""
    filled = [row for row in rows if len(row) > 1]
    sample = filled[:: max(1, len(filled) // 40)]
    found = Counter(columns for row in sample if (columns := _stamp_columns(row)))
    if not found:
        return None
    # At midnight a spreadsheet may leave the time out, so the fuller form wins if it is common.
    usual = max(found, key=lambda columns: (found[columns], -columns[0]))
    fuller = [c for c in found if c[0] == usual[0] and found[c] >= found[usual] / 4]
    return Clock(max(fuller, key=len))


def named_parts(names: Row) -> dict[str, int]:
    found: dict[str, int] = {}
    for column, name in enumerate(names):
        word = re.sub(r"\(.*|[^a-z]|_rtm|(?<=.)(utc|gmt)$", "", name.lower())
        fits = [part for part, words in _PART_NAMES.items() if word in words.split()]
        if part := next((part for part in fits if part not in found), None):
            found[part] = column
    return found


def values_in(rows: list[Row], column: int) -> list[float]:
    cells = (row[column] for row in rows if column < len(row))
    return [parsed[0] for cell in cells if cell and (parsed := one_number(cell))]


def _rises(rows: list[Row], column: int, in_each_row: bool = True) -> bool:
    steps = np.diff([value for value in values_in(rows, column) if not np.isnan(value)])
    return bool(steps.size and (steps > 0 if in_each_row else steps >= 0).all())


def _is_minimum(names: Row, rows: list[Row], column: int) -> bool:
    beside = {name.lower() for name in names[max(column - 1, 0) : column + 2]}
    return {"min", "max"} <= beside or any(value % 1 for value in values_in(rows, column))


def _named_by_its_zone(clock: Clock, names: Row, rows: list[Row]) -> int | None:
    """The time of day may be headed just `MST` or `UTC`, in a table with many rows for a date."""
    dates = {tuple(row[i] for i in clock.columns if i < len(row)) for row in rows}
    zones = {*ZONES, "lst", "lt"} - {"z"} if 2 * len(dates) <= len(rows) else set()
    return next(
        (i for i, name in enumerate(names) if name.lower() in zones and i not in clock.columns),
        None,
    )


def with_time_of_day(clock: Clock, names: Row, rows: list[Row]) -> Clock:
    """Add the columns that give a bare date its hour, minute and second."""
    parts = {part: i for part, i in named_parts(names).items() if i not in clock.columns}
    if "hour" not in parts and (zone := _named_by_its_zone(clock, names, rows)) is not None:
        parts["hour"] = zone
    texts = [clock.text(row) for row in rows]
    timed = any(re.search(r":|\d{10}| \d\d?\.\d\d|[-/.]\d+[ T]\d\d$", text) for text in texts)
    # A spreadsheet may give every date a time of 00:00.
    at_midnight = all(re.search(r"[ T]0?0:00(:00)?$", text) for text in texts)
    bare = not timed or (at_midnight and len(set(texts)) < len(texts))
    if not bare or "hour" not in parts or clock.form.endswith("(UTC)"):
        return clock
    if clock.is_count and any(count % 1 for count in values_in(rows, clock.columns[0])):
        return clock
    column = parts["hour"]
    full = [row for row in rows if len(row) > max(column, *clock.columns) and row[column]]
    cells = [row[column] for row in full]
    called_hour = bool(re.match(r"h[hr]|hour|stunde", names[column], re.I))
    form = time_of_day.form_of(cells, called_hour)
    a_duration = names[column].lower().startswith("hours") and len(set(texts)) == len(texts)
    if form is None or (a_duration and not clock.parts):
        return clock
    if "minute" in parts and _is_minimum(names, rows, parts["minute"]):
        del parts["minute"]
    finer = [(part, parts[part]) for part in ("minute", "second") if part in parts]
    if clock.parts and not finer:
        doy = clock.parts[0][1]
        days_and_hours = {(row[doy].split(".")[0], row[column]) for row in full}
        if len({row[doy] for row in full}) > len(days_and_hours):
            return clock  # the day's decimals say more than the hour does
    days = [("whole doy", column) for _, column in clock.parts]
    return replace(clock, parts=(*days, (form, column), *(finer if form == "hour" else ())))


def named_clock(names: Row, rows: list[Row]) -> Clock | None:
    """A time in plain numbers, which only the header can tell from readings."""
    parts = named_parts(names)
    if {"year", "month", "day"} <= parts.keys():
        return Clock((parts["year"], parts["month"], parts["day"]), b"-")
    if "year" in parts and (doy := parts.get("doy", parts.get("day"))) is not None:
        return Clock((parts["year"],), form="compact", parts=(("doy", doy),))
    for column, name in enumerate(names):
        if since := _since(column, name, rows):
            return since
        if column == 0 and _MODEL_DAYS.fullmatch(name) and _rises(rows, column):
            return Clock((column,), form="days")
        timely = TIME_WORD.search(name) or column == parts.get("doy")
        if timely and (counted := counted_clock(column, name, rows)):
            return counted
    # Day numbers, whose year the user must give.
    if (doy := parts.get("doy")) is not None and _rises(rows, doy, "hour" not in parts):
        return Clock((doy,), form=DAYS_FROM_ONE)
    if re.fullmatch(r"(date)?time|days?", names[0], re.I) and _rises(rows, 0):
        return Clock((0,), form="days")
    return None


def with_offsets(clock: Clock, names: Row, rows: list[Row]) -> Clock:
    """Add a column of UTC offsets or time zones that does not stand next to the time."""
    for column, name in enumerate(names):
        if column not in clock.columns and re.search(r"offset|zone|^tz", name, re.I):
            joined = replace(clock, stamp_columns=(*clock.stamp_columns, column))
            cells = {row[column] for row in rows if column < len(row)}
            zones = all(_OFFSET_CELL.fullmatch(c) or c.lower() in ZONES for c in cells)
            if clock.form == "written" and zones and all(map(joined.reads, rows[:20])):
                return joined
    return clock
