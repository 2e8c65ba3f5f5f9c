"""The results file, `<Lake>_results.txt`, written and read back."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Notice
from lhfa_core.base.progress import report
from lhfa_core.base.threads import in_order, slices
from lhfa_core.base.times import DAY
from lhfa_core.base.wording import listed
from lhfa_core.records import spacing
from lhfa_core.results.result import Result
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.outputs import OUTPUTS, Flag
from lhfa_core.storage.file_names import extension_of, lake_of_results, record_beside
from lhfa_core.storage.history import home_of
from lhfa_core.storage.number_text import rows_text
from lhfa_core.storage.run_record import read_record, with_details
from lhfa_core.storage.transaction import undo_interrupted
from lhfa_core.tables.layout import sniff
from lhfa_core.tables.reading import read_table
from lhfa_core.tables.sources import Source

_ROWS_AT_ONCE = 8192


def results_text(result: Result) -> Iterator[bytes]:
    headers = [OUTPUTS[code].header for code in result.columns]
    yield ("\t".join(["DateTime", *headers]) + "\r\n").encode()
    blocks = slices(result.time.size, _ROWS_AT_ONCE)
    with_seconds = any((result.time[rows] % 60).any() for rows in blocks)

    def text(rows: slice) -> bytes:
        return rows_text(
            result.time[rows], [values[rows] for values in result.columns.values()], with_seconds
        )

    for rows, part in zip(blocks, in_order(text, blocks), strict=True):
        report("Writing the results", rows.stop / result.time.size)
        yield part


def read_results(path: Path, date_order: str | None = None) -> Result:
    """An earlier results file, MATLAB's included, with its run record if that describes it."""
    undo_interrupted(path.parent)
    source = Source.at(path)
    layout = sniff(source)
    codes = {i: layout.names[i].partition(" ")[0] for i in layout.value_columns if layout.names[i]}
    known = {i: code for i, code in codes.items() if code in OUTPUTS}
    if not known:
        raise LhfaError(
            f"{source.label} has no column of results, such as Qh. Choose a _results.txt file."
        )
    table = read_table(source, layout, list(known), date_order)
    if unknown := [code for i, code in codes.items() if i not in known]:
        table.notices.append(
            Notice(f"{source.label}: {listed(unknown)} is not an output and is not shown.")
        )
    time, rows = np.unique(table.time, return_index=True)
    if time.size < table.time.size:
        table.notices.append(
            Notice(f"{source.label}: of rows that share a time stamp, the first is shown.")
        )
    columns = {code: table.columns.pop(i)[rows] for i, code in known.items()}
    lake = lake_of_results(path)
    record = read_record(record_beside(path), table.sha256)
    step = record.step or (spacing.usual_step(np.diff(time)) if time.size > 1 else DAY)
    flags = {}  # a record of format 1 has none by output
    if "flags" in columns:
        columns["flags"] = np.nan_to_num(columns["flags"]).clip(0, sum(Flag)).astype(np.int64)
        flags = dict.fromkeys(columns, columns["flags"].astype(np.uint16))
    result = Result(
        time,
        step,
        columns,
        record.notices + table.notices,
        record.config,
        flags,
        lake,
        record.files,
        tuple(ext for ext in INPUTS if ext in map(extension_of, record.files)),
        record.passed_over,
        record.version,
        facts=record.facts,
        recorded_estimates=record.estimated,
        home=home_of(path.absolute()),
    )
    return with_details(result, record)
