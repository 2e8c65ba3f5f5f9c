"""A result as an Excel workbook."""

import io
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.threads import slices
from lhfa_core.exports.methods_text import computed_by
from lhfa_core.exports.sheet_rows import add_rows, cell_values
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import quantities, summary, summary_heading, summary_notes
from lhfa_core.settings.config import settings_in_force
from lhfa_core.settings.outputs import OUTPUTS

SHEET_ROWS = 1_048_575  # Excel's limit, less the header


def _sheet(
    book: Any,
    name: str,
    header: Sequence[str],
    rows: Iterable[Sequence],
    widths: Sequence[int],
    dated: bool = False,
    units: Mapping[str, str] = {},
) -> None:
    """Cells are written by type, so no text can turn into a formula or a link."""
    sheet = book.add_worksheet(name)
    # In small letters, openxlsx 4.2.5 takes it for a plain date, and then garbles the times.
    stamp = book.add_format({"num_format": "YYYY-MM-DD HH:MM:SS"}) if dated else None
    for column, title in enumerate(header):
        # The unit is only displayed, so a program still finds the column by its code.
        unit = f" ({units[title]})" if units.get(title) else ""
        look = book.add_format({"bold": True, "num_format": f'@"{unit}"' if unit else "General"})
        width = max(widths[min(column, len(widths) - 1)], len(title + unit) + 2)
        sheet.set_column(column, column, width)
        sheet.write_string(0, column, title, look)
    sheet.freeze_panes(1, 1)
    for number, row in enumerate(rows, 1):
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                sheet.write_string(number, column, cell)
            elif math.isfinite(cell):
                sheet.write_number(number, column, cell, None if column else stamp)


def _fill(book: Any, result: Result, sheets: dict[int, slice], notices: list[Notice]) -> None:
    header = ["DateTime", *result.columns]
    units = {code: OUTPUTS[code].unit for code in result.columns}
    for number, rows in sheets.items():
        name = "Results" if number == 1 else f"Results {number}"
        first_row = cell_values(result, slice(rows.start, rows.start + 1)).tolist()
        _sheet(book, name, header, first_row, (19, 12), dated=True, units=units)
    table = summary(result)
    # Version 2.0 headed a median with the bare code, and programs may still look for that.
    table |= {code: table[summary_heading(code)] for code in quantities(result)}
    units |= {summary_heading(code): units[code] for code in quantities(result)}
    summary_rows = zip(*(values.tolist() for values in table.values()), strict=True)
    _sheet(book, "Summary", list(table), summary_rows, (10, 10, 18), units=units)
    settings = {"lake": result.lake, "program": computed_by(result)}
    settings |= settings_in_force(result.config) if result.config else {}
    settings |= {f"SHA-256 of {name}": digest for name, digest in result.files.items()}
    _sheet(book, "Settings", ("Setting", "Value"), settings.items(), (30, 70))
    outputs = ((code, OUTPUTS[code].title, OUTPUTS[code].unit) for code in result.columns)
    _sheet(book, "Outputs", ("Code", "Name", "Unit"), outputs, (10, 55, 10))
    remarks = [(notice.level, str(notice)) for notice in notices]
    remarks += [("summary", note) for note in summary_notes(result)]
    _sheet(book, "Notices", ("Level", "Notice"), remarks, (10, 160))


def write_workbook(result: Result, path: Path) -> list[Notice]:
    from xlsxwriter import Workbook

    sheets = dict(enumerate(slices(result.time.size, SHEET_ROWS), 1))
    notices: list[Notice] = []
    if len(sheets) > 1:
        notices.append(
            Caution(
                f"The {result.time.size:,} rows exceed Excel's limit of {SHEET_ROWS:,} on a sheet, "
                f"so the workbook continues them over {len(sheets)} sheets."
            )
        )
    begun = io.BytesIO()
    with Workbook(begun, {"in_memory": True}) as book:
        _fill(book, result, sheets, [*notices, *result.notices])
    add_rows(begun, result, sheets, path)
    return notices
