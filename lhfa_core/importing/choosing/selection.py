"""The rows and the columns of a download that the user chose, and their readings."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.numbers import is_missing
from lhfa_core.base.wording import counted, listed, quoted, suggestion
from lhfa_core.headers.depths import in_metres
from lhfa_core.headers.names import Clue
from lhfa_core.importing.columns import Column
from lhfa_core.importing.formats.flags import FlagColumn, is_unattached, judges
from lhfa_core.importing.formats.long_tables import unit_key
from lhfa_core.importing.opening import Download
from lhfa_core.importing.questions import Columns, Where, is_among, some_of, wanted_in
from lhfa_core.records import spacing
from lhfa_core.records.series import codes_notice
from lhfa_core.tables.gathering import Labels
from lhfa_core.tables.reading import Table

TOLD_DEPTH = Clue("wtr", -1)


@dataclass(frozen=True)
class Readings:
    """One column in the chosen rows, in the file's order and unit. Rejected values are NaN."""

    rows: Array  # their places in the table
    time: Array
    values: Array
    notices: list[Notice]

    @property
    def valued_rows(self) -> Array:
        return self.rows[~np.isnan(self.values)]

    @cached_property
    def step(self) -> int | None:
        intervals = np.diff(np.sort(self.time))
        intervals = intervals[intervals > 0]
        return spacing.usual_step(intervals) if intervals.size else None


class Selection:
    def __init__(
        self,
        download: Download,
        where: Where,
        keep_flagged: bool,
        depths: Columns | None,
        sensor_depths: Mapping[str, float] | None = None,
    ) -> None:
        self._sensor_depths = sensor_depths or {}
        self.download, self.label, self.where = download, download.label, where
        self._keep_flagged, layout = keep_flagged, download.layout
        wanted = {i: wanted_in(where, layout.name(i)) for i in layout.value_columns}
        self.filters = {i: values for i, values in wanted.items() if values is not None}
        self.depths = download.depths
        if depths is not None:
            named = (download.plain_columns.get(name) for name in depths)
            self.depths = next((column.index for column in named if column), None)
        self._readings: dict[Column, Readings] = {}

    def table(self, numbers: Iterable[int] = (), texts: Iterable[int] = ()) -> Table:
        return self.download.table(list(numbers), [*self.filters, *texts])

    def chosen(self, table: Table) -> Array:
        """For each of the table's rows, whether it passes the filters."""
        chosen = np.ones(table.time.size, bool)
        for index, values in self.filters.items():
            chosen &= table.texts[index].rows_where(partial(is_among, wanted=values))
        return chosen

    def _rows_of(self, column: Column, table: Table) -> Array:
        chosen, long = self.chosen(table), self.download.long
        if long and column.variable:
            variables, units = zip(*column.variable, strict=True)
            chosen &= table.texts[long.variable].rows_where(lambda name: name in variables)
            if long.unit is not None:
                chosen &= table.texts[long.unit].rows_where(lambda unit: unit in units)
        return np.flatnonzero(chosen)

    @cached_property
    def columns(self) -> dict[str, Column]:
        """What can be imported, by name. A column that is given a depth is the water's."""
        columns, given = dict(self._columns()), self._sensor_depths
        if (depth := given.get(self.label)) is not None:
            columns = {name: replace(column, depth=depth) for name, column in columns.items()}
            readings = [name for name in self.download.readings if name in columns]
            water = [n for n in readings if (clue := columns[n].clue) and clue.ext == "wtr"]
            if len(water or readings) == 1:
                given = {**given, (water or readings)[0]: depth}
        for name in given.keys() & columns.keys():
            columns[name] = replace(columns[name], clue=TOLD_DEPTH, depth=given[name])
        return columns

    @property
    def file_names(self) -> tuple[str, ...]:
        """What a user may call this table."""
        path = self.download.source.path
        return self.label, path.name, path.stem, str(path), path.as_posix()

    def _columns(self) -> dict[str, Column]:
        download, table = self.download, self.table()
        if not self.chosen(table).any():
            return {}
        if download.long is None:
            return download.plain_columns
        found = {n: c for n, c in download.variables.items() if self._rows_of(c, table).size}
        others = {n: c for n, c in download.plain_columns.items() if c.index != download.long.value}
        if len(found) == 1:  # then the column of values can be chosen by its own name too
            name = download.layout.name(download.long.value)
            others[name] = replace(next(iter(found.values())), name=name, clue=None)
        return others | found

    def flags_for(self, column: Column) -> list[FlagColumn]:
        download = self.download
        name = download.layout.name(column.index)
        flags = (flag for flag in download.flags if flag.column != column.index)
        return [flag for flag in flags if judges(flag, name, download.readings)]

    def _apply_flags(
        self, column: Column, table: Table, rows: Array, values: Array
    ) -> Iterator[Notice]:
        """Rejected values become NaN."""
        for flag in self.flags_for(column):
            if flag.convention is None:
                continue
            labels, valued = table.texts[flag.column], ~np.isnan(values)
            rejected = labels.rows_where(flag.convention.rejects)[rows] & valued
            suspect = labels.rows_where(flag.convention.suspects)[rows] & valued
            start = f"{self.label}: {flag.name} ({flag.convention.name} flags) marks"
            if rejected.any():
                marks = f"{start} {counted(int(rejected.sum()), 'value')} of {column.name} as bad"
                if self._keep_flagged:
                    yield Caution(f"{marks}; they were kept, as you asked.")
                else:
                    values[rejected] = np.nan
                    left_out = Notice(f"{marks}; they were left out. You can keep them.")
                    yield left_out.needing(Need("keep_flagged"))
            if suspect.any():
                count = counted(int(suspect.sum()), "value")
                yield Caution(f"{start} {count} of {column.name} as suspect; they were kept.")

    def _in_one_unit(
        self, column: Column, table: Table, rows: Array, values: Array
    ) -> Iterator[Notice]:
        """Values that a column of units gives in another unit than the rest become NaN."""
        if (index := self.download.unit_columns.get(column.index)) is None:
            return
        usual = self.download.layout.units[column.index]
        same = unit_key(usual), ""
        others = table.texts[index].rows_where(lambda unit: unit_key(unit) not in same)[rows]
        if count := np.count_nonzero(others & ~np.isnan(values)):
            values[others] = np.nan
            yield Caution(
                f"{self.label}: {counted(int(count), 'value')} of {column.name} left out, because "
                f"the unit is not {usual}. Import those rows from a file of their own."
            )

    def readings(self, column: Column) -> Readings:
        if column not in self._readings:
            table = self.table([column.index], (flag.column for flag in self.flags_for(column)))
            rows = self._rows_of(column, table)
            values = table.columns[column.index][rows]
            notices = [table.unreadable[column.index]] if column.index in table.unreadable else []
            if (coded := np.isin(values, self.download.format.missing)).any():
                notices.append(codes_notice(f"{self.label}, {column.name}", values[coded]))
                values[coded] = np.nan
            notices += self._in_one_unit(column, table, rows, values)
            notices += self._apply_flags(column, table, rows, values)
            self._readings[column] = Readings(rows, table.time[rows], values, notices)
        return self._readings[column]

    def depth_readings(self) -> Readings | None:
        if self.depths is None:
            return None
        return self.readings(Column(self.download.layout.name(self.depths), self.depths, None))

    def depths_at(self, rows: Array) -> Array | None:
        """In metres; None if the table gives none for these rows."""
        if self.depths is None or (readings := self.depth_readings()) is None:
            return None
        depths = in_metres(self.download.layout, self.depths, readings.values)
        depths = depths.take(np.searchsorted(readings.rows, rows), mode="clip")
        return None if np.isnan(depths).all() else depths

    def labels_at(self, indices: Sequence[int], rows: Array) -> dict[str, Labels]:
        texts, layout = self.table(texts=indices).texts, self.download.layout
        return {
            layout.name(i): Labels(texts[i].codes.take(rows, mode="clip"), texts[i].names)
            for i in indices
        }

    def unknown_flags(self, used: Iterable[Column]) -> Iterator[Notice]:
        """Flags that may be about the used columns, but could not be applied."""
        download, used = self.download, list(used)
        own = [self.flags_for(column) for column in used]
        loose = [flag for flag in download.flags if is_unattached(flag, download.readings)]
        varied: dict[FlagColumn, list[str]] = {}
        unknown = [flag for flags in own for flag in flags if not flag.convention]
        for flag in dict.fromkeys([*unknown, *loose]):
            valued = np.zeros(self.table().time.size, bool)
            for column, flags in zip(used, own, strict=True):
                if flag in (*flags, *loose):
                    valued[self.readings(column).valued_rows] = True
            rows = np.flatnonzero(valued)
            cells = self.labels_at([flag.column], rows)[flag.name].used()
            if len({"" if is_missing(cell) else cell for cell in cells}) > 1:
                varied[flag] = cells
        if varied:
            judged = all(any(flag.convention for flag in flags) for flags in own)
            names = listed(f"{flag.name} ({some_of(cells[:6])})" for flag, cells in varied.items())
            yield (Notice if judged else Caution)(
                f"{self.label}: the quality flags in {names} were not applied, because their "
                "meaning is not known. Check what they mean; you can import only the rows with a "
                "good flag."
            ).needing(Need("where", f"{next(iter(varied)).name}=VALUE"))


def _column_names(selections: Iterable[Selection]) -> list[str]:
    return list(dict.fromkeys(name for selection in selections for name in selection.columns))


def _matches(text: str, selections: Sequence[Selection]) -> list[str]:
    names, wanted = _column_names(selections), text.strip().lower()
    numbered = [
        name
        for selection in selections
        for name, column in selection.columns.items()
        if wanted == str(column.index + 1) and not column.variable
    ]
    return (
        [name for name in names if name == text]
        or [name for name in names if name.lower() == wanted]
        or list(dict.fromkeys(numbered))
        or [name for name in names if name.lower().startswith((f"{wanted},", f"{wanted} ("))]
    )


def _no_such_column(text: str, selections: Sequence[Selection]) -> LhfaError:
    for download in (selection.download for selection in selections):
        long, layout = download.long, download.layout
        if long and text.strip().lower() in (layout.name(long.value).lower(), str(long.value + 1)):
            return LhfaError(
                f"{download.label} has a row for each {layout.name(long.variable)}, so "
                f"{layout.name(long.value)} holds several quantities. Choose one by its name: "
                f"{some_of(download.variables)}."
            )
    names = _column_names(selections)
    hint = suggestion(text, names) if names else "There is none: check the header row and the time."
    return LhfaError(f"No column of numbers is called {quoted(text)}. {hint}")


def sensor_called(text: str, selections: Sequence[Selection]) -> str:
    """The table or the column that a user means."""
    tables = [one.label for one in selections if text in one.file_names]
    columns = () if tables else columns_called(text, selections)
    if len(tables or columns) != 1:
        raise LhfaError(f"{quoted(text)} is not one column or one table. Give each its own depth.")
    return (tables or columns)[0]


def columns_called(text: str, selections: Sequence[Selection]) -> Columns:
    """The columns that a user means by a name, a number, or several of those between commas."""
    if text.strip().lower() in ("", "none"):
        return ()
    parts, found = text.split(","), list[str]()
    while parts:  # a name may have commas of its own, so the longest run of parts is tried first
        runs = ((n, _matches(",".join(parts[:n]), selections)) for n in range(len(parts), 0, -1))
        count, matches = next((run for run in runs if run[1]), (1, []))
        if not matches:
            raise _no_such_column(parts[0], selections)
        if len(matches) > 1:
            name = quoted(",".join(parts[:count]))
            raise LhfaError(f"{name} fits {' and '.join(matches)}. Give the full name.")
        parts, found = parts[count:], found + matches
    return tuple(found)
