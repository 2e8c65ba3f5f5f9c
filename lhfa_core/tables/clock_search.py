"""Looking through a table's first rows for its time and its first record, as told or by guess."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from lhfa_core.base.numbers import is_number
from lhfa_core.tables.cells import SPACES, header_cells
from lhfa_core.tables.clock import Clock, Row, named_clock, written_clock
from lhfa_core.tables.stamps import looks_like_date
from lhfa_core.tables.told_clock import clock_in, leading_date


class LayoutChoice(NamedTuple):
    """What the user says of a table. Whatever is left out is told from the file."""

    header_row: int | None = None  # counted from 1; 0 for none
    time: tuple[str, ...] = ()  # columns, by name or by number from 1, in the order to be joined
    time_format: str | None = None  # as strptime takes it, with a space between columns


NO_CHOICE = LayoutChoice()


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


def column_called(word: str, names: Row) -> int | None:
    plain = [name.lstrip("# ").casefold() or name for name in names]
    if (wanted := word.strip().casefold()) in plain:
        return plain.index(wanted)
    number = re.fullmatch(r"(?:column )?([1-9]\d{0,3})", wanted, re.A)
    return int(number[1]) - 1 if number else None


def _columns_called(words: tuple[str, ...], names: Row) -> tuple[int, ...] | None:
    """A name with a comma in it may have been cut there."""
    if (whole := column_called(",".join(words), names)) is not None:
        return (whole,)
    columns = tuple(i for word in words if (i := column_called(word, names)) is not None)
    return columns if len(columns) == len(words) else None


def _headers(lines: list[str], separator: str, choice: LayoutChoice) -> Iterator[tuple[Row, int]]:
    """The rows that may be the header, each with the place of the row after it."""
    if choice.header_row is None:
        places = range(min(len(lines), 100))
    else:
        places = range(max(choice.header_row - 1, 0), min(choice.header_row, len(lines)))
    for index in places:
        names = header_cells(lines[index], separator)
        if len(names) > 1 and (choice.header_row or not is_number(names[0])):
            commented = separator == SPACES and names[0] == "#"
            yield names[1:] if commented else names, index + 1


def _told_clocks(
    rows: list[Row], lines: list[str], separator: str, choice: LayoutChoice
) -> Iterator[tuple[Clock | None, int]]:
    by_number = _columns_called(choice.time, []) if choice.time else None
    for names, below in [*_headers(lines, separator, choice), ([], choice.header_row or 0)]:
        if by_number and names and not any(map(is_number, rows[below] if rows[below:] else [])):
            continue  # a title
        if not choice.time:  # only the format is given, so it finds its columns
            for start in range(min(max(map(len, rows), default=0), 12)):
                for stop in range(start + 1, start + 2 + (choice.time_format or "").count(" ")):
                    clock = clock_in(tuple(range(start, stop)), choice.time_format, [], [])
                    if clock and any(map(clock.reads, rows[len(rows) // 2 :: 20])):
                        yield clock, choice.header_row or 0
            return
        if columns := _columns_called(choice.time, names):
            start = (choice.header_row or 0) if by_number else below
            yield clock_in(columns, choice.time_format, names, rows[start:]), start
            return


def _guessed_clocks(
    rows: list[Row], lines: list[str], separator: str, choice: LayoutChoice
) -> Iterator[tuple[Clock | None, int]]:
    start = choice.header_row or 0
    written = written_clock(rows[start:])
    yield written, start
    for names, below in _headers(lines, separator, choice):
        if written and written.reads(rows[below - 1]):
            continue
        clock = named_clock(names, rows[below:])
        if clock and clock.lacks_year and written and any(map(written.reads, rows[below:])):
            break  # R's row numbers, under the name of the time
        if clock and _first_data_row(rows[below:], lines[below:], clock) is not None:
            yield clock, below
            return
    if not written:
        yield leading_date(rows[start:]), start


def clocks_in(
    rows: list[Row], lines: list[str], separator: str, choice: LayoutChoice
) -> Iterator[tuple[Clock, int]]:
    """Ways to read the time, each with the row at which the data would start."""
    ways = _told_clocks if choice.time or choice.time_format else _guessed_clocks
    for clock, start in ways(rows, lines, separator, choice):
        if clock and (first := _first_data_row(rows[start:], lines[start:], clock)) is not None:
            yield clock, start + first
