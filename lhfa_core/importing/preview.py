"""Each file as it is and as it was understood, for the user to see and to correct."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.importing.account import UNUSED
from lhfa_core.importing.choosing.selection import Selection
from lhfa_core.importing.columns import Column
from lhfa_core.importing.converting import LakeTable
from lhfa_core.importing.opening import Download, Files, Unread
from lhfa_core.importing.plan import Plan
from lhfa_core.tables.clock import Row
from lhfa_core.tables.clock_search import NO_CHOICE, LayoutChoice
from lhfa_core.tables.first_lines import first_rows

_MOST_PLOTS = 60  # of columns that are not used: each is read whole


@dataclass
class ColumnPreview:
    index: int  # in the grid; the variables of a long table all have that of its values
    name: str  # as the answers call it
    use: str = UNUSED  # in words
    ext: str | None = None  # the input that it gives
    unit: str | None = None
    depth: float | None = None  # m
    series: LakeTable | None = None  # in the file's unit, in order of time; None if not numbers


@dataclass
class Preview:
    label: str  # the key of its layout choice, and of its depth
    path: Path
    rows: list[Row]  # a row for each of the first lines; none if the file is not text
    choice: LayoutChoice = NO_CHOICE  # the user's, now or at an earlier import
    header_row: int = 0  # counted from 1; 0 for none
    first_row: int = 0  # of the records; 0 if none was found
    time_columns: tuple[int, ...] = ()  # counted from 0, in the order in which they are joined
    span: tuple[int, int] | None = None  # the first and the last time [s since 1970]
    columns: list[ColumnPreview] = field(default_factory=list)  # all but those of the time
    problem: LhfaError | None = None


def _of_unread(unread: Unread) -> Preview:
    source, choice = unread.source, unread.choice
    try:
        rows = first_rows(source) if unread.is_text else []
    except LhfaError:
        rows = []
    header_row = choice.header_row or 0
    time = tuple(int(word) - 1 for word in choice.time if word.isascii() and word.isdigit())
    return Preview(
        source.label, source.path, rows, choice, header_row, 0, time, problem=unread.problem
    )


def _series(selection: Selection, column: Column) -> LakeTable:
    readings = selection.readings(column)
    order = np.argsort(readings.time, kind="stable")
    return LakeTable(readings.time[order], {column.name: readings.values[order]})


def _columns(selection: Selection, plan: Plan | None) -> list[ColumnPreview]:
    layout, columns = selection.download.layout, selection.columns
    shown = {name: ColumnPreview(c.index, name, depth=c.depth) for name, c in columns.items()}
    for index in set(layout.value_columns) - {column.index for column in columns.values()}:
        shown[layout.name(index)] = ColumnPreview(index, layout.name(index))
    if plan and selection in plan.selections:
        for use in plan.uses:
            if use.table == selection.label and use.column in shown:
                shown[use.column].use = use.use
        for ext, names in plan.proposal.columns.items():
            unit = plan.proposal.units.get((ext, plan.selections.index(selection)))
            for name in shown.keys() & set(names):
                shown[name].ext, shown[name].unit = ext, unit.name if unit else None
    plotted = [
        c for n, (name, c) in enumerate(columns.items()) if n < _MOST_PLOTS or shown[name].ext
    ]
    selection.table(column.index for column in plotted)  # in one reading
    for column in plotted:
        shown[column.name].series = _series(selection, column)
    return sorted(shown.values(), key=lambda column: column.index)


def _of_download(download: Download, plan: Plan | None) -> Preview:
    layout, clock = download.layout, download.layout.clock
    preview = Preview(
        download.label,
        download.source.path,
        first_rows(download.source, layout.separator),
        download.choice,
        layout.header_row,
        layout.first_line,
        (*clock.stamp_columns, *(column for _, column in clock.parts)),
    )
    own = (one for one in (plan.selections if plan else ()) if one.download is download)
    try:
        time = download.table().time
        preview.span = int(time.min()), int(time.max())
        preview.columns = _columns(next(own, None) or Selection(download, {}, False, None), plan)
    except LhfaError as error:
        preview.problem = error
    return preview


def previews(files: Files, plan: Plan | None = None) -> list[Preview]:
    """One for each table, whether it was understood or not. Without a plan no column has a use."""
    found = [_of_download(download, plan) for download in files.downloads]
    for basin in files.basins:
        rows = [basin.names, *basin.rows.values()]
        found.append(Preview(basin.source.label, basin.source.path, rows, NO_CHOICE, 1, 2))
    return [*map(_of_unread, files.unread), *found, *map(_of_unread, files.skipped_sheets)]
