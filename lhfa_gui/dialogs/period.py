"""Choosing the days of the next run."""

from PySide6.QtWidgets import QWidget

from lhfa_core.settings.config import checked
from lhfa_core.settings.kinds import Period
from lhfa_gui.dialogs.checking import CheckingDialog
from lhfa_gui.widgets.period import PeriodField


class PeriodDialog(CheckingDialog):
    def __init__(self, parent: QWidget, text: str, shown: Period | None) -> None:
        """`shown` are the days of the figure on screen, if it has a time axis."""
        super().__init__(parent, "Period", "&Run")
        self.field = PeriodField(shown)
        self.field.setText(text)
        self.field.textChanged.connect(self.check)
        self.lay_out(
            "The days to give results for, both included, as yyyy-mm-dd. Leave a date empty for "
            "no limit. The input files are not changed.",
            self.field,
        )

    def value(self) -> Period | None:
        period: Period | None = checked("period", self.field.text())
        return period
