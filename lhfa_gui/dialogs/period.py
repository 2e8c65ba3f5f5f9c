"""Choosing the days of the next run."""

from PySide6.QtWidgets import QDialog, QWidget

from lhfa_core.base.errors import SettingError
from lhfa_core.settings.config import checked
from lhfa_core.settings.kinds import Period
from lhfa_gui.widgets.basic import STRETCH, alert, button, column, label, row, styled
from lhfa_gui.widgets.period import PeriodField


class PeriodDialog(QDialog):
    def __init__(self, parent: QWidget, text: str, shown: Period | None) -> None:
        """`shown` are the days of the figure on screen, if it has a time axis."""
        super().__init__(parent)
        self.setWindowTitle("Period")
        self.field, self.fault = PeriodField(shown), label(wrap=True)
        self.field.setText(text)
        self.run = button("&Run", self.accept)
        styled(self.run, "primary").setDefault(True)
        words = label(
            "The days to give results for, both included, as yyyy-mm-dd. Leave a date empty for "
            "no limit. The input files are not changed.",
            wrap=True,
        )
        buttons = row(STRETCH, self.run, button("Cancel", self.reject))
        self.setLayout(column(words, self.field, self.fault, buttons))
        self.field.textChanged.connect(self._check)
        self._check()

    def _check(self) -> None:
        try:
            checked("period", self.field.text())
            fault = ""
        except SettingError:
            fault = "Write each date as yyyy-mm-dd, the earlier one first."
        alert(self.fault, fault)
        self.run.setEnabled(not fault)
