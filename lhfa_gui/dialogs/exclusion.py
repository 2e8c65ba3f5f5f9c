"""Choosing a period of one input to leave out."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QLineEdit, QWidget

from lhfa_core.base.errors import SettingError
from lhfa_core.settings.config import checked
from lhfa_core.settings.inputs import INPUTS
from lhfa_gui.widgets.basic import STRETCH, alert, button, column, label, row


class ExclusionDialog(QDialog):
    def __init__(
        self, parent: QWidget, exts: Sequence[str], ext: str, first: str, last: str
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Exclude a period")
        self.input, self.first, self.last = QComboBox(), QLineEdit(first), QLineEdit(last)
        for one in exts:
            self.input.addItem(f"{INPUTS[one].name} (.{one})", one)
        self.input.setCurrentIndex(self.input.findData(ext))
        form = QFormLayout()
        form.addRow("&Input", self.input)
        form.addRow("&From", self.first)
        form.addRow("&To, inclusive", self.last)
        self.fault, self.ok = label(wrap=True), button("Exclude", self.accept)
        self.ok.setDefault(True)
        words = label(
            "The revised method leaves the period out. Publish keeps it in the .hfx; "
            "the input file is not changed.",
            wrap=True,
        )
        self.setLayout(
            column(words, form, self.fault, row(STRETCH, self.ok, button("Cancel", self.reject)))
        )
        self.first.textChanged.connect(self._check)
        self.last.textChanged.connect(self._check)
        self._check()

    @property
    def period(self) -> str:
        return (
            f"{self.input.currentData()} {self.first.text().strip()} to {self.last.text().strip()}"
        )

    def _check(self) -> None:
        try:
            checked("exclude", self.period)
            fault = ""
        except SettingError:
            fault = "Write both as yyyy-mm-dd or yyyy-mm-dd HH:MM, the earlier one first."
        alert(self.fault, fault)
        self.ok.setEnabled(not fault)
