"""What an import would do, and what it must still ask. Nothing is written here."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.wording import listed, quoted, suggestion
from lhfa_core.headers.depths import unknown_length_unit
from lhfa_core.importing import account, clocks, plausibility, site
from lhfa_core.importing.bathymetry import chosen_rows
from lhfa_core.importing.choosing import vague_names
from lhfa_core.importing.choosing.proposal import Proposal
from lhfa_core.importing.choosing.repeated_rows import (
    other_sites,
    site_of_each_input,
    site_questions,
    sites_in,
)
from lhfa_core.importing.choosing.selection import TOLD_DEPTH, Selection
from lhfa_core.importing.converting import Conversion, LakeTable
from lhfa_core.importing.mapping import ImportMapping
from lhfa_core.importing.merging import DifferentSeries, joined
from lhfa_core.importing.opening import Download, Files
from lhfa_core.importing.questions import (
    DEPTH,
    FIRST,
    REPEATS,
    Answers,
    Columns,
    Question,
    is_among,
    some_of,
    which_rows,
)
from lhfa_core.lake.bathymetry import BasinTable, areas_by_depth
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.site import site_with
from lhfa_core.tables.clock_search import NO_CHOICE


@dataclass
class Plan:
    files: Files
    lake: Lake  # as it stands before the import
    answers: Answers
    saved: ImportMapping  # as it stands before the import
    mapping: ImportMapping  # as it will be saved
    selections: list[Selection]
    proposal: Proposal
    questions: list[Question]
    notices: list[Notice] = field(default_factory=list)
    uses: list[account.Use] = field(default_factory=list)
    records: dict[str, LakeTable] = field(default_factory=dict)  # the new ones, by input
    areas: dict[float, float] = field(default_factory=dict)  # of the basin, by depth
    site: dict[str, Any] = field(default_factory=dict)  # all that is known, by setting

    @property
    def inputs(self) -> set[str]:
        """Those that the lake will have."""
        return {*self.lake.inputs, *(ext for ext, names in self.proposal.columns.items() if names)}


def _sheets(files: Files, answers: Answers, saved: ImportMapping) -> tuple[str, ...]:
    if answers.sheets is None:
        return tuple(sheet for sheet in files.sheets if is_among(sheet, saved.sheets))
    for name in answers.sheets:
        if not any(is_among(sheet, [name]) for sheet in files.sheets):
            hint = suggestion(name, files.sheets) if files.sheets else "No file is a workbook."
            raise LhfaError(f"No sheet with a table is called {quoted(name)}. {hint}")
    return tuple(sheet for sheet in files.sheets if is_among(sheet, answers.sheets))


def _numbers_once_taken(files: Files, answers: Answers, saved: ImportMapping) -> dict[str, float]:
    """Earlier releases took any number in a chain's names for a depth, and the lake has it so."""
    chain = saved.picks["wtr"].columns if "wtr" in saved.picks else ()
    if len(chain) < 2 or "wtr" in answers.columns or answers.afresh or saved.sensor_depths:
        return {}
    columns = (d.plain_columns[n] for d in files.downloads for n in chain if n in d.plain_columns)
    unknown = (c for c in columns if c.depth is None and c.name not in answers.depths)
    return {column.name: column.number for column in unknown if column.number is not None}


def _answered(files: Files, answers: Answers, saved: ImportMapping) -> ImportMapping:
    """The saved mapping, with the choice of sheets and rows that now holds."""
    if files.unread:
        raise files.unread[0].problem
    # A choice of columns is about the tables at hand, so the next import must know them again.
    told = answers.columns or answers.depths
    layouts = {
        d.as_saved.columns: d.as_saved for d in files.downloads if told or d.choice != NO_CHOICE
    }
    outdated = {download.as_saved.columns for download in files.downloads}
    earlier = (
        one for one in saved.layouts
        if one.columns not in (layouts if one.choice == NO_CHOICE else outdated)
    )  # fmt: skip
    tables = [download.layout.names for download in files.downloads]
    names = [name for row in [*tables, *(basin.names for basin in files.basins)] for name in row]
    where = dict(saved.where)
    for column, values in answers.where.items():
        name = next((n for n in [*names, REPEATS] if n.casefold() == column.casefold()), None)
        if name is None:
            hint = suggestion(column, filter(None, names))
            raise LhfaError(f"No column is called {quoted(column)}. {hint}")
        if name == REPEATS and values not in ((FIRST,), ()):
            raise LhfaError(f"Of repeated rows, only the {FIRST} can be chosen.")
        where[name] = values
    overruled = {d.label for d in files.downloads if answers.depths.keys() & d.plain_columns.keys()}
    return replace(
        saved,
        date_order=files.date_order,
        epoch=files.epoch,
        where={name: values for name, values in where.items() if values},
        sheets=_sheets(files, answers, saved) if files.sheets else saved.sheets,
        depths=answers.columns.get(DEPTH, saved.depths),
        layouts=(*layouts.values(), *earlier),
        sensor_depths=_numbers_once_taken(files, answers, saved)
        | {name: depth for name, depth in saved.sensor_depths.items() if name not in overruled}
        | answers.depths,
    )


def _depth_column(download: Download, mapping: ImportMapping) -> Columns | None:
    """The user's word on it is not about another logger's column, which they have not seen."""
    if download.depths is None or download.plain_columns.keys() & set(mapping.depths or ()):
        return mapping.depths
    name = download.layout.names[download.depths]
    unseen = mapping.layouts and not any(name in one.columns for one in mapping.layouts)
    return None if unseen else mapping.depths


def selections_of(files: Files, answers: Answers, saved: ImportMapping) -> list[Selection]:
    mapping = _answered(files, answers, saved)
    return [
        Selection(
            download,
            mapping.where,
            answers.keep_flagged,
            _depth_column(download, mapping),
            mapping.sensor_depths,
        )
        for download in files.downloads
        if mapping.takes(download.sheet)
    ]


def unmatched_rows(selections: Sequence[Selection]) -> list[Question]:
    """A question, if no table that has a chosen column has the chosen value in it."""
    filtered = [selection for selection in selections if selection.filters]
    if not filtered or any(selection.columns for selection in filtered):
        return []
    selection = filtered[0]
    texts, layout = selection.table().texts, selection.download.layout
    absent = (
        i for i, values in selection.filters.items()
        if not any(is_among(name, values) for name in texts[i].names)
    )  # fmt: skip
    index = next(absent, list(selection.filters)[-1])
    asked = listed(f"{layout.name(i)} {listed(v, 'or')}" for i, v in selection.filters.items())
    return [
        which_rows(selection.label, layout.name(index), texts[index].names, f"no row has {asked}")
    ]


def _join(plan: Plan, ext: str, parts: dict[Selection, LakeTable]) -> None:
    label, altitude = f"{plan.lake.name}.{ext}", plan.site.get("altitude")
    try:
        plan.records[ext] = joined(list(parts.values()), label, altitude, plan.notices)
    except DifferentSeries as error:
        sheets = tuple(dict.fromkeys(selection.download.sheet for selection in parts))
        if len(sheets) < 2 or "" in sheets:
            tables = listed(selection.label for selection in parts)
            chain = " If they are thermometers of one chain, give each its depth." * (ext == "wtr")
            needs = [Need("depth", "FILE=METRES")] if chain else []
            raise LhfaError(f"{error} They are {tables}.{chain}", needs=needs) from None
        text = Notice(f"The sheets hold different series. Which one is wanted: {some_of(sheets)}?")
        plan.questions.append(Question("sheet", "", text.needing(Need("sheet", "NAME")), sheets))


def _convert(plan: Plan) -> None:
    lake, answers, mapping, notices = plan.lake, plan.answers, plan.mapping, plan.notices
    tables = [(s, c) for i, s in enumerate(plan.selections) if (c := plan.proposal.chosen(i))]
    replaced = {ext for _, chosen in tables for ext in chosen} if answers.afresh else set()
    kept = [ext for ext in lake.inputs if ext not in replaced]
    facts = site.site_facts(tables, mapping.site, answers.site, replaced, notices)
    mapping.site = site.against_the_lake(lake, facts, mapping.site, notices, answers.station)
    plan.site = {name: fact.value for name, fact in site_with(lake, mapping.site).items()}
    plan.site |= answers.site
    saved_offset = mapping.utc_offset if kept or not answers.afresh else None
    given = answers.site.get("utc_offset")
    offset = clocks.lake_clock(lake, kept, saved_offset, given, mapping.date_order)
    downloads = [selection.download for selection, _ in tables]
    earlier = f"the earlier records of {lake.name}" if kept else ""
    mapping.utc_offset, shifts = clocks.shifts(
        downloads, offset, earlier, notices, given is not None
    )
    if mapping.utc_offset is not None:
        plan.site["utc_offset"] = mapping.utc_offset / 60
    parts: dict[str, dict[Selection, LakeTable]] = {}
    for (selection, chosen), shift in zip(tables, shifts, strict=True):
        conversion = Conversion(selection, plan.site.get("altitude"), notices, plan.questions)
        for ext, records in conversion.records(chosen).items():
            if any(np.isfinite(values).any() for values in records.columns.values()):
                parts.setdefault(ext, {})[selection] = replace(records, time=records.time + shift)
            else:
                missing = f"every value for .{ext} is missing; none was imported"
                notices.append(Caution(f"{selection.label}: {missing}."))
        notices += selection.table().notices
        notices += selection.unknown_flags(c for columns, _ in chosen.values() for c in columns)
    if not any(question.kind in ("where", "depth") for question in plan.questions):
        for ext, some in parts.items():
            _join(plan, ext, some)


def _add_basin(plan: Plan, basins: Sequence[BasinTable]) -> None:
    if len(basins) > 1:
        labels = listed(basin.source.label for basin in basins)
        needs = [Need("sheet", basin.sheet) for basin in basins if basin.sheet]
        raise LhfaError(f"{labels} each give depth and area. Import only one.", needs=needs)
    for basin in basins:
        if isinstance(rows := chosen_rows(basin, plan.mapping.where), Question):
            plan.questions.append(rows)
        else:
            plan.areas = areas_by_depth(rows, plan.notices)
            plan.notices += unknown_length_unit(basin.source.label, basin.names[basin.depth])
        plan.uses += account.uses_in_basin(basin)


def _rival_sheets(plan: Plan) -> list[Question]:
    """A name that is more telling does not make one sheet's thermometer the better one."""
    names, proposal = plan.proposal.columns.get("wtr"), plan.proposal
    settled = "wtr" in plan.answers.columns or "wtr" in plan.saved.picks or plan.mapping.sheets
    if settled or not names:
        return []
    rivals = {
        one.download.sheet: bool(set(names) & one.columns.keys())
        for index, one in enumerate(plan.selections)
        if one.download.sheet and proposal.candidates.best("wtr", one.columns)[1]
        if set(proposal.chosen(index)) <= {"wtr"}
    }
    if len(set(rivals.values())) < 2:
        return []
    text = Notice(f"Several sheets have temperatures. Which is wanted: {some_of(rivals)}?")
    return [Question("sheet", "", text.needing(Need("sheet", "NAME")), tuple(rivals))]


def _one_of_each(questions: Sequence[Question]) -> list[Question]:
    """The choice of rows comes first and alone, because the other answers may depend on it."""
    about_rows = [question for question in questions if question.kind in ("where", "sheet")]
    return about_rows[:1] or list({(one.kind, one.subject): one for one in questions}.values())


def _depths_of_loggers(selections: Sequence[Selection]) -> dict[str, float]:
    """The next download has another file name, but a serial number in a column's name stays."""
    sunk = [c for one in selections for c in one.columns.values() if c.clue == TOLD_DEPTH]
    depths = {c.name: {other.depth for other in sunk if other.name == c.name} for c in sunk}
    own = (c for c in sunk if len(depths[c.name]) == 1 and re.search(r"\d{5}", c.name))
    return {column.name: column.depth or 0 for column in own}


def _remembered(plan: Plan) -> Iterator[Notice]:
    """Earlier answers that may not hold for these files."""
    saved, answers = plan.saved, plan.answers
    depths = {n: z for n, z in plan.mapping.sensor_depths.items() if n not in answers.depths}
    known = [one.columns for one in saved.layouts]
    for one in plan.selections:
        sunk = [c for c in one.columns.values() if c.clue == TOLD_DEPTH]
        if one.label in answers.depths or len(sunk) != 1:
            continue
        name = sunk[0].name
        by_file = one.label in depths and name not in plan.mapping.sensor_depths
        has_own = one.depths is not None and one.download.as_saved.columns not in known
        if by_file or (name in depths and has_own):
            yield Caution(
                f"{one.label}: {name} was put at {sunk[0].depth:g} m, as you said of an earlier "
                f"{'file' if by_file else 'column'} of that name. If this is another sensor, give "
                "its depth."
            ).needing(Need("depth", f"{one.label}=METRES"))
    left_out = [sheet for sheet in plan.files.sheets if not plan.mapping.takes(sheet)]
    if left_out and answers.sheets is None:
        text = f"Sheets left out, because you chose others last time: {some_of(left_out)}."
        yield Notice(text).needing(Need("sheet", "NAME"))


def plan_import(files: Files, lake: Lake, saved: ImportMapping, answers: Answers) -> Plan:
    mapping, selections = _answered(files, answers, saved), selections_of(files, answers, saved)
    proposal = Proposal(selections, saved, answers)
    sites = sites_in(selections, proposal)
    questions = [*unmatched_rows(selections), *site_questions(sites), *proposal.questions]
    plan = Plan(files, lake, answers, saved, mapping, selections, proposal, questions)
    mapping.picks = saved.picks | proposal.picks()
    mapping.sites = saved.sites | site_of_each_input(sites)
    if not (answers.afresh or questions):
        plan.notices += other_sites(mapping.sites, saved.sites)
    if assumed := _numbers_once_taken(files, answers, saved):
        text = (
            f"As before, the numbers in {listed(assumed)} were taken as depths in metres. If they "
            "count channels, give the depths and replace the earlier records."
        )
        plan.notices.append(Caution(text).needing(Need("depth", "NAME=METRES")))
    plan.notices += _remembered(plan)
    mapping.sensor_depths |= _depths_of_loggers(selections)
    plan.questions += _rival_sheets(plan)
    _convert(plan)
    mapping.unmarked_pressure &= "pres" not in plan.records
    for finding in plausibility.findings(plan.records, proposal, lake):
        if isinstance(finding, Question):
            plan.questions.append(finding)
        else:
            plan.notices.append(finding)
    for index, selection in enumerate(selections):
        uses = account.uses_in(selection, proposal, index)
        plan.uses += uses
        supplies = bool(plan.questions or proposal.chosen(index) or not plan.records)
        if selection.download.sheet and not any(c.clue for c in selection.columns.values()):
            supplies |= bool(plan.records)  # a workbook's sheet of events or details
        plan.notices += account.table_notices(selection, uses, supplies)
    _add_basin(plan, [basin for basin in files.basins if mapping.takes(basin.sheet)])
    if files.skipped_sheets:
        labels = listed(one.source.label for one in files.skipped_sheets)
        plan.notices.append(Notice(f"No table was found in {labels}."))
    left_out = list(proposal.left_out())
    plan.notices += [*(() if plan.questions else left_out), *proposal.doubts]
    unknown = any(vague_names.has_unknown_columns(one, proposal.columns) for one in selections)
    if not answers.station:
        plan.notices += account.lacking(plan.inputs, unknown)
    if not (plan.questions or plan.records or plan.areas):
        if any(proposal.columns.values()):
            raise LhfaError("Every value in the chosen columns is missing. Choose other columns.")
        question = vague_names.any_input(selections)
        if question is None:
            labels = listed([selection.label for selection in selections] or ["the files"])
            nothing = f"No column of readings was found in {labels}. Is it the right file?"
            raise LhfaError(" ".join(left_out) or nothing)
        text = Notice(" ".join([*left_out, question.text])).needing(*question.text.needs)
        plan.questions.append(question._replace(text=text))
    plan.questions = _one_of_each(plan.questions)
    return plan


def row_options(plan: Plan) -> dict[str, tuple[str, ...]]:
    """The columns by which rows were, must be or can be chosen, each with its values."""
    needs = (need for notice in plan.notices for need in notice.needs if need.name == "where")
    names = {*plan.mapping.where, *(need.value.rpartition("=")[0] for need in needs)}
    options = {q.subject: set(q.options) for q in plan.questions if q.kind == "where"}
    if REPEATS in names:
        options[REPEATS] = {FIRST}
    for selection in plan.selections:
        layout = selection.download.layout
        for index, labels in selection.table().texts.items():
            if layout.name(index) in names:
                options.setdefault(layout.name(index), set()).update(labels.names)
    for basin in plan.files.basins:
        for index in (i for i, name in enumerate(basin.names) if name in names):
            options.setdefault(basin.names[index], set()).update(basin.cells(index))
    return {name: tuple(sorted(values)) for name, values in options.items()}
