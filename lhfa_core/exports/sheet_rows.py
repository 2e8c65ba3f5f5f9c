"""Rows of numbers, added to the sheets of a finished workbook.

XlsxWriter takes several microseconds for each cell, and a year of results has millions. So it
writes all the rest, and each sheet of results with only its first row.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.progress import report
from lhfa_core.base.threads import slices
from lhfa_core.base.times import DAY
from lhfa_core.results.result import Result

_DAYS_AT_1970 = 25_569
_VALUE = "><v>%.16g</v></c>"
_CELLS_AT_ONCE = 20_000
_MOST_CELL_BYTES = 60
_ZIP32_BYTES = 2**31


def cell_values(result: Result, rows: slice) -> Array:
    """A line for each row: its time in Excel's days, then its outputs, NaN where missing."""
    days = result.time[rows] / DAY + _DAYS_AT_1970
    values = np.column_stack([days, *(column[rows] for column in result.columns.values())])
    return np.where(np.isfinite(values), values, np.nan)


def _continued(sheet: bytes, result: Result, rows: slice) -> Iterator[bytes]:
    """A sheet that holds a heading and the first of `rows`, with the others after them."""
    from xlsxwriter.utility import xl_col_to_name, xl_range

    count, width = rows.stop - rows.start, 1 + len(result.columns)
    dimension = f'<dimension ref="{xl_range(0, 0, count, width - 1)}"/>'.encode()
    head, end, tail = re.sub(rb"<dimension [^>]*>", dimension, sheet).partition(b"</sheetData>")
    (date_style,) = re.findall(r'<c r="A2"( s="\d+")', head.decode())
    # Addresses are optional, but R's openxlsx misplaces the cells without them. # is the row.
    cells = (f'<c r="{xl_col_to_name(column)}#"{_VALUE}' for column in range(1, width))
    line = f'<row r="#"><c r="A#"{date_style}{_VALUE}{"".join(cells)}</row>'
    yield head
    for part in slices(count - 1, _CELLS_AT_ONCE // width):
        block = slice(rows.start + 1 + part.start, rows.start + 1 + part.stop)
        report("Writing the workbook", block.stop / result.time.size)
        lines = "".join(line.replace("#", str(row + 3)) for row in range(part.start, part.stop))
        text = lines % tuple(cell_values(result, block).ravel().tolist())
        yield text.replace(_VALUE % np.nan, "/>").encode()
    yield end + tail


def add_rows(workbook: IO[bytes], result: Result, sheets: Mapping[int, slice], path: Path) -> None:
    """Copy a workbook to `path`. `sheets` gives the rows for each sheet's number, from 1."""
    members = {f"xl/worksheets/sheet{number}.xml": rows for number, rows in sheets.items()}
    most_rows = max(rows.stop - rows.start for rows in sheets.values())
    zip64 = most_rows * (2 + len(result.columns)) * _MOST_CELL_BYTES >= _ZIP32_BYTES
    with ZipFile(workbook) as source, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            if name in members:
                with target.open(name, "w", force_zip64=zip64) as sheet:
                    sheet.writelines(_continued(source.read(name), result, members[name]))
            else:
                target.writestr(name, source.read(name))
