"""How a table is laid out, told from its first lines."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from lhfa_core.base import limits
from lhfa_core.base.errors import NoTableError
from lhfa_core.base.numbers import is_missing, is_number, one_number
from lhfa_core.base.wording import quoted
from lhfa_core.settings.units import is_unit
from lhfa_core.tables.cells import SPACES, on_single_lines
from lhfa_core.tables.clock import (
    TIME_WORD,
    Clock,
    Row,
    named_clock,
    with_time_of_day,
    written_clock,
)
from lhfa_core.tables.sources import Lines, Source, decoded, line_too_long
from lhfa_core.tables.stamps import ZONES, looks_like_date
from lhfa_core.tables.written_units import units_in_cells, units_row, without_units

_MONTH_ALONE = re.compile(r'"?([A-Za-z]{3,9}[-/ ]\d{4}|\d{4}[-/]\d\d|\d\d?/\d{4})"?[\t,;]')


def _is_like_a_record(line: str) -> bool:
    digits, letters = sum(map(str.isdigit, line)), sum(map(str.isalpha, line))
    return digits > letters and not line.startswith("#") and bool(re.search(r"\d[\s,;]", line))


def no_table(source: Source, lines: list[str]) -> NoTableError:
    filled = [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
    if len(filled) < 2:
        return NoTableError(f"{source.label} is empty: it holds no records. Export it again.")
    records = [one for one in filled[1:] if _is_like_a_record(one[1])]
    number, line = (records or filled[1:])[0]
    if month := _MONTH_ALONE.match(line):
        return NoTableError(
            f"{source.label}, line {number}: the time stamp {quoted(month[1])} has no day. Heat "
            "fluxes need daily or finer records."
        )
    return NoTableError(
        f"{source.label}, line {number}: no time stamp with a value was found in {quoted(line)} or "
        "the lines after it. A record looks like 2024-06-30 14:00, a tab, and a number."
    )


_SEPARATORS = ("\t", ";", ",", "|", SPACES)
_SAMPLE_LINES = 400


@dataclass(frozen=True)
class Layout:
    separator: str
    first_line: int  # of the data, counted from 1
    clock: Clock
    names: Row  # one for each column; empty where the header gives none
    units: Row
    header: Row  # the row of names as written
    above: list[Row]  # every row before the data
    sample: list[Row]
    preamble: list[str] = field(default_factory=list)  # the lines of `above`, as written
    cell_units: dict[int, str] = field(default_factory=dict)  # the % of 70.5%, by column
    _holds_text: dict[int, bool] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    @property
    def value_columns(self) -> list[int]:
        return [i for i in range(len(self.names)) if i not in self.clock.columns]

    def cells(self, column: int) -> list[str]:
        """Of the sampled rows."""
        return [row[column] for row in self.sample if column < len(row)]

    def holds_text(self, column: int) -> bool:
        if column not in self._holds_text:
            counts = Counter(self.cells(column))
            words = sum(count for cell, count in counts.items() if one_number(cell) is None)
            self._holds_text[column] = words > counts.total() / 2
        return self._holds_text[column]

    def is_blank(self, column: int) -> bool:
        return not self.names[column] and not any(self.cells(column))

    def name(self, column: int) -> str:
        """A name that no other column has."""
        name = self.names[column]
        if not name:
            return f"column {column + 1}"
        return name if self.names.count(name) == 1 else f"{name} (column {column + 1})"

    def _about_time(self) -> str:
        return " ".join(row[i] for row in (self.names, self.units) for i in self.clock.columns)

    @property
    def stated_order(self) -> str | None:
        """From a header such as `m/d/y` or `Date (dd.mm.yyyy)`."""
        match = re.search(r"\b([dmy])\1*[-/.]([dmy])\2*[-/.]([dmy])", self._about_time().lower())
        order = "".join(match.groups()) if match else None
        return order if order in ("ymd", "dmy", "mdy") else None

    @property
    def stated_offset(self) -> int | None:
        """Minutes ahead of UTC, from a header such as `Date Time, GMT-04:00` or `Time (EDT)`."""
        return 0 if self.clock.form.endswith("(UTC)") else offset_in(self._about_time())


def offset_in(text: str) -> int | None:
    """Minutes ahead of UTC, from words such as `GMT-04:00` or `EDT`."""
    if match := re.search(r"(?<![a-z])(?:GMT|UTC) ?(?:([+-]) ?(\d\d?):?(\d\d)?)?", text, re.I):
        return (int(match[2] or 0) * 60 + int(match[3] or 0)) * (-1 if match[1] == "-" else 1)
    named = {word.lower() for word in re.findall(r"[A-Z]{3,}", text)} & ZONES.keys()
    return 60 * ZONES[named.pop()] if len(named) == 1 else None


def split(line: str, separator: str) -> Row:
    if separator == SPACES:
        return line.replace('"', " ").split()
    quoting: Any = csv.QUOTE_NONE if line.count('"') % 2 else csv.QUOTE_MINIMAL
    cells = next(
        csv.reader([line], delimiter=separator, quoting=quoting, skipinitialspace=True), []
    )
    return [" ".join(cell.split()).strip("\"' ") for cell in cells]


def _extent(row: Row) -> int:
    return max((i + 1 for i, cell in enumerate(row) if cell), default=0)


def header_cells(line: str, separator: str) -> Row:
    if separator != SPACES:
        return split(line, separator)
    if "\t" in line.strip():
        return [cell for cell in split(line, "\t") if cell]
    # A unit in brackets belongs to the name before it.
    cells = re.findall(r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]](?!\S))?', line)
    if all(cell[0] in "([" for cell in cells):
        cells = re.findall(r"[(\[][^)\]]*[)\]]", line)
    return [cell.strip('"') for cell in cells]


def _first_data_row(rows: list[Row], lines: list[str], clock: Clock) -> int | None:
    def is_data(index: int) -> bool:
        if not clock.reads(rows[index]):
            return False
        others = [cell for i, cell in enumerate(rows[index]) if i not in clock.columns]
        if any(map(is_number, others)) or lines[index].count('"') % 2:
            return True
        # A date alone may be a title's, unless the records follow at once.
        following = rows[index + 1 : index + 2]
        if '"' in lines[index] and any(others):  # a line break in a cell leaves empty lines
            following = [row for row in rows[index + 1 :] if row][:1]
        return all(map(clock.reads, following))

    first = next(filter(is_data, range(len(rows))), None)
    # A first record with a mistyped stamp must not pass for a title.
    while (
        first
        and looks_like_date(clock.text(rows[first - 1]))
        and len(rows[first - 1]) == len(rows[first])
        and any(map(is_number, rows[first - 1]))
    ):
        first -= 1
    return first


def _clocks(rows: list[Row], lines: list[str], separator: str) -> Iterator[tuple[Clock, int]]:
    """Ways to read the time, each with the row at which the data would start."""
    written = written_clock(rows)
    if written and (first := _first_data_row(rows, lines, written)) is not None:
        yield written, first
    for index, line in enumerate(lines[:100]):
        if written and written.reads(rows[index]):
            continue
        names, below = header_cells(line, separator), rows[index + 1 :]
        clock = named_clock(names, below) if len(names) > 1 and not is_number(names[0]) else None
        if clock and (first := _first_data_row(below, lines[index + 1 :], clock)) is not None:
            yield clock, index + 1 + first
            return


def _names_row(above: list[Row], clock: Clock, width: int) -> int | None:
    """Of the rows above the data, the one most like a row of names."""

    def merit(index: int) -> tuple[bool, bool, int, int]:
        row = above[index]
        time_cells = row[max(0, clock.columns[0] - 1) : clock.columns[-1] + 1]
        words = {cell for cell in row if cell and not is_unit(cell) and not looks_like_date(cell)}
        wide = len(row) >= width - len(clock.columns)
        return wide, any(map(TIME_WORD.search, time_cells)), min(len(words), width), index

    def could_name(row: Row) -> bool:
        return _extent(row) > 1 and not all(is_missing(cell) or is_number(cell) for cell in row)

    candidates = [index for index, row in enumerate(above) if could_name(row)]
    return max(candidates[-6:], key=merit, default=None)


def _aligned(row: Row, header: Row, clock: Clock, width: int, separator: str) -> Row:
    """Header cells moved over the columns that they describe."""
    if not row:
        return row
    first, spread = clock.stamp_columns[0], len(clock.stamp_columns) - 1
    lacking = width - len(header)
    names_time = [bool(TIME_WORD.search(cell)) for cell in header] + [False] * (first + 2)
    if (
        first
        and lacking > 0
        and not names_time[first]
        and (names_time[first - 1] or lacking == spread + 1)
    ):
        row, lacking = ["", *row], lacking - 1  # R writes no name over its row names
    if 0 < lacking <= spread:  # one name over a date and a time
        row = row[: first + 1] + [""] * lacking + row[first + 1 :]
    elif lacking and separator == SPACES:
        return []  # names with spaces in them cannot be told apart
    return row


def _layout(lines: list[str], rows: list[Row], separator: str, clock: Clock, first: int) -> Layout:
    sample = [row for row in rows[first:] if clock.reads(row)]
    width = max(Counter(map(len, sample)).most_common(1)[0][0], clock.columns[-1] + 1)
    above = [header_cells(line, separator) for line in lines[:first]]
    header: Row = []
    names: Row = []
    units: Row = []
    if (at := _names_row(above, clock, width)) is not None:
        header = above[at]
        filled = max(map(_extent, sample))
        span = width if len(header) >= width or filled == width else max(filled, len(header))
        names = _aligned(header, header, clock, span, separator)
        headings = [*above[: at + 1], *filter(None, above[at + 1 :])]
        units = _aligned(units_row(headings, at), header, clock, span, separator)
        has_points = any("." in cell and is_number(cell) for row in sample for cell in row)
        if separator == "," and not has_points:
            width = len(names)  # more cells than names may be decimal commas: refuse those lines
    width = max(width, len(names), clock.columns[-1] + 1)
    names, units = (row[:width] + [""] * (width - len(row)) for row in (names, units))
    clock = with_time_of_day(clock, names, sample)
    in_cells = units_in_cells(sample, width)
    units = [in_cells.get(column, unit).strip() for column, unit in enumerate(units)]
    sample = [without_units(row, in_cells) for row in sample] if in_cells else sample
    return Layout(
        separator, first + 1, clock, names, units, header, above, sample, lines[:first], in_cells
    )


def _first_lines(source: Source) -> list[bytes]:
    lines: list[bytes] = []
    for chunk in Lines(source):
        lines += chunk.split(b"\n", _SAMPLE_LINES)[:-1]
        if len(lines) >= _SAMPLE_LINES:
            break
    for number, line in enumerate(lines, 1):
        if len(line) > limits.LINE_BYTES:
            raise line_too_long(source.label, number)
    return lines[:_SAMPLE_LINES]


def sniff(source: Source) -> Layout:
    lines = _first_lines(source)
    if (layout := _layout_of(tuple(lines))) is None:
        raise no_table(source, list(map(decoded, lines)))
    return layout


@lru_cache(maxsize=16)  # a run, its check and the next run all look at the same files
def _layout_of(raw_lines: tuple[bytes, ...]) -> Layout | None:
    written = list(map(decoded, raw_lines))
    best: tuple[int, list[str], list[Row], str, Clock, int] | None = None
    for separator in _SEPARATORS:
        if separator != SPACES and not any(separator in line for line in written):
            continue
        lines = written
        if separator != SPACES:
            lines = list(map(decoded, on_single_lines(list(raw_lines), separator)))
        rows = [split(line, separator) for line in lines]
        for clock, first in _clocks(rows, lines, separator):
            count = sum(len(row) > len(clock.columns) and clock.reads(row) for row in rows[first:])
            # Spaces split almost any line, so they must do clearly better than a real separator.
            if count > (best[0] * (2 if separator == SPACES else 1) if best else 0):
                best = count, lines, rows, separator, clock, first
        if best and best[0] > len(lines) / 2:
            break
    return _layout(*best[1:]) if best else None
