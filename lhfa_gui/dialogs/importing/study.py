"""What a request would lead to. This is the dialog's slow work, and has no Qt in it."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need, Notice, ordered
from lhfa_core.importing.converting import LakeTable
from lhfa_core.importing.mapping import ImportMapping, saved_mapping
from lhfa_core.importing.opening import Files, open_files
from lhfa_core.importing.plan import Plan, plan_import, row_options
from lhfa_core.importing.preview import Preview, previews
from lhfa_core.importing.questions import DEPTH, REPEATS, Columns
from lhfa_core.importing.writing import finished, lake_in, position_of
from lhfa_core.lake.finding import Lake
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.storage.file_names import folded
from lhfa_gui.dialogs.importing.request import DISCARD, KEEP, Request

_BINS = 120


class Outline(NamedTuple):
    """The lowest and highest value in each stretch of time, so that no spike is lost."""

    low: float
    high: float
    lines: Array  # a row (x1, y1, x2, y2) for each, in a square of side 1 with y downward

    def range_text(self) -> str:
        return _range_text(self.low, self.high)


def _range_text(*ends: float) -> str:
    digits = (np.format_float_positional(end, 4, fractional=False, trim="-") for end in ends)
    return " to ".join(digits)


def _converted_range(ext: str, records: LakeTable) -> str:
    """Of every sensor of a chain: the wrong one is seldom the top one."""
    columns = records.columns.values() if ext == "wtr" else [records.columns[records.main_title]]
    sensors = [values for values in columns if not np.isnan(values).all()]
    if not sensors:
        return ""
    text = _range_text(min(map(np.nanmin, sensors)), max(map(np.nanmax, sensors)))
    return f"{text} {INPUTS[ext].unit}"


def outline(records: LakeTable | None) -> Outline | None:
    if records is None or not (known := np.isfinite(records.columns[records.main_title])).any():
        return None
    time, values = records.time[known], records.columns[records.main_title][known]
    low, high = float(values.min()), float(values.max())
    bins = (time - time[0]) * (_BINS - 1) // max(time[-1] - time[0], 1)
    starts = np.flatnonzero(np.diff(bins, prepend=-1))
    heights = (high - values) / (high - low) if high > low else np.full(values.size, 0.5)
    across = bins[starts] / (_BINS - 1)
    tops, bottoms = np.minimum.reduceat(heights, starts), np.maximum.reduceat(heights, starts)
    steps, firsts = np.diff(across), starts[1:]
    joins = np.column_stack([across[:-1], heights[firsts - 1], across[1:], heights[firsts]])
    no_gap = steps <= 3 * np.median(steps) if steps.size else np.zeros(0, bool)
    bars = np.column_stack([across, tops, across, bottoms])
    return Outline(low, high, np.vstack([bars, joins[no_gap]]))


@dataclass
class Study:
    files: Files = field(default_factory=Files)
    opened_with: tuple = ()  # the arguments that gave `files`
    lake: Lake | None = None  # None while the request names none that will do
    target: Lake | None = None  # that lake, or its station
    misplaced: str = ""  # why there is no target
    plan: Plan | None = None
    problem: LhfaError | None = None  # why the plan cannot be made, or carried out
    tables: list[Preview] = field(default_factory=list)
    outlines: dict[tuple[str, str], Outline | None] = field(default_factory=dict)  # table, column
    ranges: dict[str, str] = field(default_factory=dict)  # once converted, by input
    used: dict[str, Columns] = field(default_factory=dict)  # by input, and under DEPTH
    rows: dict[str, tuple[str, ...]] = field(default_factory=dict)  # to choose from, by column
    notices: list[Notice] = field(default_factory=list)
    replaced: dict[str, int] = field(default_factory=dict)  # earlier values, by input
    names: set[str] | None = None  # all that an answer can be about, if that is known

    def in_use(self, request: Request) -> dict[str, Columns]:
        """`used`, with what the user has chosen since. No column has two roles."""
        chosen = request.about(self.names).answers.columns
        taken = {name for names in chosen.values() for name in names}
        found = {
            ext: tuple(name for name in names if name not in taken)
            for ext, names in self.used.items()
        }
        return found | chosen


def is_basin(table: Preview) -> bool:
    """A table of depth and area: it has records, but no time."""
    return bool(table.first_row) and not table.time_columns


def _names(files: Files, sheets: Columns | None) -> set[str] | None:
    if files.unread:
        return None
    names = {REPEATS, *(name for basin in files.basins for name in basin.names)}
    for download in files.downloads:
        if not (sheets and download.sheet) or download.sheet in sheets:
            columns = map(download.layout.name, download.layout.value_columns)
            names |= {download.label, *columns, *download.plain_columns, *download.variables}
    return names


def _destination(request: Request, study: Study, open_lake: Lake | None) -> ImportMapping:
    """Sets the study's lake and target, and gives the mapping that the target has saved."""
    folder = Path(request.folder)
    if not request.lake or not folder.is_absolute():
        raise LhfaError("Give the lake a name, and choose a folder for its files.")
    target = study.lake = lake_in(folder, request.lake)
    if request.station is not None:
        if not request.station or folded(request.station) == folded(target.name):
            raise LhfaError("Give the station a name of its own, such as Airport.")
        if open_lake and (open_lake.name, open_lake.folder) == (request.lake, folder):
            study.lake = open_lake  # it may be in a zip, with its station beside that
        if not study.lake.inputs:
            name, study.lake = target.name, None
            raise LhfaError(f"A station lies beside its lake, and {name} is not in this folder.")
        target = lake_in(folder, request.station)
    saved = saved_mapping(target.home, target.name)
    study.target = target
    return saved


def _plan(request: Request, study: Study, saved: ImportMapping) -> None:
    sheets = request.answers.sheets
    sheets = sheets if set(sheets or ()) <= set(study.files.sheets) else None
    study.names = _names(study.files, sheets)
    answers = replace(
        request.about(study.names).answers,
        sheets=sheets,
        station=request.station is not None,
        keep_existing=request.earlier == KEEP,
        afresh=request.earlier == DISCARD,
    )
    lake = study.target or Lake("Lake", Path(request.paths[0].anchor, "no folder"))
    plan = plan_import(study.files, lake, saved, answers)
    if (units := request.units_for(plan.proposal.columns)) != answers.units:
        plan = plan_import(study.files, lake, saved, replace(answers, units=units))
    study.plan = plan
    water = set(plan.proposal.columns.get("wtr", ()))
    unchained = (one for one in plan.selections if len(water & one.columns.keys()) < 2)
    depths = (one.download.layout.name(one.depths) for one in unchained if one.depths is not None)
    study.used = {**plan.proposal.columns, DEPTH: tuple(dict.fromkeys(depths))}
    in_doubt = {question.subject for question in plan.questions}
    study.ranges = {
        ext: _converted_range(ext, records)
        for ext, records in plan.records.items()
        if ext not in in_doubt
    }
    study.rows, study.notices = row_options(plan), ordered(plan.notices)
    if study.target and not plan.questions:
        outcome = finished(plan)
        study.replaced = outcome.replaced  # the dialog asks, so the warning of it is left out
        study.notices = [one for one in outcome.notices if Need("keep_existing") not in one.needs]


def study_of(request: Request, before: Study, open_lake: Lake | None) -> Study:
    """The files are read again only if the request has changed how they are read."""
    study, saved = Study(), ImportMapping()
    try:
        saved = _destination(request, study, open_lake)
    except LhfaError as error:
        study.misplaced = str(error)
    if not request.paths:
        return study
    site = request.answers.site
    given = (
        (site["latitude"], site["longitude"]) if {"latitude", "longitude"} <= set(site) else None
    )
    study.opened_with = (
        request.paths,
        request.date_order or saved.date_order,
        request.epoch or saved.epoch,
        request.layouts,
        saved.layouts,
        position_of(study.lake, site) if study.lake else given,
    )
    unchanged = study.opened_with == before.opened_with
    study.files = before.files if unchanged else open_files(*study.opened_with)
    try:
        _plan(request, study, saved)
    except LhfaError as error:
        study.problem = error
    if study.plan is None:  # so that what was chosen stays in view, and can be taken back
        study.used, study.rows = before.used, before.rows
    order = request.paths.index
    study.tables = sorted(previews(study.files, study.plan), key=lambda table: order(table.path))
    for table in study.tables:
        for column in table.columns:
            study.outlines[table.label, column.name], column.series = outline(column.series), None
    return study
