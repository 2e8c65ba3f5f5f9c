"""A field for each setting, made from the catalogue of settings."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from lhfa_core.settings.config import SETTINGS
from lhfa_core.settings.kinds import Choice, Days, StationName, YesNo
from lhfa_gui.model.document import Document
from lhfa_gui.model.draft import Draft
from lhfa_gui.widgets.basic import alert, label, named, styled, tip
from lhfa_gui.widgets.period import PeriodField

_WHEN_EMPTY = {
    "longitude": "from the sunlight",
    "utc_offset": "from the sunlight",
    "shallow_depth": "off",
    "light_extinction": "from the .meta",
    "mean_depth": "from the .meta",
    "lake_area": "from the .meta or .bth",
    "max_wind": "none",
    "min_wind": "none",
    "exclude": "none",
    "ice": "not given. Write none, or days such as 2013-11-10 to 2014-04-25",
}
_STEPS = {
    "600": "10 minutes",
    "1800": "half-hourly",
    "3600": "hourly",
    "86400": "daily",
    "604800": "weekly",
}
_UNDO_KEYS = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)


class ListField(QComboBox):
    """A choice. It has QLineEdit's interface."""

    textChanged = Signal(str)

    def __init__(self, words: Sequence[str], editable: bool = False, empty: str = "") -> None:
        """`empty` is the entry that stands for no text."""
        super().__init__(editable=editable, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self._empty = empty
        self.offer(words)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(4)
        self.currentTextChanged.connect(lambda: self.textChanged.emit(self.text()))

    def offer(self, words: Sequence[str]) -> None:
        text = self.text()
        self.blockSignals(True)
        self.clear()
        self.addItems([self._empty, *words] if self._empty else list(words))
        self.setText(text)
        self.blockSignals(False)

    def text(self) -> str:
        return "" if self.currentText() == self._empty else self.currentText()

    def setText(self, text: str) -> None:
        shown = text or self._empty
        if shown and self.findText(shown) < 0 and not self.isEditable():
            self.addItem(shown)  # a .hfx may name what the list does not
        self.setCurrentIndex(self.findText(shown))
        self.setCurrentText(shown)
        if editor := self.lineEdit():
            editor.setCursorPosition(0)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the page must not change a setting that passes under the pointer."""
        event.ignore()


class _Resolution(ListField):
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


def _field(name: str) -> QLineEdit | ListField | PeriodField:
    kind = SETTINGS[name].kind
    if name == "resolution":
        return _Resolution()
    if isinstance(kind, Days):
        return PeriodField()
    if isinstance(kind, YesNo):
        return ListField(("Y", "N"))
    if isinstance(kind, StationName):
        return ListField((), empty="no station")
    if isinstance(kind, Choice):
        empty = "as found" if kind.optional else ""
        return ListField(kind.words, kind.or_number is not None, empty)
    return QLineEdit(placeholderText=_WHEN_EMPTY.get(name, ""))


class Fields(QWidget):
    """A subclass lays out the labels, the fields and the faults."""

    def __init__(self, document: Document, names: Sequence[str]) -> None:
        super().__init__()
        self._document, self._showing = document, False
        self.fields = {name: _field(name) for name in names}
        self.faults = {name: label(wrap=True) for name in names}
        self.labels = {name: named(SETTINGS[name].label, self.fields[name]) for name in names}
        for name, field in self.fields.items():
            field.setToolTip(tip(SETTINGS[name].help))
            field.textChanged.connect(partial(self._changed, name))
            if isinstance(field, ListField):
                field.activated.connect(lambda: document.steps.end_typing())
            for part in (field, *field.findChildren(QLineEdit)):
                part.installEventFilter(self)

    def _changed(self, name: str, text: str) -> None:
        if not self._showing:
            self._document.change({name: text}, typing=True)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self._document.steps.end_typing()
        elif event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            return any(map(event.matches, _UNDO_KEYS))  # the window's undo, not the field's own
        return False

    def show_draft(self, draft: Draft) -> None:
        self._showing, doubts, assumed = True, draft.doubts, draft.assumed
        for name, field in self.fields.items():
            if field.text() != draft.texts[name]:
                field.setText(draft.texts[name])
                if isinstance(field, QLineEdit):
                    field.setCursorPosition(0)
            alert(self.faults[name], draft.faults.get(name) or doubts.get(name, ""))
            styled(field, "fault" if name in draft.faults else "default" if name in assumed else "")
        self._showing = False


class Parameters(Fields):
    """MATLAB's, two to a line."""

    def __init__(self, document: Document, names: Sequence[str]) -> None:
        super().__init__(document, names)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnMinimumWidth(2, 4)
        for place, name in enumerate(names):
            line, start = 2 * (place // 2), 3 * (place % 2)
            grid.addWidget(self.labels[name], line, start)
            grid.addWidget(self.fields[name], line, start + 1)
            grid.addWidget(self.faults[name], line + 1, start, 1, 2)
            grid.setColumnStretch(start + 1, 1)
