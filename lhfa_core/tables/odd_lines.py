"""What to do about lines that are not records: repeated headers, notes, damage, a cut end."""

import re
from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.numbers import is_missing, is_number
from lhfa_core.base.wording import counted, quoted
from lhfa_core.settings.units import Unit, unit_spelt
from lhfa_core.tables.cells import Chunk, split
from lhfa_core.tables.clock import TIME_WORD, Row
from lhfa_core.tables.layout import Layout
from lhfa_core.tables.sources import decoded
from lhfa_core.tables.stamps import looks_like_date
from lhfa_core.tables.zones import offset_in

_MOST_LINES = 20_000  # beyond this the file is not the table that its first lines promised


@dataclass
class _Tally:
    first: str
    count: int = 0

    @property
    def verb(self) -> str:
        return "was" if self.count == 1 else "were"


def _plain(row: Row) -> str:
    return re.sub(r'[\s"]', "", "".join(row)).lower()


def _unit_of(cell: str) -> Unit | None:
    return unit_spelt(re.split(r"[,(\[]", cell)[-1])


def _changes_unit_or_clock(layout: Layout, row: Row) -> bool:
    """As the header of a second download does, if the logger was set otherwise."""
    if len(row) != len(layout.names):
        return False
    for i in layout.value_columns:
        before = unit_spelt(layout.units[i]) or _unit_of(layout.names[i])
        if before and _unit_of(row[i]) not in (None, before):
            return True
    time = row[layout.clock.columns[0]]
    names_time = TIME_WORD.search(time) and not re.search(r"\d{4}|^\d", time)
    return bool(names_time and offset_in(time) not in (None, layout.stated_offset))


class OddLines:
    """With `strict`, damage is refused; without, it is left out with a warning."""

    def __init__(self, label: str, layout: Layout, strict: bool) -> None:
        self._label, self._layout, self._strict = label, layout, strict
        self._headers = {_plain(row) for row in layout.above}
        self._headers |= {_plain(split(line, layout.separator)) for line in layout.footer}
        self._tallies: dict[str, _Tally] = {}
        self._cell_tallies: dict[int, _Tally] = {}
        self._judged = 0

    def _count(self, kind: str, first: str, count: int = 1) -> None:
        self._tallies.setdefault(kind, _Tally(first)).count += count

    def _damaged(self, line: int, fault: str, count: int = 1) -> None:
        if self._strict:
            raise LhfaError(
                f"{self._label}, line {line}: {fault}. Correct or delete that line, or use the "
                "logger import, which leaves such lines out."
            )
        self._count("damaged", f"line {line}: {fault}", count)

    def misshapen(self, chunk: Chunk, wrong: Array) -> None:
        """`wrong` marks the rows whose cells cannot be matched with the columns."""
        cells, columns = chunk.widths[wrong][0], len(self._layout.names)
        fault = f"it has {cells} cells where the table has {columns} columns"
        if self._layout.separator == ",":
            fault += " (decimal commas need tabs or semicolons between the cells)"
        self._damaged(int(chunk.numbers[wrong][0]), fault, int(wrong.sum()))

    def not_numbers(self, column: int, line: int, fault: str, count: int) -> None:
        if self._strict:
            self._damaged(line, fault)
        self._cell_tallies.setdefault(column, _Tally(f"line {line}: {fault}")).count += count

    def cell_notices(self) -> dict[int, Notice]:
        return {
            column: Caution(
                f"{self._label}: {counted(tally.count, 'cell')} could not be read, and so "
                f"{tally.verb} left out (the first is {tally.first})."
            )
            for column, tally in self._cell_tallies.items()
        }

    def without_stamp(self, chunk: Chunk, rows: Array, cells: Array, valued: Array) -> None:
        """Judge these rows, given their time cells and whether each has a wanted value."""
        texts, places = np.unique(cells, return_inverse=True)
        blank = np.array(
            [is_missing(decoded(text)) or set(text.split()) == {b"NA"} for text in texts]
        )[places]
        if (lost := rows[blank & valued]).size:
            self._count("unstamped", f"line {chunk.numbers[lost[0]]}", lost.size)
        for row in rows[blank & ~valued][:_MOST_LINES]:  # a row of units has no stamp either
            self._refuse_change(
                int(chunk.numbers[row]), split(chunk.line(row), self._layout.separator)
            )
        for row, cell in zip(rows[~blank], cells[~blank], strict=True):
            self._judge(int(chunk.numbers[row]), chunk.line(row), decoded(cell))

    def _refuse_change(self, number: int, row: Row) -> None:
        if _plain(row) not in self._headers and _changes_unit_or_clock(self._layout, row):
            raise LhfaError(
                f"{self._label}, line {number}: a new header gives another unit or time zone than "
                "the first one. Split the file there; the logger import can merge the parts."
            )

    def _judge(self, number: int, line: str, stamp: str) -> None:
        layout, row = self._layout, split(line, self._layout.separator)
        if _plain(row) in self._headers:
            return
        self._judged += 1
        if self._judged > _MOST_LINES:
            raise LhfaError(
                f"{self._label}, line {number}: over {_MOST_LINES:,} lines have no readable time "
                "stamp. If the file joins different tables, save each in a file of its own."
            )
        is_header = not looks_like_date(stamp) and any(
            map(TIME_WORD.search, row[: layout.clock.columns[-1] + 1])
        )
        values = len(layout.value_columns)
        if (
            is_header
            and len(row) > values
            and max(values, len(row) - len(layout.clock.columns)) > 1
        ):
            raise LhfaError(
                f"{self._label}, line {number}: a new header names other columns than the first "
                "one. Split the file there; the logger import can merge the parts."
            )
        self._refuse_change(number, row)
        time_of_day = "".join(f" {row[i]}" for _, i in layout.clock.parts if i < len(row))
        if looks_like_date(stamp) or (looks_like_date(line) and layout.clock.reads(line.split())):
            self._damaged(number, f"{quoted(stamp + time_of_day)} is not a date and time")
        else:
            self._count("words", f"line {number}, {quoted(line)}")

    def notices(self) -> list[Notice]:
        sentences = {
            "damaged": "{} could not be read, and so {verb} left out (the first is {})",
            "unstamped": "{} with a value but no time stamp left out (the first is {})",
            "words": "{} of words among the records left out (the first is {})",
        }
        return [
            Caution(
                f"{self._label}: "
                + sentences[kind].format(counted(tally.count, "line"), tally.first, verb=tally.verb)
                + "."
            )
            for kind, tally in self._tallies.items()
        ]


def _decimals(cell: str) -> int:
    match = re.search(r"[.,](\d*)$", cell)
    return len(match[1]) if match else 0


def judge_last_line(
    label: str, layout: Layout, line: str, number: int, wanted: list[int]
) -> tuple[bool, list[Notice]]:
    """Whether to keep a last line that has no line end, which a copy in progress may have cut."""
    row, where = split(line, layout.separator), f"{label}, line {number}"
    dropped = False, [Notice(f"{where}: the last line is cut short and was left out.")]
    earlier = [other for other in layout.sample if other != row]
    if not row or not (layout.clock.reads(row) or line.lstrip('" ')[:1].isdigit()):
        # The end of a record that began on an earlier line is reported like any line of words.
        return line.count('"') % 2 == 0 or any(map(is_number, row[1:])), []
    last = len(row) - 1
    if len(row) < min(map(len, earlier), default=0) or not layout.clock.reads(row):
        return dropped
    if last not in wanted or line.endswith('"') or not row[last]:
        return True, []
    if not is_number(row[last]):
        return (True, []) if row[last].lower() in ("nan", "na") else dropped
    above = [other[last] for other in earlier if last < len(other) and is_number(other[last])]
    places, own = [_decimals(cell) for cell in above], _decimals(row[last])
    if not places or own >= max(places) > 0:
        return True, []
    if own < min(places) and (len(places) >= 50 or any(cell.endswith("0") for cell in above)):
        return dropped
    kind = Caution if own == 0 and np.median(places) > 0 else Notice
    return True, [
        kind(
            f"{where}: the file ends abruptly, so its last value, {row[last]}, may be cut short. "
            "It was used."
        )
    ]
