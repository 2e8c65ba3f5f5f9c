"""How the window tells of a failure."""

from PySide6.QtWidgets import QApplication, QWidget

from lhfa_core.base.errors import DateOrderError, LhfaError
from lhfa_core.base.notices import Need
from lhfa_gui.dialogs import messages
from lhfa_gui.dialogs.crash import report_crash
from lhfa_gui.pointers import button_text, with_controls


class DialogMessenger:
    def __init__(self, window: QWidget) -> None:
        self._window = window

    def failed(self, error: Exception) -> Need | None:
        """Gives the remedy that the user chose, if any."""
        if isinstance(error, LhfaError):
            # Over a dialog, a button could not lead to the window's controls.
            over_dialog = QApplication.activeModalWidget() is not None
            needs = [] if over_dialog else list(filter(button_text, error.needs))
            if not needs:
                messages.refuse(self._window, with_controls(error))
                return None
            answers, icon = [button_text(need) for need in needs], messages.Icon.Warning
            answer = messages.choose(self._window, str(error), answers, "Not now", icon)
            return None if answer is None else needs[answer]
        if isinstance(error, MemoryError):
            messages.refuse(
                self._window,
                "The computer ran out of memory. Select fewer outputs or a longer resolution.",
            )
        else:
            report_crash(self._window, error)
        return None

    def ask_date_order(self, error: DateOrderError) -> str | None:
        return messages.ask_date_order(self._window, error)
