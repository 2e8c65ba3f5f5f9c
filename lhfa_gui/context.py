"""What the pages share: the open lake, the worker and the memory."""

from collections.abc import Callable
from typing import Protocol

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from lhfa_core.base.errors import DateOrderError, LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.lake.finding import Lake
from lhfa_gui.jobs import Jobs
from lhfa_gui.memory import Memory
from lhfa_gui.model.document import Change, Document
from lhfa_gui.model.draft import Draft

_LOOK_EVERY = 1000  # ms; unlike a file watcher, this also works on network drives


class Messenger(Protocol):
    def failed(self, error: Exception) -> Need | None: ...

    def ask_date_order(self, error: DateOrderError) -> str | None: ...


class Context(QObject):
    # The document's changes, as signals.
    lake_changed = Signal()
    files_changed = Signal()
    draft_changed = Signal()
    runs_changed = Signal()
    checked_changed = Signal()
    changed = Signal()  # after any of those

    published = Signal(object)  # a Run
    wanted = Signal(object)  # a Need, whose button the user has pressed
    said = Signal(str)

    def __init__(
        self, window: QWidget, memory: Memory, messenger: Messenger, load_engine: Callable[[], None]
    ) -> None:
        super().__init__(window)
        self.window, self.memory, self._messenger = window, memory, messenger
        self.jobs = Jobs(self, self.failed, load_engine)
        self.document = Document()
        self.document.listeners.append(self._relay)
        self._timer = QTimer(self, interval=_LOOK_EVERY)
        self._timer.timeout.connect(self.look_if_changed)
        self._timer.start()

    @property
    def lake(self) -> Lake | None:
        return self.document.lake

    @property
    def draft(self) -> Draft:
        return self.document.draft

    def say(self, text: str) -> None:
        self.said.emit(text)

    def change(self, **texts: str) -> None:
        self.document.change(texts)

    def check_warning(self, warning: str, checked: bool) -> None:
        try:
            self.document.check_warning(warning, checked)
        except LhfaError as error:
            self.say(f"This lasts only while the lake is open. {error}")

    def _relay(self, change: Change) -> None:
        signals = {
            Change.LAKE: self.lake_changed,
            Change.FILES: self.files_changed,
            Change.SETTINGS: self.draft_changed,
            Change.RUNS: self.runs_changed,
            Change.CHECKED: self.checked_changed,
        }
        for kind in change:
            signals[kind].emit()
        self.changed.emit()
        disk = self.document.disk
        if change & (Change.FILES | Change.RUNS) and disk and not disk.is_read:
            self.jobs.quietly(self, disk.read_all, lambda _: self.changed.emit())

    def look_if_changed(self) -> None:
        disk = self.document.disk
        if disk and not self.jobs.writing and disk.has_changed:
            self.document.look()

    def failed(self, error: Exception) -> None:
        if need := self._messenger.failed(error):
            self.wanted.emit(need)

    def asking_date_order(self, again: Callable[[], object]) -> Callable[[Exception], None]:
        """A handler of failure that, for ambiguous dates, asks and tries `again`."""

        def failed(error: Exception) -> None:
            if not isinstance(error, DateOrderError):
                self.failed(error)
            elif order := self._messenger.ask_date_order(error):
                self.change(date_order=order)
                again()

        return failed
