"""A batch's summary: a row for each lake."""

from pathlib import Path
from typing import Any

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.times import stamp_text
from lhfa_core.base.wording import counted, listed
from lhfa_core.exports.plain import table_text
from lhfa_core.exports.saving import stage_figure
from lhfa_core.results.period import span_text
from lhfa_core.results.readable import percent
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import budget_rows, in_budget, quantities, span_of, whole_record
from lhfa_core.settings.config import Config
from lhfa_core.settings.outputs import OUTPUTS
from lhfa_core.storage.atomic import staging
from lhfa_core.storage.history import History
from lhfa_core.studies.study import Study, from_rows

Row = dict[str, Any]
_WORDS = ("lake", "status", "method", "first", "last")
_NUMBERS = ("rows", "coverage", "latitude", "altitude", "warnings")
_CLOSING = ("folder", "source", "message")
_MOST_OF_THE_ROWS = 0.8


def _short_budget(result: Result, codes: list[str]) -> list[Caution]:
    shared = budget_rows(result)
    counts = (
        np.count_nonzero(~np.isnan(result.columns[code])) for code in filter(in_budget, codes)
    )
    most, span = max(counts, default=0), span_of(result, shared)
    if span is None or shared.sum() >= _MOST_OF_THE_ROWS * most:
        return []
    return [
        Caution(
            f"The means of the heat fluxes cover only the {shared.sum():,} rows that have all of "
            f"them, {span_text(*span)}; some fluxes have {most:,} rows."
        )
    ]


def lake_row(result: Result, config: Config, about_exports: list[Notice]) -> Row:
    record, codes = whole_record(result), quantities(result)
    means = {code: float(record.typical(code)[0]) for code in codes}
    coverage = min(float(record.coverage(result.columns[code])[0]) for code in codes)
    warnings = [one for one in result.notices + about_exports if isinstance(one, Caution)]
    warnings += _short_budget(result, codes)
    factor = config.turbulent_factor if config.method == "revised" else 1
    remarks = [] if factor == 1 else [f"Qh, Qe and Evap are multiplied by {factor:g}."]
    if (filled := record.filled()[0]) > 0:
        remarks.append(f"An input was filled in {percent(filled)} of the open water.")
    if frozen := round(record.ice_days[0]):
        remarks.append(f"Fluxes and coverage leave out {counted(frozen, 'day')} of ice.")
    return means | {
        "status": "ok",
        "method": config.method,
        "first": stamp_text(result.time[0]),
        "last": stamp_text(result.time[-1]),
        "rows": result.time.size,
        "coverage": coverage,
        "latitude": config.latitude,
        "altitude": config.altitude,
        "warnings": len(warnings),
        "message": " | ".join([*remarks, *warnings]),
    }


def failure_row(error: BaseException) -> Row:
    unexpected = (
        f"Unexpected error ({type(error).__name__}: {error}). Run this lake alone to see more."
    )
    return {
        "status": "failed",
        "message": str(error) if isinstance(error, LhfaError) else unexpected,
    }


def _notices(rows: list[Row]) -> list[Notice]:
    notices: list[Notice] = [
        Caution(f"{row['lake']} failed: {row['message']}") for row in rows if row["status"] != "ok"
    ]
    if len({row["method"] for row in rows if "method" in row}) > 1:
        notices.append(
            Caution(
                "Some lakes ran by the original method and some by the revised one. "
                "To compare them, set one method for all."
            )
        )
    if warned := [row["lake"] for row in rows if row.get("warnings")]:
        which = f" ({listed(warned)})" if len(warned) <= 5 else ""
        notices.append(
            Caution(
                f"There are warnings for {counted(len(warned), 'lake')}{which}: "
                "see the summary's message column."
            )
        )
    return [
        *notices,
        Notice(
            f"{sum(row['status'] == 'ok' for row in rows)} of {counted(len(rows), 'lake')} ran."
        ),
    ]


def save_summary(study: Study, out: Path) -> None:
    summary = study.columns["summary"]
    with staging(History(out, "summary")) as files:
        files.write(out / "summary.csv", table_text(summary, ",", 10, ""), backup=True)
        if np.any(summary["status"] == "ok"):
            from lhfa_core.figures.look import LIGHT
            from lhfa_core.figures.many_lakes import lakes_figure

            stage_figure(files, lakes_figure(summary, LIGHT), out / "summary.png", dpi=130)


def summary_study(rows: list[Row]) -> Study:
    codes = [code for code in OUTPUTS if code != "coverage" and any(code in row for row in rows)]
    blank = dict.fromkeys((*_WORDS, *_CLOSING), "")
    summary = from_rows([blank | row for row in rows], (*_WORDS, *_NUMBERS, *codes, *_CLOSING))
    return Study("batch", {"summary": summary}, _notices(rows))
