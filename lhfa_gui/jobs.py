"""Work off the window's thread, with progress and cancel."""

import gc
from collections.abc import Callable
from functools import partial
from threading import Lock
from typing import Any

from PySide6.QtCore import QObject, QThread, Signal

from lhfa_core.base.errors import Cancelled, after_cancelling
from lhfa_core.base.progress import reporting_to

# macOS gives a thread 512 KB, which OpenBLAS overruns; this is what its main thread has.
_STACK_BYTES = 8 * 1024**2


class _Engine:
    """Every job waits for this, because numpy and matplotlib cannot be imported on two threads."""

    _loading, _loaded = Lock(), False

    @classmethod
    def load(cls, imports: Callable[[], None]) -> None:
        with cls._loading:
            if not cls._loaded:
                imports()
                gc.freeze()  # else each full collection stops all threads to walk the libraries
                cls._loaded = True


class Worker(QThread):
    """Runs one callable."""

    def __init__(
        self,
        parent: "Jobs",
        title: str,
        work: Callable[[], Any],
        done: Callable[[Any], object],
        failed: Callable[[Exception], object],
    ) -> None:
        super().__init__(parent)
        self.setStackSize(_STACK_BYTES)
        self._imports = parent.imports
        self.stage, self.cancelled, self.writes = title, False, False
        self.share: float | None = None
        self._calls: tuple | None = (work, done, failed)
        self._outcome: Any = None
        self._error: Exception | None = None

    def _listen(self, stage: str | None, share: float | None) -> None:
        if self.cancelled:
            raise Cancelled
        if stage is not None or share is not None:
            self.stage, self.share = stage or self.stage, share

    def run(self) -> None:
        assert self._calls
        try:
            _Engine.load(self._imports)
            with reporting_to(self._listen):
                self._listen(None, None)
                self._outcome = self._calls[0]()
        except Exception as error:
            self._error = error

    @property
    def completed(self) -> bool:
        """Files that were written before Cancel took effect must still be reported."""
        return not isinstance(self._error, Cancelled) and (self.writes or not self.cancelled)

    @property
    def after_cancelling(self) -> str:
        return after_cancelling(self._error)

    def deliver(self) -> None:
        assert self._calls
        _, done, failed = self._calls
        outcome, error, completed = self._outcome, self._error, self.completed
        self._calls = self._outcome = self._error = None
        if completed and error:
            failed(error)
        elif completed:
            done(outcome)


class Jobs(QObject):
    """At most one job in the status bar, and any number of quiet ones behind it."""

    changed = Signal()
    was_cancelled = Signal(str)  # what state the files are in

    def __init__(
        self, parent: QObject, failed: Callable[[Exception], object], imports: Callable[[], None]
    ) -> None:
        super().__init__(parent)
        self.imports = imports
        self._waiting: list[Callable[[], object]] = []
        self.shown: Worker | None = None
        self._failed, self._closing = failed, False
        self._running: dict[Worker, object] = {}

    @property
    def busy(self) -> bool:
        return self.shown is not None

    @property
    def writing(self) -> bool:
        return self.shown is not None and self.shown.writes

    def when_free(self, action: Callable[[], object]) -> None:
        if self.busy:
            self._waiting.append(action)
        else:
            action()

    @property
    def idle(self) -> bool:
        return not self._running

    def _launch(self, key: object, worker: Worker) -> None:
        self._running[worker] = key
        worker.finished.connect(self._collect)
        worker.start()
        self.changed.emit()

    def start(
        self,
        title: str,
        work: Callable[[], Any],
        done: Callable[[Any], object],
        failed: Callable[[Exception], object] | None = None,
        writes: bool = False,
    ) -> None:
        """A job that `writes` waits for its turn, and is left to finish when the window closes."""
        if self.busy and writes:
            self._waiting.append(partial(self.start, title, work, done, failed, writes))
        elif not self.busy and not self._closing:
            self.shown = Worker(self, title, work, done, failed or self._failed)
            self.shown.writes = writes
            self._launch(None, self.shown)

    def quietly(
        self,
        key: object,
        work: Callable[[], Any],
        done: Callable[[Any], object],
        failed: Callable[[Exception], object] | None = None,
    ) -> None:
        """This takes the place of an earlier job with the same key."""
        self.drop(key)
        if not self._closing:
            self._launch(key, Worker(self, "", work, done, failed or self._failed))

    def drop(self, key: object) -> None:
        for worker, own in self._running.items():
            worker.cancelled |= own is key

    def cancel(self) -> None:
        if self.shown:
            self.shown.cancelled = True

    def close(self) -> None:
        self._closing = True
        for worker in self._running:
            worker.cancelled |= not worker.writes

    def _collect(self) -> None:
        worker = self.sender()
        assert isinstance(worker, Worker)
        worker.wait()
        del self._running[worker]
        if worker is self.shown:
            self.shown = None
            if not worker.completed:
                self.was_cancelled.emit(worker.after_cancelling)
        try:
            worker.deliver()
        finally:
            worker.deleteLater()
            self.changed.emit()
        while self._waiting and not self.busy:
            self._waiting.pop(0)()
