"""Choosing a period to leave out, of one input or of all."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from lhfa_core.settings.config import checked
from lhfa_gui.dialogs.checking import CheckingDialog
from lhfa_gui.model.exclusions import ExcludedPeriod, inputs_text


class ExclusionDialog(CheckingDialog):
    remedy = "Write both as yyyy-mm-dd or yyyy-mm-dd HH:MM, the earlier one first."

    def __init__(self, parent: QWidget, exts: Sequence[str], period: ExcludedPeriod) -> None:
        super().__init__(parent, "Exclude a period", "Exclude")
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
        self.first.textChanged.connect(self.check)
        self.last.textChanged.connect(self.check)
        self.lay_out(
            "The revised method leaves the period out. It is saved in the .hfx; "
            "the input file is not changed.",
            form,
        )
        self.reason.setFocus()

    def value(self) -> str:
        """As the setting `exclude` has it."""
        exts = self._choices[self.input.currentIndex()]
        texts = (field.text().strip() for field in (self.first, self.last, self.reason))
        setting = ExcludedPeriod(exts, *texts).setting
        checked("exclude", setting)
        return setting
