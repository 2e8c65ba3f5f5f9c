"""The notices of a run, warnings first."""

from collections.abc import Sequence

from PySide6.QtGui import QFont, QTextCharFormat
from PySide6.QtWidgets import QPlainTextEdit

from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.wording import counted
from lhfa_gui.theme import alert_colour


class NoticesPane(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self.setAccessibleName("Warnings and notes")
        self.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 12)

    def show_notices(self, notices: Sequence[Notice]) -> None:
        self.clear()
        cursor, plain, loud = self.textCursor(), QTextCharFormat(), QTextCharFormat()
        loud.setForeground(alert_colour())
        loud.setFontWeight(QFont.Weight.Bold)
        warnings = sum(isinstance(notice, Caution) for notice in notices)
        for number, notice in enumerate(notices, 1):
            if number > 1:
                cursor.insertBlock()
            if isinstance(notice, Caution):
                cursor.insertText(
                    f"Warning {number} of {warnings}: " if warnings > 1 else "Warning: ", loud
                )
            cursor.insertText(notice, plain)
        self.setToolTip(
            f"{counted(warnings, 'warning')}, {counted(len(notices) - warnings, 'note')}"
        )
        self.moveCursor(cursor.MoveOperation.Start)
        self.setVisible(bool(notices))
