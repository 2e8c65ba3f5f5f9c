"""How a table is laid out, told from its first lines."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from lhfa_core.base.numbers import is_missing, is_number, one_number
from lhfa_core.settings.units import is_unit
from lhfa_core.tables.cells import SPACES, header_cells, split
from lhfa_core.tables.clock import TIME_WORD, Clock, Row, with_offsets, with_time_of_day
from lhfa_core.tables.clock_search import NO_CHOICE, LayoutChoice, clocks_in
from lhfa_core.tables.first_lines import (
    SEPARATORS,
    cut_lines,
    first_lines,
    is_like_a_record,
    no_table,
    not_as_chosen,
)
from lhfa_core.tables.sources import Source, decoded
from lhfa_core.tables.stamps import looks_like_date
from lhfa_core.tables.told_clock import check_pattern
from lhfa_core.tables.written_units import units_in_cells, units_row, without_units
from lhfa_core.tables.zones import offset_in, zones_in

_FOOTER_BYTES = 16_384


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
    header_row: int = 0  # counted from 1; 0 for none
    footer: tuple[str, ...] = ()  # lines of words below the table, if they were looked for
    _holds_text: dict[int, bool] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    @property
    def value_columns(self) -> list[int]:
        return [i for i in range(len(self.names)) if i not in self.clock.columns]

    @property
    def decimal_mark(self) -> str:
        """A point, where commas part the cells and in a plain lake file; else it is not known."""
        plain = self.separator == "\t" and self.names[0].startswith("dateTime")
        return "." if plain or self.separator == "," else ""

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
    def stated_zones(self) -> set[str]:
        """From a header such as `Date-Time (EST/EDT)`."""
        return zones_in(self._about_time())

    @property
    def stated_offset(self) -> int | None:
        """Minutes ahead of UTC, from a header such as `Date Time, GMT-04:00` or `Time (EDT)`."""
        if self.clock.utc_offset is not None:
            return self.clock.utc_offset
        return 0 if self.clock.form.endswith("(UTC)") else offset_in(self._about_time())


def _extent(row: Row) -> int:
    return max((i + 1 for i, cell in enumerate(row) if cell), default=0)


def _header_row(above: list[Row], clock: Clock, width: int) -> int:
    """Of the rows above the data, the one most like a row of names: from 1, or 0 for none."""

    def merit(index: int) -> tuple[bool, bool, int, int]:
        row = above[index]
        time_cells = row[max(0, clock.columns[0] - 1) : clock.columns[-1] + 1]
        words = {cell for cell in row if cell and not is_unit(cell) and not looks_like_date(cell)}
        wide = len(row) >= width - len(clock.columns)
        return wide, any(map(TIME_WORD.search, time_cells)), min(len(words), width), index

    def could_name(row: Row) -> bool:
        return _extent(row) > 1 and not all(is_missing(cell) or is_number(cell) for cell in row)

    candidates = [index for index, row in enumerate(above) if could_name(row)]
    return max(candidates[-6:], key=merit, default=-1) + 1


def _aligned(row: Row, header: Row, clock: Clock, width: int, separator: str) -> Row:
    """Header cells moved over the columns that they describe."""
    if not row:
        return row
    first, spread = clock.stamp_columns[0], len(clock.stamp_columns) - 1
    if separator == SPACES and len(header) > width and header[0] == "#":  # a comment's mark
        row, header = row[1:] if row[0] == "#" else row, header[1:]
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


class _Reading(NamedTuple):
    """One way to read the first lines."""

    separator: str
    lines: list[str]
    rows: list[Row]
    clock: Clock
    first: int  # the place of the first record


def _layout(reading: _Reading, choice: LayoutChoice) -> Layout:
    separator, lines, rows, clock, first = reading
    sample = [row for row in rows[first:] if clock.reads(row)]
    width = max(Counter(map(len, sample)).most_common(1)[0][0], clock.columns[-1] + 1)
    above = [header_cells(line, separator) for line in lines[:first]]
    header: Row = []
    names: Row = []
    units: Row = []
    header_row = choice.header_row
    if header_row is None:
        header_row = _header_row(above, clock, width)
    at = header_row - 1
    if 0 <= at < len(above) and above[at]:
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
    if not choice.time:
        clock = with_offsets(with_time_of_day(clock, names, sample), names, sample)
    in_cells = units_in_cells(sample, width)
    units = [in_cells.get(column, unit).strip() for column, unit in enumerate(units)]
    sample = [without_units(row, in_cells) for row in sample] if in_cells else sample
    return Layout(
        separator,
        first + 1,
        clock,
        names,
        units,
        header,
        above,
        sample,
        lines[:first],
        in_cells,
        header_row,
    )


def with_footer(source: Source, layout: Layout) -> Layout:
    """Some services put the key to their columns below the table."""
    with source.opened() as (stream, size):
        stream.seek(max(0, size - _FOOTER_BYTES))
        lines = decoded(stream.read()).splitlines()

    def is_note(line: str) -> bool:
        stamp = layout.clock.text(split(line, layout.separator))
        return not (re.match(r"\W*\d", line) or looks_like_date(stamp))

    words = takewhile(is_note, reversed(lines[1:]))
    return replace(layout, footer=tuple(reversed(list(words))))


def sniff(source: Source, choice: LayoutChoice = NO_CHOICE) -> Layout:
    lines = first_lines(source)
    if choice.time_format:
        check_pattern(choice.time_format)
    if (layout := _layout_of(tuple(lines), choice)) is not None:
        return layout
    if choice.time or choice.time_format:
        raise not_as_chosen(source, choice)
    raise no_table(source, list(map(decoded, lines)))


@lru_cache(maxsize=16)  # a run, its check and the next run all look at the same files
def _layout_of(raw_lines: tuple[bytes, ...], choice: LayoutChoice) -> Layout | None:
    written = list(map(decoded, raw_lines))
    best, most_records = None, 0
    for separator in SEPARATORS:
        if separator != SPACES and not any(separator in line for line in written):
            continue
        lines, rows = cut_lines(raw_lines, separator)
        for clock, first in clocks_in(rows, lines, separator, choice):
            if separator == SPACES and _cuts_through_cells(rows[first], clock):
                continue
            count = sum(len(row) > len(clock.columns) and clock.reads(row) for row in rows[first:])
            # Spaces split almost any line, so they must do clearly better than a real separator.
            if count > most_records * (2 if separator == SPACES else 1):
                best, most_records = _Reading(separator, lines, rows, clock, first), count
        if most_records > len(lines) / 2:
            break
    # A date in a title is not a table of one record.
    if best is None or 10 * most_records < sum(map(is_like_a_record, written[best.first :])) - 10:
        return None
    return _layout(best, choice)


def _cuts_through_cells(row: Row, clock: Clock) -> bool:
    """Spaces find a date in `14-Jun-2031 00:00:001,14.2`, and leave the rest as one word."""
    others = [cell for i, cell in enumerate(row) if i not in clock.columns]
    return not any(map(is_number, others)) and any(re.search(r":.*[,;|]", c) for c in others)
