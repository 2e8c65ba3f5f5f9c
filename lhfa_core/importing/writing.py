"""Carrying out a plan: merging with the lake's records, and writing its files and its mapping."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice, ordered
from lhfa_core.base.progress import report
from lhfa_core.base.threads import slices
from lhfa_core.importing.account import file_notices
from lhfa_core.importing.bathymetry import bth_bytes, holds
from lhfa_core.importing.converting import LakeTable
from lhfa_core.importing.mapping import mapping_bytes, mapping_path, saved_mapping
from lhfa_core.importing.merging import with_earlier
from lhfa_core.importing.plan import Plan, plan_import
from lhfa_core.importing.questions import Unanswered
from lhfa_core.lake.finding import Lake, files_named, lakes_at
from lhfa_core.lake.site import site_with
from lhfa_core.storage.atomic import staging
from lhfa_core.storage.file_names import checked_name
from lhfa_core.storage.history import History
from lhfa_core.storage.number_text import stamp_texts
from lhfa_core.storage.transaction import locked
from lhfa_core.tables.netcdf import Position


def lake_in(folder: Path, name: str) -> Lake:
    """The lake as it stands before the import: perhaps with no files yet."""
    return files_named(folder, checked_name(name))


def position_of(lake: Lake, given: Mapping[str, Any]) -> Position | None:
    """As the user gives it or the lake has it; a station takes that of the lake beside it."""

    def of(one: Lake) -> Position | None:
        site = {name: fact.value for name, fact in site_with(one).items()} | dict(given)
        latitude, longitude = site.get("latitude"), site.get("longitude")
        return None if latitude is None or longitude is None else (latitude, longitude)

    neighbours = lakes_at(lake.home) if lake.home.is_dir() else []
    positions = set(filter(None, map(of, neighbours)))
    return of(lake) or (positions.pop() if len(positions) == 1 else None)


def _cells(records: LakeTable, name: str, rows: slice, form: str) -> list[str]:
    values = records.columns[name][rows]
    if name in records.texts:
        texts = records.texts[name]
        return ["" if np.isnan(code) else texts[int(code)] for code in values.tolist()]
    return (f"{form}\n" * values.size % tuple(values.tolist())).replace("nan", "NaN").split()


def records_text(records: LakeTable, form: str = "%.12g") -> Iterator[bytes]:
    """A plain lake file."""
    yield ("\t".join([records.time_title, *records.columns]) + "\n").encode()
    with_seconds = bool((records.time % 60).any())
    for rows in slices(records.time.size, 4096):
        report(share=rows.stop / records.time.size)
        stamps = stamp_texts(records.time[rows], with_seconds).astype(str).tolist()
        columns = (_cells(records, name, rows, form) for name in records.columns)
        yield ("\n".join(map("\t".join, zip(stamps, *columns, strict=True))) + "\n").encode()


def _target(plan: Plan, ext: str) -> Path:
    existing = plan.lake.file(ext)
    target = existing.path if existing else plan.lake.home / f"{plan.lake.name}.{ext}"
    sources = [download.source for download in plan.files.downloads]
    sources += [basin.source for basin in plan.files.basins]
    if target.exists() and any(target.samefile(source.path) for source in sources):
        raise LhfaError(
            f"{target} is one of the files being imported, and those are never changed. "
            "Choose another folder or lake name."
        )
    return target


class Outcome(NamedTuple):
    files: dict[Path, LakeTable]
    notices: list[Notice]
    replaced: dict[str, int]  # by input, the earlier records whose values change


def _about_the_earlier_basin(plan: Plan) -> list[Notice]:
    earlier = plan.lake.file("bth")
    if not (plan.areas and earlier) or holds(earlier, plan.areas):
        return []
    if plan.answers.keep_existing:
        return [Notice(f"{earlier.label} was kept; the new depths and areas were left out.")]
    text = (
        f"{earlier.label}: other depths and areas were replaced. The file as it was is kept in the "
        "lake's history."
    )
    return [Notice(text) if plan.answers.afresh else Caution(text)]


def finished(plan: Plan) -> Outcome:
    """The lake's files as they will be, and all that there is to tell. Nothing is written."""
    notices, files, replaced = list(plan.notices), dict(plan.records), {}
    targets = {ext: _target(plan, ext) for ext in files}
    keep = plan.answers.keep_existing
    for ext, records in plan.records.items():
        if (existing := plan.lake.file(ext)) and not plan.answers.afresh:
            files[ext], replaced[ext] = with_earlier(
                records, existing, ext, plan.saved, plan.mapping, plan.site, keep, notices
            )
    notices += _about_the_earlier_basin(plan)
    notices += file_notices({ext: target.name for ext, target in targets.items()}, files)
    contents = {targets[ext]: records for ext, records in files.items()}
    return Outcome(contents, ordered(notices), {ext: n for ext, n in replaced.items() if n})


def carry_out(plan: Plan) -> tuple[list[Path], list[Notice]]:
    """Write the lake's files. What they replace goes into the lake's history."""
    with locked(plan.lake.home, plan.lake.name):
        lake = lake_in(plan.lake.home, plan.lake.name)
        saved = saved_mapping(lake.home, lake.name)
        if (lake.candidates, saved) != (plan.lake.candidates, plan.saved):  # by another import
            plan = plan_import(plan.files, lake, saved, plan.answers)
        if plan.questions:
            raise Unanswered(plan.questions)
        contents, notices, _ = finished(plan)
        with staging(History(lake.home, lake.name, for_good=True)) as files:
            for target, records in contents.items():
                report(f"Writing {target.name}")
                files.write(target, records_text(records), backup=True)
            if plan.areas and not (plan.answers.keep_existing and lake.file("bth")):
                files.write(_target(plan, "bth"), [bth_bytes(plan.areas)], backup=True)
            mapping = [mapping_bytes(plan.mapping)]
            files.write(mapping_path(lake.home, lake.name), mapping, backup=True)
    return files.targets, notices
