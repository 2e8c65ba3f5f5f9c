"""Many lakes, each by its own `.hfx`, on all cores or on any executor."""

import operator
from collections.abc import Collection, Iterable, Iterator, Mapping
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    wait,
)
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from lhfa_core.base.errors import Cancelled, LhfaError
from lhfa_core.base.progress import report, reporting_to
from lhfa_core.base.threads import using_threads
from lhfa_core.base.wording import counted, listed
from lhfa_core.batch.executors import local_pool
from lhfa_core.batch.finding import find_lakes, result_folders
from lhfa_core.batch.permit import permit_to_save, require
from lhfa_core.batch.summary import Row, failure_row, lake_row, save_summary, summary_study
from lhfa_core.lake.finding import Lake, no_lake
from lhfa_core.lake.site import lake_config
from lhfa_core.run import run_and_save
from lhfa_core.settings.config import checked, setting_named
from lhfa_core.storage.file_names import results_path
from lhfa_core.storage.writable import check_writable
from lhfa_core.studies.study import Study
from lhfa_core.tables.fingerprints import FileState, state_of

_CUT_OFF = (
    "The process or the cluster that was to run it stopped. Check that the cluster is running and "
    "has enough memory, and run the batch again."
)


@dataclass(frozen=True)
class _Task:
    lake: Lake
    folder: Path
    settings: Mapping[str, str]
    formats: Collection[str]


def _run(task: _Task, permit: Path) -> Row:
    lake = task.lake
    if "hfx" not in lake.candidates and "outputs" not in task.settings:
        raise LhfaError(
            f"There is no {lake.name}.hfx. Open the lake in the window and publish it once, or "
            "set outputs and the site for all lakes."
        )
    with reporting_to(partial(require, permit)), using_threads(1):
        config, notices = lake_config(lake, {"write": "Y", **task.settings})
        result, saved = run_and_save(lake, config, task.folder, task.formats, notices)
        return lake_row(result, config, saved.notices)


def _submitted(executor: Executor, task: _Task, permit: Path) -> Future[Row]:
    try:
        return executor.submit(_run, task, permit)
    except Exception as error:  # each kind of executor has its own for "I have stopped"
        failed: Future[Row] = Future()
        failed.set_exception(BrokenExecutor(error))
        return failed


def _finished(executor: Executor, tasks: list[_Task], out: Path) -> list[Future[Row]]:
    futures: list[Future[Row]] = []
    try:
        with permit_to_save(out, [task.folder for task in tasks]) as permit:
            futures += (_submitted(executor, task, permit) for task in tasks)
            while waiting := [future for future in futures if not future.done()]:
                done = len(tasks) - len(waiting)
                report(f"{done} of {counted(len(tasks), 'lake')} done", done / len(tasks))
                wait(waiting, 0.1, FIRST_COMPLETED)
    finally:
        for future in futures:
            future.cancel()
    return futures


def _was_cut_off(future: Future[Row]) -> bool:
    return future.cancelled() or isinstance(future.exception(), BrokenExecutor | CancelledError)


def _finished_here(tasks: list[_Task], jobs: int | None, out: Path) -> list[Future[Row]]:
    with local_pool(jobs) as pool:
        futures = _finished(pool, tasks, out)
    # A process that dies, as for want of memory, takes the whole pool along: retry those alone.
    for number, task in enumerate(tasks):
        if _was_cut_off(futures[number]):
            with local_pool(1) as pool:
                (futures[number],) = _finished(pool, [task], out)
    return futures


def _row(task: _Task, future: Future[Row]) -> Row:
    error = LhfaError(_CUT_OFF) if _was_cut_off(future) else future.exception()
    outcome = failure_row(error) if error else future.result() | {"folder": task.folder.name}
    return {"lake": task.lake.name, "source": str(task.lake.home), **outcome}


def _results_states(tasks: list[_Task]) -> list[FileState | None]:
    return [state_of(results_path(task.folder, task.lake.name)) for task in tasks]


@contextmanager
def _telling_what_was_saved(tasks: list[_Task]) -> Iterator[None]:
    before = _results_states(tasks)
    try:
        yield
    except (Cancelled, KeyboardInterrupt) as stop:
        if saved := sum(map(operator.ne, before, _results_states(tasks))):
            stop.add_note(
                f"New results were already saved for {saved} of {counted(len(tasks), 'lake')}. "
                "The other lakes' files and the summary are as they were."
            )
        raise


def batch(
    paths: Iterable[str | Path],
    out: Path,
    settings: Mapping[str, Any],
    executor: Executor | None,
    formats: Collection[str] = (),
    jobs: int | None = None,
) -> Study:
    paths, out = list(paths), out.absolute()
    settings = {setting_named(name): value for name, value in settings.items()}
    for name, value in settings.items():
        checked(name, value)
    lakes, rows = find_lakes(paths, settings.get("fill_from"))
    if not lakes:
        if rows:
            raise LhfaError(rows[0]["message"])
        raise no_lake(listed(map(str, paths or ["nothing"])))
    check_writable(out / "summary.csv")  # now, not after the last lake
    tasks = [
        _Task(lake, folder, settings, formats)
        for lake, folder in zip(lakes, result_folders(lakes, out), strict=True)
    ]
    with _telling_what_was_saved(tasks):
        futures = _finished(executor, tasks, out) if executor else _finished_here(tasks, jobs, out)
        study = summary_study([*map(_row, tasks, futures), *rows])
        save_summary(study, out)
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
