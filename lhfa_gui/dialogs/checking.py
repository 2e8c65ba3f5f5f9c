"""What the small dialogs share: they can be accepted only while what is typed will do."""

from PySide6.QtWidgets import QDialog, QWidget

from lhfa_core.base.errors import SettingError
from lhfa_gui.widgets.basic import STRETCH, Part, button, column, label, row, styled


class CheckingDialog(QDialog):
    """A subclass calls `lay_out`, and connects its fields to `check`."""

    remedy = "Write each date as yyyy-mm-dd, the earlier one first."

    def __init__(self, parent: QWidget, title: str, action: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.fault = styled(label(self.remedy, wrap=True), "warning")
        policy = self.fault.sizePolicy()
        policy.setRetainSizeWhenHidden(True)  # a dialog does not grow for words that wrap
        self.fault.setSizePolicy(policy)
        self.ok = styled(button(action, self.accept), "primary")
        self.ok.setDefault(True)

    def value(self) -> object:
        """What the fields say. Raises SettingError if they cannot be read."""
        raise NotImplementedError

    def lay_out(self, explanation: str, fields: Part) -> None:
        buttons = row(STRETCH, self.ok, button("Cancel", self.reject))
        self.setLayout(column(label(explanation, wrap=True), fields, self.fault, buttons))
        self.check()

    def check(self) -> None:
        try:
            self.value()
            valid = True
        except SettingError:
            valid = False
        self.fault.setVisible(not valid)
        self.ok.setEnabled(valid)
