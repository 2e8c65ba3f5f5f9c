"""Choosing the days on which the lake was frozen."""

from PySide6.QtWidgets import QWidget

from lhfa_core.base.errors import SettingError
from lhfa_core.settings.config import checked
from lhfa_core.settings.kinds import Period
from lhfa_gui.dialogs.checking import CheckingDialog
from lhfa_gui.widgets.basic import STRETCH, label, row
from lhfa_gui.widgets.period import DayField


class IceDialog(CheckingDialog):
    def __init__(self, parent: QWidget, period: Period) -> None:
        super().__init__(parent, "Ice", "Mark as ice")
        days = [DayField(name, lambda: str(period.first)) for name in ("first day", "last day")]
        self.first, self.last = (day.field for day in days)
        for field, day in ((self.first, period.first), (self.last, period.last)):
            field.setText(str(day or ""))
            field.textChanged.connect(self.check)
        self.lay_out(
            "The first and the last day of ice cover. These days get no surface fluxes, and "
            "totals are for open water.",
            row(days[0], label("to"), days[1], STRETCH),
        )

    def value(self) -> Period:
        period: Period | None = checked("period", f"{self.first.text()} to {self.last.text()}")
        if period is None:
            raise SettingError("ice", "needs a date")
        return period
