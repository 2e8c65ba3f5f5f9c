"""The import itself: convert, merge, and write the lake's files and its mapping."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from lhfa_core.errors import LhfaError
from lhfa_core.files.atomic import staging
from lhfa_core.files.lake_config import lake_config
from lhfa_core.files.lake_inputs import best_columns, depth_columns
from lhfa_core.files.lakes import Lake, checked_name, folded, lakes_at
from lhfa_core.files.loggers.conversion import Records, depth_column, depth_name, records_of
from lhfa_core.files.loggers.downloads import Download
from lhfa_core.files.loggers.mapping import ImportMapping, Pick, mapping_bytes, mapping_path
from lhfa_core.files.loggers.merging import added_to, joined
from lhfa_core.files.loggers.proposal import Proposal, columns_in
from lhfa_core.files.number_text import stamp_texts
from lhfa_core.files.sources import Source
from lhfa_core.files.tables.layout import sniff
from lhfa_core.files.tables.reading import onto_one_clock, read_table
from lhfa_core.notices import Caution, Notice, counted, ordered, stamp_text
from lhfa_core.parallel import slices
from lhfa_core.progress import report
from lhfa_core.series import Series
from lhfa_core.unit_clues import wrong_unit


def lake_in(folder: Path, name: str) -> Lake:
    """The lake as it stands before the import: perhaps with no files yet."""
    name = checked_name(name)
    lakes = lakes_at(folder) if folder.is_dir() else []
    own = (lake for lake in lakes if folded(lake.name) == folded(name) and lake.home.is_dir())
    return next(own, Lake(name, folder.absolute()))


def records_text(records: Records, form: str = "%.12g") -> Iterator[bytes]:
    """A plain lake file."""
    yield ("\t".join(["dateTime", *records.columns]) + "\n").encode()
    with_seconds, line = (
        bool((records.time % 60).any()),
        "%s" + f"\t{form}" * len(records.columns) + "\n",
    )
    for rows in slices(records.time.size, 4096):
        report(share=rows.stop / records.time.size)
        stamps = stamp_texts(records.time[rows], with_seconds).astype(str).tolist()
        cells = zip(
            stamps, *(values[rows].tolist() for values in records.columns.values()), strict=True
        )
        yield "".join(line % row for row in cells).replace("nan", "NaN").encode()


def _earlier(source: Source, ext: str, date_order: str | None) -> Records:
    layout = sniff(source)
    names = (
        {i: depth_name(depth) for i, depth in depth_columns(layout).items()} if ext == "wtr" else {}
    )
    names = names or {best_columns(layout, ext)[0][0]: ext}
    table = read_table(source, layout, list(names), date_order)
    return Records(table.time, {name: table.columns[i] for i, name in reversed(names.items())})


def _converted(
    downloads: Sequence[Download],
    proposal: Proposal,
    lake: Lake,
    mapping: ImportMapping,
    notices: list[Notice],
) -> dict[str, list[Records]]:
    altitude = 0.0
    with suppress(LhfaError):  # a faulty .hfx is reported when the lake is run
        altitude = lake_config(lake, {})[0].altitude
    used = []
    for index, download in enumerate(downloads):
        picks = {
            ext: (columns_in(download, ext, proposal.columns[ext]), unit)
            for (ext, own), unit in proposal.units.items()
            if own == index
        }
        names = [name for columns, _ in picks.values() for name in columns]
        if not names:
            notices.append(Caution(f"{download.source.label}: none of its columns was imported."))
            continue
        depths = depth_column(download) if "wtr" in picks else None
        used.append((download, download.read([*names, *filter(None, [depths])]), picks))
    mapping.utc_offset, said = onto_one_clock([table for _, table, _ in used], mapping.utc_offset)
    notices += said
    parts: dict[str, list[Records]] = {}
    for download, table, picks in used:
        notices += table.notices
        for ext, records in records_of(download, table, picks, altitude, notices).items():
            if any(np.isfinite(values).any() for values in records.columns.values()):
                parts.setdefault(ext, []).append(records)
            else:
                notices.append(
                    Caution(f"{table.label}: every value for .{ext} is missing; none was imported.")
                )
    return parts


def _account(label: str, ext: str, records: Records) -> list[Notice]:
    span = f"{stamp_text(records.time[0])} to {stamp_text(records.time[-1])}"
    values = next(iter(records.columns.values()))
    known = np.isfinite(values)
    clue = (
        wrong_unit(Series(ext, label, records.time[known], values[known])) if known.any() else None
    )
    doubts: list[Notice] = [Caution(f"{label}: {clue}")] if clue else []
    return [Notice(f"{label}: {counted(int(known.sum()), 'value')}, {span}."), *doubts]


def import_downloads(
    downloads: Sequence[Download],
    proposal: Proposal,
    lake: Lake,
    saved: ImportMapping,
    afresh: bool = False,
) -> tuple[list[Path], list[Notice]]:
    """Write the lake's files. Unless `afresh`, the records that they already hold are kept."""
    if proposal.questions:
        raise LhfaError(
            " ".join(f"{one.text} Say so with {one.flag}." for one in proposal.questions)
        )
    notices = list(proposal.notices)
    picks = {
        ext: Pick(columns, proposal.unit_name(ext)) for ext, columns in proposal.columns.items()
    }
    mapping = replace(saved, picks=saved.picks | picks, date_order=downloads[0].date_order)
    parts = _converted(downloads, proposal, lake, mapping, notices)
    if not parts:
        raise LhfaError("Every value in the chosen columns is missing. Choose other columns.")
    with staging() as files:
        for ext, some in parts.items():
            existing = lake.file(ext)
            target = existing.path if existing else lake.home / f"{lake.name}.{ext}"
            if existing and any(target.samefile(download.source.path) for download in downloads):
                raise LhfaError(
                    f"{target} is one of the files being imported, and those are never changed. "
                    "Choose another folder or lake name."
                )
            report(f"Writing {target.name}")
            records = joined(some, target.name, notices)
            if existing and not afresh:
                records = added_to(
                    _earlier(existing, ext, mapping.date_order), records, target.name, notices
                )
            notices += _account(target.name, ext, records)
            files.write(target, records_text(records), backup=True)
        files.write(mapping_path(lake.home, lake.name), [mapping_bytes(mapping)], backup=True)
    return files.targets, ordered(notices)
