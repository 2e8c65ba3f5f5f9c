"""The Qt application, and what it needs from the system."""

import sys
from pathlib import Path

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from lhfa_core.base.shipped import shipped_folder
from lhfa_core.version import PROGRAM, __version__
from lhfa_gui.dialogs.crash import report_crash
from lhfa_gui.theme import STYLE_ARGUMENTS

# While a worker computes, each call from Qt into Python waits this long [s] for its turn.
_SWITCH_INTERVAL = 0.0005


class Application(QApplication):
    file_opened = Signal(list)  # Finder sends files as events, not as arguments

    def __init__(self) -> None:
        super().__init__([*sys.argv[:1], *STYLE_ARGUMENTS])
        self.setOrganizationName("lake-heat-flux-analyzer")
        self.setApplicationName(PROGRAM)
        self.setApplicationVersion(__version__)
        self.setDesktopFileName("lake-heat-flux-analyzer")
        self.setWindowIcon(QIcon(str(shipped_folder("resources") / "icon.png")))
        sys.setswitchinterval(_SWITCH_INTERVAL)
        sys.excepthook = lambda _kind, error, _trace: report_crash(self.activeWindow(), error)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.file_opened.emit([Path(event.file())])
            return True
        return super().event(event)
