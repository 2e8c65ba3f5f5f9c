"""Many lakes, each by its own `.hfx`, on all cores or on any executor."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    Executor,
    Future,
    wait,
)
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.progress import report, reporting_to
from lhfa_core.base.threads import using_threads
from lhfa_core.base.times import stamp_text
from lhfa_core.base.wording import counted, listed
from lhfa_core.batch.executors import check_stop, local_pool
from lhfa_core.exports.plain import table_text
from lhfa_core.exports.saving import stage_figure
from lhfa_core.files.atomic import staging
from lhfa_core.files.history import History
from lhfa_core.files.lake_config import lake_config
from lhfa_core.files.lakes import Lake, folded, lakes_at, no_lake, places_under
from lhfa_core.files.writable import check_writable
from lhfa_core.results.summaries import quantities, whole_record
from lhfa_core.run import run_and_save
from lhfa_core.settings.config import checked, setting_named
from lhfa_core.settings.outputs import OUTPUTS
from lhfa_core.studies.study import Study, from_rows

Row = dict[str, Any]
_WORDS = ("lake", "status", "method", "first", "last")
_NUMBERS = ("rows", "coverage", "latitude", "altitude", "warnings")
_CLOSING = ("folder", "source", "message")


@dataclass(frozen=True)
class _Task:
    lake: Lake
    folder: Path
    settings: Mapping[str, str]
    formats: Collection[str]


def _run(task: _Task) -> Row:
    lake = task.lake
    if "hfx" not in lake.candidates and "outputs" not in task.settings:
        raise LhfaError(
            f"There is no {lake.name}.hfx. Open the lake in the window and publish it once, or "
            "set outputs and the site for all lakes."
        )
    with reporting_to(check_stop), using_threads(1):
        config, notices = lake_config(lake, {"write": "Y", **task.settings})
        result, _ = run_and_save(lake, config, task.folder, task.formats, notices)
        record, codes = whole_record(result), quantities(result)
        means = {code: float(record.typical(code)[0]) for code in codes}
        coverage = min(float(record.coverage(result.columns[code])[0]) for code in codes)
    warnings = [notice for notice in result.notices if isinstance(notice, Caution)]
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
        "message": " | ".join(warnings),
    }


def _failed(error: BaseException) -> Row:
    unexpected = (
        f"Unexpected error ({type(error).__name__}: {error}). Run this lake alone to see more."
    )
    return {
        "status": "failed",
        "message": str(error) if isinstance(error, LhfaError) else unexpected,
    }


def _find(paths: Iterable[str | Path]) -> tuple[list[Lake], list[Row]]:
    """The lakes, and a row for each place that cannot be searched."""
    lakes: dict[tuple, Lake] = {}
    broken = []
    for path in (Path(path).absolute() for path in paths):
        for place in places_under(path):
            report("Looking for lakes")
            try:
                found = lakes_at(place)
                if not found and place == path and not path.is_dir():
                    raise no_lake(path)
                # Overlapping paths lead to the same files, and so to one run.
                lakes |= {lake.candidates[(*lake.inputs, "hfx")[0]]: lake for lake in found}
            except LhfaError as error:
                broken.append({"lake": place.stem, "source": str(place), **_failed(error)})
    return sorted(lakes.values(), key=lambda lake: folded(lake.name)), broken


def _folders(lakes: list[Lake], out: Path) -> Iterator[Path]:
    """Lakes that share a name get folders of their own."""
    names, used = {folded(lake.name) for lake in lakes}, {"summary.csv", "summary.png"}
    for lake in lakes:
        name, number = lake.name, 1
        while folded(name) in used or (number > 1 and folded(name) in names):
            number += 1
            name = f"{lake.name}-{number}"
        used.add(folded(name))
        yield out / name


def _finished(executor: Executor, tasks: list[_Task]) -> list[Future[Row]]:
    futures = [executor.submit(_run, task) for task in tasks]
    waiting = set(futures)
    try:
        while waiting:
            done = len(tasks) - len(waiting)
            report(f"{done} of {counted(len(tasks), 'lake')} done", done / len(tasks))
            waiting = wait(waiting, 0.1, FIRST_COMPLETED).not_done
    finally:
        for future in waiting:
            future.cancel()
    return futures


def _finished_here(tasks: list[_Task], jobs: int | None) -> list[Future[Row]]:
    with local_pool(jobs) as pool:
        futures = _finished(pool, tasks)
    # A process that dies, as for want of memory, takes the whole pool along: retry those alone.
    for number, task in enumerate(tasks):
        if isinstance(futures[number].exception(), BrokenExecutor):
            with local_pool(1) as pool:
                (futures[number],) = _finished(pool, [task])
    return futures


def _row(task: _Task, future: Future[Row]) -> Row:
    error = future.exception()
    outcome = _failed(error) if error else future.result() | {"folder": task.folder.name}
    return {"lake": task.lake.name, "source": str(task.lake.home), **outcome}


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


def _save_summary(study: Study, out: Path) -> None:
    summary = study.columns["summary"]
    with staging(History(out, "summary")) as files:
        files.write(out / "summary.csv", table_text(summary, ",", 10, ""), backup=True)
        if np.any(summary["status"] == "ok"):
            from lhfa_core.figures.look import LIGHT
            from lhfa_core.figures.many_lakes import lakes_figure

            stage_figure(files, lakes_figure(summary, LIGHT), out / "summary.png", dpi=130)


def batch(
    paths: Iterable[str | Path],
    out: Path,
    settings: Mapping[str, Any],
    executor: Executor | None,
    formats: Collection[str] = (),
    jobs: int | None = None,
) -> Study:
    paths = list(paths)
    settings = {setting_named(name): value for name, value in settings.items()}
    for name, value in settings.items():
        checked(name, value)
    lakes, rows = _find(paths)
    if not lakes:
        raise (
            LhfaError(rows[0]["message"])
            if rows
            else no_lake(listed(map(str, paths or ["nothing"])))
        )
    check_writable(out / "summary.csv")  # now, not after the last lake
    tasks = [
        _Task(lake, folder, settings, formats)
        for lake, folder in zip(lakes, _folders(lakes, out.absolute()), strict=True)
    ]
    futures = _finished(executor, tasks) if executor else _finished_here(tasks, jobs)
    rows = [*map(_row, tasks, futures), *rows]
    codes = [code for code in OUTPUTS if code != "coverage" and any(code in row for row in rows)]
    blank = dict.fromkeys((*_WORDS, *_CLOSING), "")
    summary = from_rows([blank | row for row in rows], (*_WORDS, *_NUMBERS, *codes, *_CLOSING))
    study = Study("batch", {"summary": summary}, _notices(rows))
    _save_summary(study, out)
    return study


def run_batch(
    paths: Iterable[str | Path],
    out: str | Path,
    *,
    settings: Mapping[str, Any] | None = None,
    executor: Executor | None = None,
) -> Study:
    """Run every lake under the folders or zips, into `out/<Lake>/`, and write `out/summary.csv`.

    A lake that fails gets the status `failed` in the table `summary`; the others finish.

    Parameters
    ----------
    settings
        Values by setting name, which replace each lake's own.
    executor
        Where the lakes run. By default, a process for each core; a script then needs the usual
        `if __name__ == "__main__":` guard.
    """
    return batch(
        [paths] if isinstance(paths, str | Path) else paths, Path(out), settings or {}, executor
    )
