"""A field for each setting, made from the catalogue of settings."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QWidget

from lhfa_core.settings.config import SETTINGS
from lhfa_core.settings.kinds import Choice, Codes, Exclusions, YesNo
from lhfa_core.settings.outputs import OUTPUTS
from lhfa_gui.theme import alert_colour
from lhfa_gui.widgets.basic import (
    STRETCH,
    alert,
    column,
    holding,
    label,
    named,
    row,
    tip,
)

_WHEN_EMPTY = {
    "longitude": "from the sunlight",
    "utc_offset": "from the sunlight",
    "shallow_depth": "off",
    "max_wind": "none",
    "min_wind": "none",
    "exclude": "none; see the Data check page",
}


class _Ticks(QWidget):
    """The extra outputs. It has QLineEdit's interface."""

    textChanged = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.boxes = {code: QCheckBox(code) for code, output in OUTPUTS.items() if output.extra}
        for code, box in self.boxes.items():
            box.setToolTip(OUTPUTS[code].name)
            box.toggled.connect(lambda: self.textChanged.emit(self.text()))
        layout = row(*self.boxes.values(), STRETCH)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    def text(self) -> str:
        return ", ".join(code for code, box in self.boxes.items() if box.isChecked())

    def setText(self, text: str) -> None:
        for code, box in self.boxes.items():
            box.setChecked(code in text.replace(",", " ").split())


class _List(QComboBox):
    """A choice. It has QLineEdit's interface."""

    textChanged = Signal(str)

    def __init__(self, words: Sequence[str], editable: bool) -> None:
        super().__init__(editable=editable, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.addItems(list(words))
        self.currentTextChanged.connect(self.textChanged)

    def text(self) -> str:
        return self.currentText()

    def setText(self, text: str) -> None:
        if not self.isEditable():
            self.setCurrentIndex(self.findText(text))
        self.setCurrentText(text)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the page must not change a setting that passes under the pointer."""
        event.ignore()


def _field(name: str) -> QLineEdit | _List | _Ticks:
    kind = SETTINGS[name].kind
    if isinstance(kind, YesNo):
        return _List(("Y", "N"), editable=False)
    if isinstance(kind, Choice):
        return _List(
            (("",) if kind.optional else ()) + kind.words, editable=kind.or_number is not None
        )
    if isinstance(kind, Codes):
        return _Ticks()
    return QLineEdit(placeholderText=_WHEN_EMPTY.get(name, ""))


class Fields(QWidget):
    edited = Signal(str, str)  # name and text

    def __init__(self, names: Sequence[str], across: int = 2) -> None:
        super().__init__()
        self.fields = {name: _field(name) for name in names}
        self.faults = {name: label(wrap=True) for name in names}
        self._labels = {
            name: named(SETTINGS[name].label, field) for name, field in self.fields.items()
        }
        self._showing = False
        grid, place = QGridLayout(self), 0
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        for name, field in self.fields.items():
            span = across if isinstance(SETTINGS[name].kind, Codes | Exclusions) else 1
            place += -place % span
            line, start = place // across, 2 * (place % across)
            cell = column(field, self.faults[name])
            cell.setSpacing(0)
            grid.addWidget(self._labels[name], line, start)
            grid.addWidget(holding(cell), line, start + 1, 1, 2 * span - 1)
            grid.setColumnStretch(start + 1, 1)
            field.setToolTip(tip(SETTINGS[name].help))
            field.textChanged.connect(partial(self._changed, name))
            place += span

    def _changed(self, name: str, text: str) -> None:
        if not self._showing:
            self.edited.emit(name, text)

    def show_texts(self, texts: Mapping[str, str], faults: Mapping[str, str]) -> None:
        self._showing = True
        for name, field in self.fields.items():
            if field.text() != texts[name]:
                field.setText(texts[name])
            alert(self.faults[name], faults.get(name, ""))
            if isinstance(field, QLineEdit):
                field.setStyleSheet(
                    f"QLineEdit {{ border: 2px solid {alert_colour().name()} }}"
                    if name in faults
                    else ""
                )
            usable = (
                texts["method"] != "original" or not SETTINGS[name].revised_only or name in faults
            )
            field.setEnabled(usable)
            self._labels[name].setEnabled(usable)
        self._showing = False
