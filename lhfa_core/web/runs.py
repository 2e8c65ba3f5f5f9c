"""The runs that wait, work or are kept. One thread starts, watches and deletes them all."""

import logging
import os
import secrets
import shutil
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Self

from lhfa_core.web.folders import folder_bytes, removed
from lhfa_core.web.job import UPLOAD, Job, Outcome, write_job
from lhfa_core.web.limits import MEGABYTE, BusyError, Limits
from lhfa_core.web.process import ENDED_EARLY, RunProcess
from lhfa_core.web.uploads import check_zip

_WATCH_INTERVAL, _IDLE_INTERVAL = 0.1, 2.0  # s
_NO_DISK = "The server has no room for more results now. Send the zip again later."

_log = logging.getLogger(__name__)


@dataclass
class Run:
    zip_name: str
    folder: Path  # not named by the id, which other users of the machine could then see
    disk_bytes: int
    process: RunProcess | None = None
    outcome: Outcome | None = None
    expiry: float = float("inf")  # by the wall clock, which goes on while a laptop sleeps

    @property
    def is_waiting(self) -> bool:
        return self.process is None and self.outcome is None


class Runs:
    """Use as a context manager: leaving it ends every process."""

    def __init__(self, folder: Path, limits: Limits) -> None:
        self.folder, self.limits = folder, limits
        self._runs: dict[str, Run] = {}  # by id, oldest first
        self._undeleted: list[Run] = []
        self._lock = threading.RLock()
        self._changed = threading.Event()
        self._closed = False
        self._watcher = threading.Thread(target=self._watch, name="runs", daemon=True)

    def __enter__(self) -> Self:
        self._watcher.start()
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed = True
            for run_id in list(self._runs):
                self.delete(run_id)
        self._changed.set()
        self._watcher.join()

    def get(self, run_id: str) -> Run | None:
        return self._runs.get(run_id)

    def waiting_before(self, run: Run) -> int:
        with self._lock:
            waiting = self._waiting()
            return waiting.index(run) if run in waiting else 0

    def check_room(self, upload_bytes: int) -> None:
        """Raise BusyError unless an upload of this size can join the queue."""
        with self._lock:
            if self._closed:
                raise BusyError("The server is stopping. Send the zip again later.")
            if len(self._waiting()) >= self.limits.queue:
                raise BusyError("Too many runs are waiting. Send the zip again in a minute.")
            if len(self._runs) >= self.limits.kept_runs or not self._has_disk_for_run(upload_bytes):
                raise BusyError(_NO_DISK)

    def submit(self, upload: IO[bytes], job: Job) -> str:
        """Give the new run's id, or raise TooLargeError or BusyError."""
        run_id, folder = secrets.token_urlsafe(24), None
        try:
            folder = Path(tempfile.mkdtemp(prefix="run-", dir=self.folder))
            with (folder / UPLOAD).open("wb") as copy:
                shutil.copyfileobj(upload, copy)
            check_zip(folder / UPLOAD, self.limits)
            write_job(folder, job)
            run = Run(job.zip_name, folder, folder_bytes(folder))
            with self._lock:
                self.check_room(run.disk_bytes)
                self._runs[run_id] = run
        except OSError as error:
            _log.error("An upload could not be stored: %s", error)
            raise BusyError(_NO_DISK) from None
        finally:
            if folder and run_id not in self._runs:
                removed(folder)
        self._changed.set()
        return run_id

    def delete(self, run_id: str) -> None:
        with self._lock:
            if run := self._runs.pop(run_id, None):
                if run.process:
                    run.process.stop()
                if not removed(run.folder):
                    self._undeleted.append(run)
        self._changed.set()

    def _waiting(self) -> list[Run]:
        return [run for run in self._runs.values() if run.is_waiting]

    def _working(self) -> list[Run]:
        return [run for run in self._runs.values() if run.process]

    def _has_disk_for_run(self, upload_bytes: int = 0) -> bool:
        """A run that is at work counts with all that it may still write."""
        run_bytes = self.limits.run_disk_mb * MEGABYTE
        runs = [*self._runs.values(), *self._undeleted]
        taken_bytes = sum(run_bytes if run.process else run.disk_bytes for run in runs)
        return taken_bytes + upload_bytes + run_bytes <= self.limits.disk_mb * MEGABYTE

    def _finish(self, run: Run, outcome: Outcome) -> None:
        if not outcome.has_results:
            removed(run.folder)
        run.disk_bytes = folder_bytes(run.folder)
        run.expiry = time.time() + 60 * self.limits.keep_minutes
        run.outcome, run.process = outcome, None

    def _start(self, run: Run) -> None:
        try:
            run.process = RunProcess(run.folder, self.limits)
        except OSError as error:
            _log.error("A run could not be started: %s", error)
            self._finish(run, ENDED_EARLY)

    def _tend(self) -> None:
        for run_id, run in list(self._runs.items()):
            if run.process and (outcome := run.process.outcome()):
                self._finish(run, outcome)
            if time.time() >= run.expiry:
                self.delete(run_id)
        self._undeleted = [run for run in self._undeleted if not removed(run.folder)]
        for run in self._waiting():
            if len(self._working()) < self.limits.jobs and self._has_disk_for_run():
                self._start(run)
        os.utime(self.folder)  # systems clear away temporary folders that look unused

    def _watch(self) -> None:
        while not self._closed:
            self._changed.clear()
            with self._lock:
                try:
                    self._tend()
                except Exception:  # without this thread, no limit would hold
                    _log.exception("The runs could not be looked after")
                interval = _WATCH_INTERVAL if self._working() else _IDLE_INTERVAL
            if not self._closed:
                self._changed.wait(interval)
