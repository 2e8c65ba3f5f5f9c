"""Choosing the days on which the lake was frozen."""

from PySide6.QtWidgets import QDialog, QWidget

from lhfa_core.base.errors import SettingError
from lhfa_core.settings.config import checked
from lhfa_core.settings.kinds import Period
from lhfa_gui.widgets.basic import STRETCH, alert, button, column, label, row, styled
from lhfa_gui.widgets.period import DayField


class IceDialog(QDialog):
    def __init__(self, parent: QWidget, period: Period) -> None:
        super().__init__(parent)
        self.setWindowTitle("Ice")
        self.period: Period | None = period
        days = [DayField(name, lambda: str(period.first)) for name in ("first day", "last day")]
        self.first, self.last = (day.field for day in days)
        self.fault, self.ok = label(wrap=True), button("Mark as ice", self.accept)
        styled(self.ok, "primary").setDefault(True)
        words = label(
            "The first and the last day of ice cover. These days get no surface fluxes, and "
            "totals are for open water.",
            wrap=True,
        )
        dates = row(days[0], label("to"), days[1], STRETCH)
        buttons = row(STRETCH, self.ok, button("Cancel", self.reject))
        self.setLayout(column(words, dates, self.fault, buttons))
        for field, day in ((self.first, period.first), (self.last, period.last)):
            field.setText(str(day or ""))
            field.textChanged.connect(self._check)
        self._check()

    def _check(self) -> None:
        try:
            self.period = checked("period", f"{self.first.text()} to {self.last.text()}")
        except SettingError:
            self.period = None
        fault = "" if self.period else "Write each date as yyyy-mm-dd, the earlier one first."
        alert(self.fault, fault)
        self.ok.setEnabled(not fault)
