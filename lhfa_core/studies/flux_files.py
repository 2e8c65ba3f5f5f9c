"""A flux station's file: its table, which may be in a zip, and what its time stamps mark."""

import re
import zipfile
from pathlib import Path, PurePosixPath

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError, NoTableError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.times import DAY
from lhfa_core.base.wording import listed
from lhfa_core.studies.flux_columns import has_flux, is_from_a_network
from lhfa_core.tables.layout import Layout
from lhfa_core.tables.sources import ZIP_FAULTS, Source
from lhfa_core.tables.workbooks import tables_in

_WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype"}  # a workbook is a zip too
_TEXT_TABLES = (".csv", ".txt", ".dat", ".tsv")
_RESOLUTIONS = ("HH", "HR", "DD", "WW", "MM", "YY")  # in the networks' file names; finest first


def _coarseness(member: str) -> int:
    words = re.split(r"[_.]", PurePosixPath(member).name)
    return next((rank for rank, code in enumerate(_RESOLUTIONS) if code in words), 0)


def _zipped_tables(path: Path) -> list[Source] | None:
    """None if the file is no archive."""
    if not path.is_file() or not (path.suffix.lower() == ".zip" or zipfile.is_zipfile(path)):
        return None
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.namelist()
    except (*ZIP_FAULTS, OSError) as error:
        raise LhfaError(f"{path.name} is not a readable zip ({error}). Get it again.") from None
    if _WORKBOOK_PARTS & set(members):
        return None
    sources = (Source(PurePosixPath(member).name, path, member) for member in sorted(members))
    return [
        source
        for source in sources
        if source.label.lower().endswith(_TEXT_TABLES) and not source.label.startswith(".")
    ]


def _with_flux(source: Source) -> list[tuple[Source, Layout]]:
    try:
        return [table for table in tables_in(source) if has_flux(table[1].names)]
    except NoTableError:  # a read-me, or the site's description
        return []


def flux_table(path: Path, notices: list[Notice]) -> tuple[Source, Layout]:
    """Of a workbook's sheets or a zip's files, the finest one that has H or LE."""
    members = _zipped_tables(path)
    if members is None:
        sheets = tables_in(Source.at(path))
        return next((sheet for sheet in sheets if has_flux(sheet[1].names)), sheets[0])
    for rank in range(len(_RESOLUTIONS)):
        alike = (member for member in members if _coarseness(member.label) == rank)
        if tables := [table for member in alike for table in _with_flux(member)]:
            used, *others = (source.label for source, _ in tables)
            text = f"{path.name}: the fluxes were read from {used}."
            notices.append(
                Caution(f"{text} To use {listed(others, 'or')}, unpack the zip and choose it.")
                if others
                else Notice(text)
            )
            return tables[0]
    raise LhfaError(
        f"No text table in {path.name} has a column H or LE. Unpack the zip, and choose the file "
        "with the measured fluxes."
    )


def _is_from_eddypro(layout: Layout) -> bool:
    names = set(layout.names)
    grouped = any(row[:1] == ["file_info"] for row in layout.above)
    flagged = names & {"qc_H", "qc_LE", "qc_Tau"} and names & {"filename", "DOY"}
    return grouped or bool(flagged) or {"filename", "DOY"} <= names


def usual_stamps(layout: Layout, time: Array) -> str | None:
    """Where in its period the file's format puts a time stamp; None for a plain table."""
    clock = layout.names[layout.clock.columns[0]].lower()
    if clock.endswith(("_start", "_end")):
        return clock.rpartition("_")[2]
    from_campbell = any(row[:1] in (["TOA5"], ["TOACI1"]) for row in layout.above)
    if from_campbell or _is_from_eddypro(layout):
        return "end"
    if clock == "timestamp" and is_from_a_network(layout.names):
        dates_only = not np.any(time % DAY)
        return "start" if dates_only else "end"
    return None
