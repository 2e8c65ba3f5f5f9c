"""Choosing a period to leave out, of one input or of all."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QLineEdit, QWidget

from lhfa_core.base.errors import SettingError
from lhfa_core.settings.config import checked
from lhfa_gui.model.exclusions import ExcludedPeriod, inputs_text
from lhfa_gui.widgets.basic import STRETCH, alert, button, column, label, row, styled


class ExclusionDialog(QDialog):
    def __init__(self, parent: QWidget, exts: Sequence[str], period: ExcludedPeriod) -> None:
        super().__init__(parent)
        self.setWindowTitle("Exclude a period")
        self.input = QComboBox()
        self.first, self.last = QLineEdit(period.first), QLineEdit(period.last)
        self.reason = QLineEdit(period.reason, placeholderText="Optional; it goes into the report")
        self.reason.setMaxLength(200)
        self.reason.setMinimumWidth(18 * self.fontMetrics().height())
        self._choices = list(dict.fromkeys([*((ext,) for ext in exts), tuple(exts), period.exts]))
        self.input.addItems([inputs_text(choice, exts) for choice in self._choices])
        self.input.setCurrentIndex(self._choices.index(period.exts))
        form = QFormLayout()
        form.addRow("&Input", self.input)
        form.addRow("&From", self.first)
        form.addRow("&To (included)", self.last)
        form.addRow("&Reason", self.reason)
        self.fault, self.ok = label(wrap=True), button("Exclude", self.accept)
        styled(self.ok, "primary").setDefault(True)
        words = label(
            "The revised method leaves the period out. It is saved in the .hfx; "
            "the input file is not changed.",
            wrap=True,
        )
        self.setLayout(
            column(words, form, self.fault, row(STRETCH, self.ok, button("Cancel", self.reject)))
        )
        self.first.textChanged.connect(self._check)
        self.last.textChanged.connect(self._check)
        self._check()
        self.reason.setFocus()

    @property
    def period(self) -> ExcludedPeriod:
        exts = self._choices[self.input.currentIndex()]
        first, last, reason = (
            field.text().strip() for field in (self.first, self.last, self.reason)
        )
        return ExcludedPeriod(exts, first, last, reason)

    def _check(self) -> None:
        try:
            checked("exclude", self.period.setting)
            fault = ""
        except SettingError:
            fault = "Write both as yyyy-mm-dd or yyyy-mm-dd HH:MM, the earlier one first."
        alert(self.fault, fault)
        self.ok.setEnabled(not fault)
