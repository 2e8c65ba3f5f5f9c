"""What the pages share: the open lake, its settings as typed, the worker and the memory."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from lhfa_core.base.errors import DateOrderError, LhfaError
from lhfa_core.files.lakes import Lake
from lhfa_gui.dialogs import messages
from lhfa_gui.dialogs.crash import report_crash
from lhfa_gui.jobs import Jobs
from lhfa_gui.memory import Memory
from lhfa_gui.model.draft import Draft
from lhfa_gui.pointers import with_controls


class Context(QObject):
    lake_changed = Signal()
    draft_changed = Signal()
    said = Signal(str)

    def __init__(self, window: QWidget, memory: Memory) -> None:
        super().__init__(window)
        self.window, self.memory = window, memory
        self.jobs = Jobs(self, self.failed)
        self.lake: Lake | None = None
        self.draft = Draft.new()

    def say(self, text: str) -> None:
        self.said.emit(text)

    def set_draft(self, draft: Draft) -> None:
        self.draft = draft
        self.draft_changed.emit()

    def change(self, **texts: str) -> None:
        self.set_draft(Draft({**self.draft.texts, **texts}))

    def failed(self, error: Exception) -> None:
        if isinstance(error, LhfaError):
            messages.refuse(self.window, with_controls(error))
        elif isinstance(error, MemoryError):
            messages.refuse(
                self.window,
                "The computer ran out of memory. Select fewer outputs or a longer resolution.",
            )
        else:
            report_crash(self.window, error)

    def asking_date_order(self, again: Callable[[], object]) -> Callable[[Exception], None]:
        """A handler of failure that, for ambiguous dates, asks and tries `again`."""

        def failed(error: Exception) -> None:
            if not isinstance(error, DateOrderError):
                self.failed(error)
            elif order := messages.ask_date_order(self.window, error):
                self.change(date_order=order)
                again()

        return failed
