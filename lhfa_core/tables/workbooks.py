"""A workbook's sheets as tables of text, so that they take the same path as any other."""

import io
import zipfile
from datetime import date, datetime, time, timedelta
from typing import Any

from lhfa_core.base import limits
from lhfa_core.base.errors import LhfaError, NoTableError
from lhfa_core.base.progress import report
from lhfa_core.tables import json_records, netcdf
from lhfa_core.tables.first_lines import NoStampsError
from lhfa_core.tables.layout import Layout, sniff
from lhfa_core.tables.netcdf import Position
from lhfa_core.tables.sources import ZIP_FAULTS, Source, member_name
from lhfa_core.tables.unopenable import unopenable

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # .xlsx and .ods; .xls


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    if isinstance(cell, datetime):  # a spreadsheet's 10:00 is often 09:59:59.999
        return (cell + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(cell, time):
        return cell.isoformat()
    if isinstance(cell, timedelta):
        seconds = round(cell.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"
    return cell.isoformat() if isinstance(cell, date) else " ".join(str(cell).split())


def _as_sheets(source: Source, position: Position | None) -> dict[str, Source]:
    start = source.start(4096)
    if start.startswith(netcdf.SIGNATURES):
        return {"": netcdf.as_table(source, position)}
    return json_records.as_sheets(source) if json_records.starts(start) else {"": source}


def _zipped(
    source: Source, archive: zipfile.ZipFile, position: Position | None
) -> dict[str, Source]:
    """ERA5 arrives as a zip of two NetCDF files. Each file is taken as a sheet."""
    sheets: dict[str, Source] = {}
    for member in archive.infolist():
        name = member_name(member)
        if member.is_dir() or name.startswith("__MACOSX"):
            continue
        file = Source(f"{source.label} [{name}]", source.path, content=archive.read(member))
        if not unopenable(file):  # such as its manual
            sheets |= {f"{name} {n}".strip(): one for n, one in _as_sheets(file, position).items()}
    if not sheets:
        raise LhfaError(f"{source.label} holds no table. Unpack it, and export its files as CSV.")
    return sheets


def _sheets(source: Source, position: Position | None) -> dict[str, Source]:
    from python_calamine import CalamineError, CalamineWorkbook

    with source.opened() as (stream, size):
        book = io.BytesIO(stream.read() if size <= limits.WORKBOOK_BYTES else b"")
    members = []
    try:
        if zipfile.is_zipfile(book):
            members = zipfile.ZipFile(book).infolist()
            size = sum(member.file_size for member in members)
        if size > limits.WORKBOOK_BYTES:
            raise LhfaError(
                f"{source.label} unpacks to {limits.size_text(size)}; the limit for a workbook is "
                f"{limits.size_text(limits.WORKBOOK_BYTES)}. Save its sheets as CSV."
            )
        if members and not any(m.filename.startswith(("xl/", "content.xml")) for m in members):
            return _zipped(source, zipfile.ZipFile(book), position)
        book.seek(0)
        workbook = CalamineWorkbook.from_filelike(book)
        sheets = {}
        for name in workbook.sheet_names:
            report(f"Reading {source.label}")
            rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            text = "".join("\t".join(map(_text, row)) + "\n" for row in rows)
            label = f"{source.label} [{name}]" if len(workbook.sheet_names) > 1 else source.label
            sheets[name] = Source(label, source.path, content=text.encode())
    except (CalamineError, OSError, OverflowError, *ZIP_FAULTS) as error:
        raise LhfaError(
            f"{source.label} is not a readable workbook ({error}). Save it again as .xlsx or CSV."
        ) from None
    return sheets


def sheets_in(source: Source, position: Position | None = None) -> dict[str, Source]:
    """A workbook's sheets by name; or the one table of any other file, which has no name."""
    if source.start(4).startswith(_SIGNATURES):
        return _sheets(source, position)
    if refusal := unopenable(source):
        raise refusal
    return _as_sheets(source, position)


def no_sheet_with_dates(source: Source) -> NoStampsError:
    return NoStampsError(f"No sheet of {source.label} has a column of dates with values beside it.")


def tables_in(source: Source) -> list[tuple[Source, Layout]]:
    """The table of a text file, or each sheet of a workbook that has one."""
    found = []
    for name, sheet in sheets_in(source).items():
        try:
            found.append((sheet, sniff(sheet)))
        except NoTableError:
            if not name:
                raise
    if not found:
        raise no_sheet_with_dates(source)
    return found
