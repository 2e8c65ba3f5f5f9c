"""Tables as plain text."""

import codecs
import csv
import io
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.progress import report
from lhfa_core.base.threads import slices
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import summary
from lhfa_core.storage.number_text import stamp_texts
from lhfa_core.studies.study import Columns


def as_text(cell: str) -> str:
    """A spreadsheet would run a cell that starts like a formula; an apostrophe stops that."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _cells(values: Array, digits: int | None, missing: str, with_seconds: bool) -> list[Any]:
    if values.dtype.kind == "M":
        time = values.astype("datetime64[s]").view(np.int64)
        return stamp_texts(time, with_seconds).astype(str).tolist()
    if values.dtype.kind == "f":
        form = f"%.{digits}g" if digits else "%r"
        return [missing if math.isnan(value) else form % value for value in values.tolist()]
    return [as_text(cell) if isinstance(cell, str) else cell for cell in values.tolist()]


def table_text(
    columns: Columns, separator: str, digits: int | None, missing: str, always_seconds: bool = False
) -> Iterator[bytes]:
    """With no `digits`, each number is written so that it reads back exactly."""

    def encoded(rows: Any) -> bytes:
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows(rows)
        return text.getvalue().encode(errors="replace")

    words = (
        cell
        for values in columns.values()
        if values.dtype.kind in "UO"
        for cell in set(values.tolist())
    )
    if not all(str(cell).isascii() for cell in words):
        yield codecs.BOM_UTF8  # without it, Excel garbles accents
    yield encoded([columns])
    size = len(next(iter(columns.values())))
    stamps = (values for values in columns.values() if values.dtype.kind == "M")
    with_seconds = always_seconds or any(
        (values.astype("datetime64[s]").view(np.int64) % 60).any() for values in stamps
    )
    for rows in slices(size, 2048):
        report(share=rows.stop / size)
        cells = (_cells(values[rows], digits, missing, with_seconds) for values in columns.values())
        yield encoded(zip(*cells, strict=True))


def csv_text(result: Result) -> Iterator[bytes]:
    return table_text(
        {"DateTime": result.time.astype("datetime64[s]"), **result.columns}, ",", None, ""
    )


def summary_text(result: Result) -> Iterator[bytes]:
    return table_text(summary(result), ",", None, "")
