"""The strip above the pages: which lake is open, and which inputs it has."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QSizePolicy, QWidget

from lhfa_core.files.lakes import Lake
from lhfa_core.settings.inputs import INPUTS
from lhfa_gui.widgets.basic import label, named, row, tip

_ALWAYS_LISTED = ("wtr", "wnd", "airT", "rh", "sw", "lw")


class LakeBar(QWidget):
    def __init__(self, open_menu: QMenu) -> None:
        super().__init__()
        self.lakes = QComboBox(placeholderText="none open", minimumContentsLength=16)
        self.lakes.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.lakes.setMaximumWidth(320)
        self.open = QPushButton("&Open…")
        self.open.setMenu(open_menu)
        self.inputs, self.span = label(), label()
        self.inputs.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.inputs.setIndent(12)
        layout = row(
            named("Lake:", self.lakes),
            self.lakes,
            self.open,
            self.inputs,
            self.span,
            grow=self.inputs,
        )
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    def list_lakes(self, lakes: Sequence[Lake], current: Lake) -> None:
        self.lakes.clear()
        self.lakes.addItems([lake.name for lake in lakes])
        self.lakes.setCurrentIndex(lakes.index(current))
        self.lakes.setToolTip(tip(str(current.home)))
        listed = [ext for ext in INPUTS if ext in _ALWAYS_LISTED or ext in current.inputs]
        self.inputs.setText(
            "    ".join(f"{ext} {'✓' if ext in current.inputs else '–'}" for ext in listed)
        )
        found = (
            f"{INPUTS[ext].name}: {'found' if ext in current.inputs else 'no file'}"
            for ext in listed
        )
        self.inputs.setToolTip("\n".join(found))
