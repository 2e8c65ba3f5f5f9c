"""Many lakes, each by its own `.hfx`, on all cores or on any executor."""

from collections.abc import Collection, Iterable, Mapping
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

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.progress import report, reporting_to
from lhfa_core.base.threads import using_threads
from lhfa_core.base.wording import counted, listed
from lhfa_core.batch.executors import check_stop, local_pool
from lhfa_core.batch.finding import find_lakes, result_folders
from lhfa_core.batch.summary import (
    Row,
    failure_row,
    lake_row,
    save_summary,
    summary_study,
)
from lhfa_core.files.lake_config import lake_config
from lhfa_core.files.lakes import Lake, no_lake
from lhfa_core.files.writable import check_writable
from lhfa_core.run import run_and_save
from lhfa_core.settings.config import checked, setting_named
from lhfa_core.studies.study import Study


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
        return lake_row(result, config)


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
    outcome = failure_row(error) if error else future.result() | {"folder": task.folder.name}
    return {"lake": task.lake.name, "source": str(task.lake.home), **outcome}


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
    lakes, rows = find_lakes(paths)
    if not lakes:
        raise (
            LhfaError(rows[0]["message"])
            if rows
            else no_lake(listed(map(str, paths or ["nothing"])))
        )
    check_writable(out / "summary.csv")  # now, not after the last lake
    tasks = [
        _Task(lake, folder, settings, formats)
        for lake, folder in zip(lakes, result_folders(lakes, out.absolute()), strict=True)
    ]
    futures = _finished(executor, tasks) if executor else _finished_here(tasks, jobs)
    rows = [*map(_row, tasks, futures), *rows]
    study = summary_study(rows)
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
