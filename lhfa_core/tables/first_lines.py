"""A file's first lines, and what to tell the user if no table is found in them."""

import re
from collections import Counter
from collections.abc import Sequence

from lhfa_core.base import limits
from lhfa_core.base.errors import NoTableError
from lhfa_core.base.notices import Need
from lhfa_core.base.wording import quoted, suggestion
from lhfa_core.tables.cells import SPACES, on_single_lines, split
from lhfa_core.tables.clock import (
    Row,
)
from lhfa_core.tables.clock_search import LayoutChoice, column_called
from lhfa_core.tables.sources import Lines, Source, decoded, line_too_long, too_many_columns

SEPARATORS = ("\t", ";", ",", "|", SPACES)
_SAMPLE_LINES = 400
_MONTH_ALONE = re.compile(r'"?([A-Za-z]{3,9}[-/ ]\d{4}|\d{4}[-/]\d\d|\d\d?/\d{4})"?[\t,;]')


class NoStampsError(NoTableError):
    """No time was recognised, but the user may be able to say where it is."""


def first_lines(source: Source) -> list[bytes]:
    lines: list[bytes] = []
    for chunk in Lines(source):
        lines += chunk.split(b"\n", _SAMPLE_LINES)[:-1]
        if len(lines) >= _SAMPLE_LINES:
            break
    for number, line in enumerate(lines, 1):
        if len(line) > limits.LINE_BYTES:
            raise line_too_long(source.label, number)
        if len(line) > limits.COLUMNS:
            cuts = max(map(line.count, b"\t;,|")) or len(line.split()) - 1
            if cuts >= limits.COLUMNS:
                raise too_many_columns(source.label)
    return lines[:_SAMPLE_LINES]


def cut_lines(raw_lines: Sequence[bytes], separator: str) -> tuple[list[str], list[Row]]:
    whole = raw_lines if separator == SPACES else on_single_lines(list(raw_lines), separator)
    lines = list(map(decoded, whole))
    return lines, [split(line, separator) for line in lines]


def first_rows(source: Source, separator: str | None = None) -> list[Row]:
    """A row for each line. If the separator is not known, it is one that cuts most lines alike."""
    raw_lines = first_lines(source)
    for one in [separator] if separator else SEPARATORS:
        rows = cut_lines(raw_lines, one)[1]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if 2 * max(widths.values(), default=0) > sum(map(bool, rows)):
            break
    return rows


def is_like_a_record(line: str) -> bool:
    digits, letters = sum(map(str.isdigit, line)), sum(map(str.isalpha, line))
    return digits > letters and not line.startswith("#") and bool(re.search(r"\d[\s,;]", line))


def no_table(source: Source, lines: list[str]) -> NoTableError:
    filled = [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
    if len(filled) < 2:
        return NoTableError(f"{source.label} is empty: it holds no records. Export it again.")
    records = [one for one in filled[1:] if is_like_a_record(one[1])]
    number, line = (records or filled[1:])[0]
    if month := _MONTH_ALONE.match(line):
        return NoTableError(
            f"{source.label}, line {number}: the time stamp {quoted(month[1])} has no day. Heat "
            "fluxes need daily or finer records."
        )
    return NoStampsError(
        f"{source.label}, line {number}: no time stamp with a value was found in {quoted(line)} or "
        "the lines after it. A record looks like 2024-06-30 14:00, a tab, and a number."
    )


def not_as_chosen(source: Source, choice: LayoutChoice) -> NoTableError:
    rows = first_rows(source)
    above = rows[choice.header_row - 1 : choice.header_row] if choice.header_row else rows[:100]
    names = [cell for row in above for cell in row if cell[:1].isalpha()]
    if unknown := [word for word in choice.time if column_called(word, names) is None]:
        hint = suggestion(unknown[0], names[:40]) if names else "Give its number."
        return NoTableError(f"{source.label} has no column called {quoted(unknown[0])}. {hint}")
    example = " | ".join(next((row for row in rows[len(rows) // 2 :] if row), []))
    where = f" in {quoted(','.join(choice.time))}" if choice.time else ""
    form = f" of the form {quoted(choice.time_format)}" if choice.time_format else ""
    return NoTableError(
        f"{source.label}: no time stamps{form} were found{where}. A row begins {quoted(example)}. "
        "Check the time columns, and give the format of the time.",
        needs=[Need("time_format", "FORMAT")],
    )
