"""Reading the time and some columns of a table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from lhfa_core.base import limits
from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError, NoTableError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY, MINUTE, offset_text, stamp_text
from lhfa_core.base.wording import quoted
from lhfa_core.tables import numbers
from lhfa_core.tables.cache import cached
from lhfa_core.tables.cells import SPACES, Chunk
from lhfa_core.tables.date_order import days_of
from lhfa_core.tables.gathering import Growing, LabelColumn, Labels, RunLengths, shared
from lhfa_core.tables.layout import Layout
from lhfa_core.tables.odd_lines import OddLines, judge_last_line
from lhfa_core.tables.sources import Lines, Source, decoded, line_too_long
from lhfa_core.tables.stamps import COUNTS, NO_OFFSET, UNREADABLE
from lhfa_core.tables.written_units import without_unit


@dataclass
class Table:
    """Records in the file's order, with any repeated stamps."""

    label: str
    time: Array  # clock readings [s since 1970]
    columns: dict[int, Array]
    utc_offset: int | None  # minutes, if the file says
    notices: list[Notice]
    sha256: str
    texts: dict[int, Labels] = field(default_factory=dict)
    unreadable: dict[int, Notice] = field(default_factory=dict)  # by column, if not read strictly

    def shared_copy(self) -> "Table":
        """One that can be changed without changing this. The arrays are not copied, but locked."""
        for values in self.columns.values():
            values.flags.writeable = False
        return replace(
            self, columns=dict(self.columns), notices=list(self.notices), texts=dict(self.texts)
        )


def _too_many_rows(label: str) -> LhfaError:
    return LhfaError(f"{label} has more than the limit of {limits.ROWS:,} rows. Split it.")


def _refuse_if_too_long(source: Source) -> None:
    """Counting lines is far quicker than reading them, but only done if the start suggests it."""
    with source.opened() as (stream, size):
        start = stream.read(65_536)
    if max(start.count(b"\n"), start.count(b"\r")) * size > limits.ROWS * len(start):
        count = 0
        for text in Lines(source):
            count += int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n")))
            if count > limits.ROWS:
                raise _too_many_rows(source.label)


def _chunks(
    lines: Lines,
    label: str,
    layout: Layout,
    wanted: list[int],
    notices: list[Notice],
    doubts: list[Notice],
) -> Iterator[Chunk]:
    """`doubts` takes what concerns only the last column."""
    number = 1
    for text in lines:
        if number < layout.first_line:
            *above, text = text.split(b"\n", layout.first_line - number)
            number += len(above)
        if lines.unfinished and text:
            keep, said = judge_last_line(label, layout, decoded(text).rstrip("\n"), number, wanted)
            (doubts if keep else notices).extend(said)
            if not keep:
                continue
        chunk = Chunk(text, layout.separator, number)
        number = chunk.next_number
        if number > limits.ROWS:
            raise _too_many_rows(label)
        if chunk.numbers.size:
            if chunk.lengths.max() > limits.LINE_BYTES:
                raise line_too_long(label, int(chunk.numbers[chunk.lengths.argmax()]))
            yield chunk


def _misshapen(chunk: Chunk, layout: Layout) -> Array:
    """Rows whose cells cannot be matched with the columns."""
    width = len(layout.names)
    wrong = chunk.widths > width
    if wrong.any():
        wrong &= ~np.isnan(numbers.parse(chunk.column(width))[0])
    if layout.separator == SPACES:  # there an empty cell shifts the rest
        wrong |= (chunk.widths < width) & (chunk.widths > len(layout.clock.columns))
    return wrong


def _one_clock(
    time: Array, offsets: Array, counts: Array, label: str, notices: list[Notice]
) -> int | None:
    """Move stamps whose offset changes, as with summer time, onto the standard one.

    Each offset holds for its count of rows.
    """
    known = offsets != NO_OFFSET
    if not known.any():
        return None
    standard = int(offsets[known].min())
    if not known.all():
        notices.append(
            Caution(
                f"{label}: some time stamps have no UTC offset; they were taken as "
                f"{offset_text(standard)}."
            )
        )
    if offsets.max() > standard:
        time -= np.repeat(np.where(known, offsets - standard, 0) * MINUTE, counts)
        notices.append(
            Notice(
                f"{label}: the UTC offset changes, so all time stamps were put on "
                f"{offset_text(standard)}."
            )
        )
    return standard


def _counted_time(label: str, layout: Layout, time: Array) -> list[Notice]:
    form = layout.clock.form
    if not layout.clock.is_count:
        return []
    since = "" if form in COUNTS else f" since {stamp_text(layout.clock.start or 0)}"
    text = f"{label}: the time stamps were read as {form}{since}, from {stamp_text(time[0])}."
    if form.startswith("spreadsheet") and time[0] < 0:
        doubt = "If they count days from another year, import the file and give that year."
        return [Caution(f"{text} {doubt}").needing(Need("epoch", "YEAR"))]
    return [Notice(text)]


def _require_start(label: str, layout: Layout) -> None:
    clock = layout.clock
    if clock.lacks_year:
        raise LhfaError(
            f"{label}, line {layout.first_line}: the time {quoted(clock.text(layout.sample[0]))} "
            "counts days from the start of a year that the file does not "
            "give. The logger import needs that year: "
            "in a model's files, it is the reference year.",
            needs=[Need("epoch", "YEAR")],
        )


def read_table(
    source: Source,
    layout: Layout,
    wanted: Sequence[int],
    date_order: str | None = None,
    strict: bool = True,
    as_text: Sequence[int] = (),
) -> Table:
    """The `wanted` columns as numbers. Without `strict`, damaged lines are only left out."""
    _require_start(source.label, layout)
    read = partial(_read, source, layout, wanted, date_order, strict, as_text)
    return cached(source, (repr(layout), tuple(wanted), date_order, strict, tuple(as_text)), read)


def _read(
    source: Source,
    layout: Layout,
    wanted: Sequence[int],
    date_order: str | None,
    strict: bool,
    as_text: Sequence[int],
) -> Table:
    _refuse_if_too_long(source)
    label, lines, odd = source.label, Lines(source), OddLines(source.label, layout, strict)
    notices: list[Notice] = []
    columns = {index: numbers.NumberColumn() for index in wanted}
    texts = {index: LabelColumn() for index in as_text}
    dates, seconds, offsets = RunLengths(), Growing(np.int32), RunLengths()
    lines_skipped = RunLengths()  # before each row, to find its line again
    overrun: set[int] = set()
    doubts = notices if strict else []
    for chunk in _chunks(lines, label, layout, list(columns), notices, doubts):
        time_cells = layout.clock.cells(chunk)
        stamps = layout.clock.stamps(chunk, time_cells)
        overrun |= layout.clock.years_overrun(stamps)
        cells = {i: without_unit(chunk.column(i), layout.cell_units.get(i)) for i in columns}
        stamped = stamps.dates != UNREADABLE
        if (rows := np.flatnonzero(~stamped)).size:
            valued = np.zeros(rows.size, bool)
            for some in cells.values():
                valued |= ~np.isnan(numbers.parse(some[rows])[0])
            odd.without_stamp(chunk, rows, time_cells[rows], valued)
        if (wrong := stamped & _misshapen(chunk, layout)).any():
            odd.misshapen(chunk, wrong)
        kept = slice(None) if stamped.all() and not wrong.any() else stamped & ~wrong
        line_numbers = chunk.numbers[kept].astype(np.int32)
        for index, column in columns.items():
            if (unreadable := column.add(cells[index][kept], line_numbers)).any():
                cell = quoted(decoded(cells[index][kept][unreadable][0]))
                fault = f"{cell} in {layout.name(index)} is not a number"
                line, count = int(line_numbers[unreadable][0]), int(unreadable.sum())
                odd.not_numbers(index, line, fault, count)
        for index, labels in texts.items():
            labels.add(chunk.texts(index)[kept])
        lines_skipped.add(line_numbers - np.arange(dates.size, dates.size + line_numbers.size))
        dates.add(stamps.dates[kept])
        seconds.add(stamps.seconds[kept])
        offsets.add(stamps.offsets[kept])

    if not dates.size:
        why = "".join(f" {notice}" for notice in (*notices, *odd.notices()))
        raise NoTableError(
            f"{label} holds no complete record.{why} Export it again, with time stamps such as "
            "2024-06-30 14:00."
        )
    order = layout.stated_order or date_order
    time = days_of(
        *dates.finished(), label, order, lambda row: row + lines_skipped.at(row), notices
    )
    time *= DAY
    time += seconds.finished()
    offset = _one_clock(time, *offsets.finished(), label, notices)
    time += layout.clock.start or 0
    notices += _counted_time(label, layout, time)
    notices += [
        Caution(f"{label}: {year} has no day 366; it was read as 1 January. Check the years.")
        for year in sorted(overrun)
    ]
    return Table(
        label,
        shared(time),
        {index: column.finished(label, layout.decimal_mark) for index, column in columns.items()},
        layout.stated_offset if offset is None else offset,
        notices + odd.notices(),
        lines.sha256,
        {index: labels.finished() for index, labels in texts.items()},
        {max(wanted): doubt for doubt in doubts if not strict} | odd.cell_notices(),
    )


def onto_one_clock(
    tables: Sequence[Table], offset: int | None = None
) -> tuple[int | None, list[Notice]]:
    """Shift the tables that state another UTC offset than `offset`, or else than the first."""
    stated = [(table, table.utc_offset) for table in tables if table.utc_offset is not None]
    if offset is None:
        if not stated:
            return None, []
        offset = stated[0][1]
    notices: list[Notice] = []
    for table, own_offset in stated:
        if own_offset != offset:
            table.time, table.utc_offset = table.time + (offset - own_offset) * MINUTE, offset
            notices.append(
                Caution(
                    f"{table.label} has time stamps in {offset_text(own_offset)}; it was "
                    f"moved to {offset_text(offset)} to match the other files."
                )
            )
    unstated = [table.label for table in tables if table.utc_offset is None]
    if unstated:
        notices.append(
            Notice(
                f"{unstated[0]} states no UTC offset; it is taken to be on the same clock as the "
                f"files that do ({offset_text(offset)})."
            )
        )
    return offset, notices
