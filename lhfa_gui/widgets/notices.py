"""A run's warnings, each with its remedy; and its notes, folded away."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLabel, QPushButton, QScrollArea, QToolButton, QWidget

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.wording import counted
from lhfa_gui.context import Context
from lhfa_gui.pointers import button_text, is_supplied
from lhfa_gui.widgets.basic import STRETCH, alert, button, column, holding, label, literal, row, tip

_MOST_WARNINGS = 100  # get a row of their own


def _selectable(text: str) -> QLabel:
    words = label(text, wrap=True)
    words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return words


class NoticesPane(QScrollArea):
    folded = Signal()  # or unfolded

    def __init__(self, context: Context) -> None:
        super().__init__(widgetResizable=True)
        self._context, self._unfolded = context, False
        self.setAccessibleName("Warnings and notes")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(self.fontMetrics().lineSpacing() + 16)
        context.draft_changed.connect(self._refresh_buttons)
        self.show_notices(())

    def toPlainText(self) -> str:
        return "\n".join(self.notices)

    def wanted_height(self, width: int) -> int:
        return self._content.heightForWidth(max(width - 24, 300)) + 2 * self.frameWidth() + 2

    def _row(self, heading: str, notice: Notice) -> QWidget:
        mark, words = label(), _selectable(notice)
        alert(mark, heading)
        buttons = []
        for need in filter(button_text, notice.needs):
            act = partial(self._context.wanted.emit, need)
            self.buttons[made := button(literal(button_text(need)), act, tip(need.value))] = need
            buttons.append(made)
        return holding(row(mark, words, *buttons, grow=words))

    def show_notices(self, notices: Sequence[Notice]) -> None:
        self.notices, self.buttons = notices, dict[QPushButton, Need]()
        warnings = [notice for notice in notices if isinstance(notice, Caution)]
        notes = [notice for notice in notices if not isinstance(notice, Caution)]
        rows = [
            self._row(f"Warning {number} of {len(warnings)}" if warnings[1:] else "Warning", text)
            for number, text in enumerate(warnings[:_MOST_WARNINGS], 1)
        ]
        if rest := warnings[_MOST_WARNINGS:]:
            rows.append(self._row("More warnings", Caution("\n".join(rest))))
        self.notes = holding(column(*(self._row("", note) for note in notes)))
        self.fold = QToolButton(autoRaise=True)
        self.fold.setCheckable(True)
        self.fold.setText(f"{'' if warnings else 'No warnings. '}{counted(len(notes), 'note')}")
        self.fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._content = content = QWidget()
        content.setLayout(layout := column(*rows, self.fold, self.notes, STRETCH))
        layout.setContentsMargins(6, 2, 6, 2)
        layout.setSpacing(3)
        if old := self.takeWidget():
            old.setParent(self)  # one of its buttons may be in the middle of a click
            old.hide()
            old.deleteLater()
        self.setWidget(content)
        self.fold.setVisible(bool(notes))
        self.fold.setChecked(self._unfolded)
        self.fold.toggled.connect(self._unfold)
        self._unfold(self._unfolded)
        self._refresh_buttons()
        if self.parent():
            self.setVisible(bool(notices))

    def _unfold(self, shown: bool) -> None:
        self._unfolded = shown
        self.notes.setVisible(shown)
        self.fold.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
        self.folded.emit()

    def _refresh_buttons(self) -> None:
        for control, need in self.buttons.items():
            control.setEnabled(not is_supplied(need, self._context.draft))
