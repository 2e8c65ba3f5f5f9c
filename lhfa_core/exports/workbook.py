"""A result as an Excel workbook."""

import math
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.progress import report
from lhfa_core.base.threads import slices
from lhfa_core.base.times import DAY
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import summary, summary_notes
from lhfa_core.settings.config import settings_in_force
from lhfa_core.settings.outputs import OUTPUTS
from lhfa_core.version import PROGRAM, __version__

SHEET_ROWS = 1_048_575  # Excel's limit, less the header
_DAYS_AT_1970 = 25_569


def _sheet(
    book: Any,
    name: str,
    header: Sequence[str],
    rows: Iterable[Sequence],
    widths: Sequence[int],
    dated: bool = False,
) -> None:
    """Cells are written by type, so no text can turn into a formula or a link."""
    sheet, bold = book.add_worksheet(name), book.add_format({"bold": True})
    stamp = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"}) if dated else None
    for column, title in enumerate(header):
        sheet.set_column(column, column, widths[min(column, len(widths) - 1)])
        sheet.write_string(0, column, title, bold)
    sheet.freeze_panes(1, 1)
    for number, row in enumerate(rows, 1):
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                sheet.write_string(number, column, cell)
            elif math.isfinite(cell):
                sheet.write_number(number, column, cell, None if column else stamp)


def _result_rows(result: Result, rows: slice) -> Iterable[Sequence]:
    for part in slices(rows.stop - rows.start, 512):
        block = slice(rows.start + part.start, rows.start + part.stop)
        report("Writing the workbook", block.stop / result.time.size)
        days = result.time[block] / DAY + _DAYS_AT_1970
        yield from zip(
            days.tolist(), *(v[block].tolist() for v in result.columns.values()), strict=True
        )


def _fill(book: Any, result: Result, notices: list[Notice]) -> None:
    header = ["DateTime", *result.columns]
    for number, rows in enumerate(slices(result.time.size, SHEET_ROWS), 1):
        name = "Results" if number == 1 else f"Results {number}"
        _sheet(book, name, header, _result_rows(result, rows), (19, 12), dated=True)
    table = summary(result)
    summary_rows = zip(*(values.tolist() for values in table.values()), strict=True)
    _sheet(book, "Summary", list(table), summary_rows, (10, 10, 18))
    settings = {"lake": result.lake, "program": f"{PROGRAM} {__version__}"}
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
    from xlsxwriter.exceptions import FileCreateError

    notices: list[Notice] = []
    if (sheets := math.ceil(result.time.size / SHEET_ROWS)) > 1:
        notices.append(
            Caution(
                f"The {result.time.size:,} rows exceed Excel's limit of {SHEET_ROWS:,} on a sheet, "
                f"so the workbook continues them over {sheets} sheets."
            )
        )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        book = Workbook(path, {"constant_memory": True, "tmpdir": scratch, "use_zip64": sheets > 1})
        _fill(book, result, [*notices, *result.notices])
        report("Packing the workbook")
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
    return notices
