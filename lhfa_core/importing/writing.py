"""The import itself: convert, merge, and write the lake's files and its mapping."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice, ordered
from lhfa_core.base.progress import report
from lhfa_core.base.threads import slices
from lhfa_core.base.times import HOUR, stamp_text
from lhfa_core.base.wording import counted
from lhfa_core.files.atomic import staging
from lhfa_core.files.depths import column_of_depths, too_deep
from lhfa_core.files.history import History
from lhfa_core.files.lake_config import lake_config
from lhfa_core.files.lakes import Lake, checked_name, folded, lakes_at
from lhfa_core.files.number_text import stamp_texts
from lhfa_core.files.tables.reading import Table, onto_one_clock
from lhfa_core.importing.conversion import Records, records_of
from lhfa_core.importing.downloads import Download
from lhfa_core.importing.earlier import with_earlier
from lhfa_core.importing.mapping import ImportMapping, mapping_bytes, mapping_path
from lhfa_core.importing.merging import joined
from lhfa_core.importing.proposal import Proposal, columns_in, left_out
from lhfa_core.records.series import Series
from lhfa_core.records.unit_clues import wrong_unit
from lhfa_core.settings.config import Config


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


def _stamped_at_end(download: Download, table: Table) -> Notice:
    step = np.median(np.diff(table.time)) if table.time.size > 1 else 0
    return (Caution if step > HOUR else Notice)(
        f"{download.source.label}: a Campbell logger stamps an average at the end of its interval. "
        "Set stamps = end under Method and site, or the results are one record late."
    )


def _converted(
    downloads: Sequence[Download],
    proposal: Proposal,
    lake: Lake,
    mapping: ImportMapping,
    notices: list[Notice],
) -> dict[str, list[Records]]:
    config = Config()
    with suppress(LhfaError):  # a faulty .hfx is reported when the lake is run
        config = lake_config(lake, {})[0]
    used = []
    for index, download in enumerate(downloads):
        picks = {
            ext: (columns_in(download, ext, proposal.columns[ext]), unit)
            for (ext, own), unit in proposal.units.items()
            if own == index
        }
        names = [name for columns, _ in picks.values() for name in columns]
        if not names:
            notices.append(
                Caution(
                    f"{download.source.label}: none of its columns was imported. "
                    "If it holds an input under another name, import it by itself."
                )
            )
            continue
        depths = column_of_depths(download.layout) if "wtr" in picks else None
        table = download.read([*names, *(n for n, i in download.columns.items() if i == depths)])
        used.append((download, table, picks))
        if config.stamps != "end" and any(map(download.averages, names)):
            notices.append(_stamped_at_end(download, table))
    mapping.utc_offset, said = onto_one_clock([table for _, table, _ in used], mapping.utc_offset)
    notices += said
    parts: dict[str, list[Records]] = {}
    for download, table, picks in used:
        notices += table.notices
        for ext, records in records_of(download, table, picks, config.altitude, notices).items():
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
    doubts += too_deep(label, next(iter(records.columns))) if ext == "wtr" else []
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
    notices = [*proposal.notices, *left_out(proposal, downloads)]
    picks = proposal.picks(downloads)
    mapping = replace(saved, picks=saved.picks | picks, date_order=downloads[0].date_order)
    parts = _converted(downloads, proposal, lake, mapping, notices)
    if not parts:
        raise LhfaError("Every value in the chosen columns is missing. Choose other columns.")
    with staging(History(lake.home, lake.name, for_good=True)) as files:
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
                records = with_earlier(records, existing, ext, mapping.date_order, notices)
            notices += _account(target.name, ext, records)
            files.write(target, records_text(records), backup=True)
        files.write(mapping_path(lake.home, lake.name), [mapping_bytes(mapping)], backup=True)
    return files.targets, ordered(notices)
