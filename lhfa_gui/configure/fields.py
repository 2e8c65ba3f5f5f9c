"""A field for each setting, made from the catalogue of settings."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from lhfa_core.settings.config import SETTINGS
from lhfa_core.settings.kinds import Choice, Days, Exclusions, YesNo
from lhfa_gui.widgets.basic import (
    alert,
    label,
    named,
    styled,
    tip,
)
from lhfa_gui.widgets.period import PeriodField

_WHEN_EMPTY = {
    "longitude": "from the sunlight",
    "utc_offset": "from the sunlight",
    "shallow_depth": "off",
    "light_extinction": "from the .meta",
    "mean_depth": "from the .meta",
    "lake_area": "from the .meta or .bth",
    "calibration": "none",
    "max_wind": "none",
    "min_wind": "none",
    "exclude": "none; see the Data check page",
}
_STEPS = {
    "600": "10 minutes",
    "1800": "half-hourly",
    "3600": "hourly",
    "86400": "daily",
    "604800": "weekly",
}


class _List(QComboBox):
    """A choice. It has QLineEdit's interface."""

    textChanged = Signal(str)

    def __init__(self, words: Sequence[str], editable: bool) -> None:
        super().__init__(editable=editable, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.addItems(list(words))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(4)
        self.currentTextChanged.connect(lambda: self.textChanged.emit(self.text()))

    def text(self) -> str:
        return self.currentText()

    def setText(self, text: str) -> None:
        self.setCurrentIndex(self.findText(text))
        self.setCurrentText(text)
        if editor := self.lineEdit():
            editor.setCursorPosition(0)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the page must not change a setting that passes under the pointer."""
        event.ignore()


class _Resolution(_List):
    """Seconds, as in the `.hfx`; the usual ones go by name."""

    def __init__(self) -> None:
        super().__init__([f"{name} ({step})" for step, name in _STEPS.items()], editable=True)
        self.setCompleter(None)  # type: ignore[arg-type]

    def text(self) -> str:
        typed = self.currentText().strip().lower()
        named_steps = (step for step, name in _STEPS.items() if typed in (name, f"{name} ({step})"))
        return next(named_steps, self.currentText())

    def setText(self, text: str) -> None:
        super().setText(f"{_STEPS[text]} ({text})" if text in _STEPS else text)


def _field(name: str) -> QLineEdit | _List | PeriodField:
    kind = SETTINGS[name].kind
    if name == "resolution":
        return _Resolution()
    if isinstance(kind, Days):
        return PeriodField()
    if isinstance(kind, YesNo):
        return _List(("Y", "N"), editable=False)
    if isinstance(kind, Choice):
        words = ("", *kind.words) if kind.optional else kind.words
        return _List(words, editable=kind.or_number is not None)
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
            span = across if isinstance(SETTINGS[name].kind, Days | Exclusions) else 1
            place += -place % span
            line, start = 2 * (place // across), 2 * (place % across)
            grid.addWidget(self._labels[name], line, start)
            grid.addWidget(field, line, start + 1, 1, 2 * span - 1)
            grid.addWidget(self.faults[name], line + 1, start, 1, 2 * span)
            grid.setColumnStretch(start + 1, 1)
            field.setToolTip(tip(SETTINGS[name].help))
            field.textChanged.connect(partial(self._changed, name))
            place += span

    def _changed(self, name: str, text: str) -> None:
        if not self._showing:
            self.edited.emit(name, text)

    def show_texts(
        self, texts: Mapping[str, str], faults: Mapping[str, str], doubts: Mapping[str, str]
    ) -> None:
        self._showing = True
        for name, field in self.fields.items():
            if field.text() != texts[name]:
                field.setText(texts[name])
            alert(self.faults[name], faults.get(name) or doubts.get(name, ""))
            styled(field, "fault" if name in faults else "")
            usable = (
                texts["method"] != "original" or not SETTINGS[name].revised_only or name in faults
            )
            field.setEnabled(usable)
            self._labels[name].setEnabled(usable)
        self._showing = False
