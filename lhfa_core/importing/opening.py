"""The files of an import, opened: tables with a time, and tables of depth and area."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from threading import Lock
from typing import NamedTuple

import numpy as np

from lhfa_core.base.errors import LhfaError, NoTableError
from lhfa_core.base.notices import Need
from lhfa_core.base.numbers import is_missing
from lhfa_core.headers.depths import column_of_depths, names_a_sensors_depth
from lhfa_core.importing.columns import Column, described
from lhfa_core.importing.formats import preamble
from lhfa_core.importing.formats.catalogue import format_of
from lhfa_core.importing.formats.flags import flags_in, is_unattached, judges
from lhfa_core.importing.formats.long_tables import long_table, unit_columns, unit_key
from lhfa_core.importing.mapping import SavedLayout
from lhfa_core.lake.bathymetry import BasinTable, basin_in
from lhfa_core.settings.inputs import input_named
from lhfa_core.tables.clock_search import NO_CHOICE, LayoutChoice
from lhfa_core.tables.first_lines import NoStampsError
from lhfa_core.tables.layout import sniff, with_footer
from lhfa_core.tables.netcdf import Position
from lhfa_core.tables.reading import Table, read_table
from lhfa_core.tables.repeats import names_a_site
from lhfa_core.tables.sources import Source
from lhfa_core.tables.summer_time import by_its_utc_column, on_standard_time
from lhfa_core.tables.workbooks import no_sheet_with_dates, sheets_in

_POSITIONS = {
    "lat": "latitude",
    "latitude": "latitude",
    "lon": "longitude",
    "longitude": "longitude",
}


def _names(source: Source, choice: LayoutChoice) -> tuple[str, ...]:
    """To know a table again. With no header, any other of its width would pass for it."""
    return tuple(sniff(source, choice._replace(header_row=choice.header_row or None)).names)


class Download:
    """One table. Its columns are read when they are first needed, and then kept."""

    def __init__(
        self,
        source: Source,
        sheet: str,
        choice: LayoutChoice,
        date_order: str | None,
        epoch: int | None,
    ) -> None:
        self.source, self.label, self.sheet, self.choice = source, source.label, sheet, choice
        layout = with_footer(source, sniff(source, choice))
        self.as_saved = SavedLayout(_names(source, choice), choice)
        self.format, self._date_order = format_of(layout), date_order
        layout = self.format.header(layout)
        if not choice.time:
            layout = by_its_utc_column(layout)
        if epoch is not None:
            layout = replace(layout, clock=layout.clock.counting_from(epoch))
        self.long = long_table(layout)
        self.unit_columns = unit_columns(layout, self.long)
        units = list(layout.units)
        for value, unit in self.unit_columns.items():
            units[value] = Counter(filter(None, layout.cells(unit))).most_common(1)[0][0]
        self.layout = layout = replace(layout, units=units)
        self.flags = flags_in(layout, self.format.flags)
        self.sites = [i for i in layout.value_columns if names_a_site(layout.names[i])]
        words = {i: layout.names[i].lower().split(" ")[0] for i in layout.value_columns}
        self.positions = {_POSITIONS[word]: i for i, word in words.items() if word in _POSITIONS}
        named = (i for i in self._numbers() if names_a_sensors_depth(layout.names[i]))
        self.depths = column_of_depths(layout)
        if self.depths is None:  # it may be empty in the first rows
            self.depths = next(named, None)
        if self.depths is not None and not layout.units[self.depths]:
            units = list(layout.units)
            units[self.depths] = preamble.unit_of_depths(layout, self.depths)
            self.layout = replace(layout, units=units)
        self._table: Table | None = None
        self._reading = Lock()

    def _numbers(self) -> list[int]:
        layout = self.layout
        return [i for i in layout.value_columns if not (layout.holds_text(i) or layout.is_blank(i))]

    @cached_property
    def plain_columns(self) -> dict[str, Column]:
        """The file's own columns of numbers."""
        layout, numbers = self.layout, self._numbers()
        names = {i: layout.name(i) for i in numbers}
        if len(numbers) == 1 and not layout.names[numbers[0]]:  # Lake.wnd says what it holds
            words = self.label.replace("_", ".").split(".")
            names = {i: next(filter(None, map(input_named, words)), names[i]) for i in numbers}
        columns = {name: described(layout, self.format, name, i) for i, name in names.items()}
        keys = {self.depths, *self.sites, *(flag.column for flag in self.flags)}
        return {
            name: replace(column, clue=None) if column.index in keys else column
            for name, column in columns.items()
        }

    @cached_property
    def variables(self) -> dict[str, Column]:
        """Of a long table: a column for each variable, and for each unit that it comes in."""
        if self.long is None:
            return {}
        table = self.table()
        names = table.texts[self.long.variable]
        units = names if self.long.unit is None else table.texts[self.long.unit]
        valued = ~np.isnan(table.columns[self.long.value])
        codes = np.unique((names.codes.astype(np.int64) * len(units.names) + units.codes)[valued])
        pairs = [
            (names.names[name], "" if self.long.unit is None else units.names[unit])
            for name, unit in (divmod(code, len(units.names)) for code in codes.tolist())
        ]
        spellings: dict[tuple[str, str], list[tuple[str, str]]] = {}
        for variable, unit in pairs:
            same = variable.casefold(), unit_key(unit)
            spellings.setdefault(same, []).append((variable, unit))
        counts, columns = Counter(variable for variable, _ in spellings), {}
        for written in spellings.values():
            variable, unit = written[0]
            name = (
                variable
                if variable and counts[variable.casefold()] == 1
                else f"{variable} ({unit})"
            )
            column = described(self.layout, self.format, name, self.long.value, tuple(written))
            columns[name] = replace(column, written_unit="") if is_missing(unit) else column
        return columns

    @cached_property
    def readings(self) -> list[str]:
        """The names of the file's columns that are no flags."""
        flags = {flag.column for flag in self.flags}
        return [name for name, column in self.plain_columns.items() if column.index not in flags]

    def _first_needs(self) -> tuple[set[int], set[int]]:
        """What an import is likely to need, so that one reading of the file is enough."""
        likely = [column for column in self.plain_columns.values() if column.clue]
        numbers = {*(column.index for column in likely), *self.positions.values(), self.depths}
        texts = {
            flag.column
            for flag in self.flags
            if self.long
            or any(judges(flag, column.name, self.readings) for column in likely)
            or is_unattached(flag, self.readings)
        }
        if self.long:
            numbers.add(self.long.value)
            texts |= {i for i in (self.long.variable, self.long.unit) if i is not None}
        texts |= {*self.sites, *self.unit_columns.values()}
        return {i for i in numbers if i is not None}, texts

    def table(self, numbers: Collection[int] = (), texts: Collection[int] = ()) -> Table:
        """With at least these columns. It is shared, so it must not be changed."""
        with self._reading:
            table = self._table
            if table:
                held_numbers, held_texts = set(table.columns), set(table.texts)
            else:
                held_numbers, held_texts = self._first_needs()
            if table is None or not (held_numbers >= set(numbers) and held_texts >= set(texts)):
                numbers, texts = sorted({*held_numbers, *numbers}), sorted({*held_texts, *texts})
                table = read_table(
                    self.source, self.layout, numbers, self._date_order, strict=False, as_text=texts
                )
                table = self._table = on_standard_time(table, self.layout.stated_zones)
            return table

    @property
    def utc_offset(self) -> int | None:
        """Minutes, if the time stamps, the header or the format say."""
        stated = (
            self.layout.clock.utc_offset,
            self.table().utc_offset,
            preamble.offset_noted(self.layout),
            self.format.utc_offset,
        )
        return next((offset for offset in stated if offset is not None), None)


class Unread(NamedTuple):
    """A file or a sheet in which no table was found."""

    source: Source
    choice: LayoutChoice
    problem: LhfaError
    is_text: bool = True  # so that its rows can be shown, and the user can say how to read them


@dataclass
class Files:
    date_order: str | None = None
    epoch: int | None = None
    downloads: list[Download] = field(default_factory=list)
    basins: list[BasinTable] = field(default_factory=list)
    skipped_sheets: list[Unread] = field(default_factory=list)  # beside a sheet with a table
    unread: list[Unread] = field(default_factory=list)  # no import goes on while there are any

    @property
    def sheets(self) -> list[str]:
        tables: list[Download | BasinTable] = [*self.downloads, *self.basins]
        return list(dict.fromkeys(table.sheet for table in tables if table.sheet))


def _remembered(source: Source, saved: Sequence[SavedLayout]) -> LayoutChoice:
    for columns, choice in saved:
        with suppress(LhfaError):
            if choice != NO_CHOICE and _names(source, choice) == columns:
                return choice
    return NO_CHOICE


def _with_remedy(error: LhfaError) -> LhfaError:
    if not isinstance(error, NoStampsError):
        return error
    remedy = "Or say which columns hold the time, and in what format; for day numbers, their year."
    return NoTableError(f"{error} {remedy}", needs=[Need("time", "COLUMN")])


def _labelled(paths: Sequence[Path]) -> Iterator[Source]:
    """With as many folders as tell them apart, as in 1m/Cat.txt and 5m/Cat.txt."""
    for path in paths:
        others = [other.parts for other in paths if other != path]
        sizes = range(1, len(path.parts))
        unique = (n for n in sizes if all(other[-n:] != path.parts[-n:] for other in others))
        yield Source("/".join(path.parts[-next(unique, 0) :]), path)


def open_files(
    paths: Iterable[Path],
    date_order: str | None,
    epoch: int | None = None,
    choices: Mapping[str, LayoutChoice] | None = None,
    saved: Sequence[SavedLayout] = (),
    position: Position | None = None,
) -> Files:
    """Nothing is refused here. `choices` are by a table's label, or under "" for all tables.

    `position` is the lake's, and chooses the cell of a grid.
    """
    files, choices = Files(date_order, epoch), choices or {}
    for file in _labelled(list(dict.fromkeys(paths))):
        try:
            sheets = sheets_in(file, position)
        except LhfaError as error:
            files.unread.append(Unread(file, NO_CHOICE, error, is_text=False))
            continue
        unread = []
        for sheet, source in sheets.items():
            choice = choices.get(source.label, choices.get(""))
            choice = _remembered(source, saved) if choice is None else choice
            try:
                if basin := basin_in(source, sheet):
                    files.basins.append(basin)
                else:
                    files.downloads.append(Download(source, sheet, choice, date_order, epoch))
            except LhfaError as error:
                unread.append(Unread(source, choice, _with_remedy(error)))
        if len(unread) == len(sheets) > 1:
            problem = _with_remedy(no_sheet_with_dates(file))
            unread = [one._replace(problem=problem) for one in unread]
        beside_a_table = len(unread) < len(sheets) and all(
            isinstance(one.problem, NoTableError) for one in unread
        )
        (files.skipped_sheets if beside_a_table else files.unread).extend(unread)
    return files
