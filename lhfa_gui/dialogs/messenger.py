"""How the window tells of a failure."""

from PySide6.QtWidgets import QWidget

from lhfa_core.base.errors import DateOrderError, LhfaError
from lhfa_gui.dialogs import messages
from lhfa_gui.dialogs.crash import report_crash
from lhfa_gui.pointers import with_controls


class DialogMessenger:
    def __init__(self, window: QWidget) -> None:
        self._window = window

    def failed(self, error: Exception) -> None:
        if isinstance(error, LhfaError):
            messages.refuse(self._window, with_controls(error))
        elif isinstance(error, MemoryError):
            messages.refuse(
                self._window,
                "The computer ran out of memory. Select fewer outputs or a longer resolution.",
            )
        else:
            report_crash(self._window, error)

    def ask_date_order(self, error: DateOrderError) -> str | None:
        return messages.ask_date_order(self._window, error)
