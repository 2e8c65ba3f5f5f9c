"""An unexpected error: a dialog with details to copy, and a log file."""

import platform
import traceback
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QApplication, QDialog, QPlainTextEdit, QWidget

from lhfa_core.version import PROGRAM, __version__
from lhfa_gui.widgets.basic import STRETCH, button, column, fit_to_screen, label, row


def log_path() -> Path:
    return Path(
        QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation),
        "errors.log",
    )


def _logged(details: str) -> str:
    try:
        log_path().parent.mkdir(parents=True, exist_ok=True)
        with log_path().open("a", encoding="utf-8", errors="replace") as log:
            log.write(details + "\n")
    except OSError as error:
        return f"The log file could not be written ({error.strerror})."
    return f"They are also in {log_path()}."


class CrashDialog(QDialog):
    def __init__(self, parent: QWidget | None, details: str, where: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Unexpected error")
        self.details = QPlainTextEdit(details, readOnly=True, tabChangesFocus=True)
        words = label(
            "Something went wrong that is this program's fault. Your input files are unchanged. "
            f"If you report it, please include these details. {where}",
            wrap=True,
        )
        self.copy = button("Copy details", lambda: QApplication.clipboard().setText(details))
        self.setLayout(
            column(words, self.details, row(STRETCH, self.copy, button("Close", self.reject)))
        )
        fit_to_screen(self, 720, 420)


def report_crash(parent: QWidget | None, error: BaseException) -> None:
    heading = f"{datetime.now():%Y-%m-%d %H:%M:%S} {PROGRAM} {__version__} on {platform.platform()}"
    details = "".join([f"{heading}\n", *traceback.format_exception(error)])
    where = _logged(details)
    # An error in painting recurs at once; one dialog is enough.
    if not isinstance(QApplication.activeModalWidget(), CrashDialog):
        dialog = CrashDialog(parent, details, where)
        dialog.exec()
        dialog.deleteLater()
