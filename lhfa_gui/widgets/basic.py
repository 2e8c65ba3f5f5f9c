"""Small widgets that keep a user's text as text: Qt reads `<b>` as markup and `&` as a key."""

from collections.abc import Callable
from html import escape
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QGroupBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from lhfa_gui.theme import icon

STRETCH = None
Part = QWidget | QLayout | None
Widget = TypeVar("Widget", bound=QWidget)


def literal(text: str) -> str:
    """For menus, buttons and group titles."""
    return text.replace("&", "&&")


def tip(text: str) -> str:
    return f"<qt>{escape(text)}</qt>"


def label(text: str = "", wrap: bool = False) -> QLabel:
    made = QLabel(text, wordWrap=wrap)
    made.setTextFormat(Qt.TextFormat.PlainText)
    return made


def named(text: str, field: QWidget) -> QLabel:
    """A field's label, which screen readers and Alt keys follow."""
    made = label(text)
    made.setBuddy(field)
    field.setAccessibleName(text.replace("&", ""))
    return made


def styled(target: Widget, role: str) -> Widget:
    """Give it one of the roles in `resources/window.qss`, or none."""
    if (target.property("role") or "") != role:  # restyling is slow enough to delay a keystroke
        target.setProperty("role", role)
        if target.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):
            target.style().unpolish(target)
            target.style().polish(target)
            target.update()
    return target


def card(layout: QLayout) -> QFrame:
    frame = styled(QFrame(), "card")
    frame.setLayout(layout)
    return frame


def titled(title: str, layout: QLayout) -> QGroupBox:
    box = QGroupBox(title)
    layout.setContentsMargins(0, 3, 0, 0)
    layout.setSpacing(4)
    box.setLayout(layout)
    return box


def picture(name: str) -> QLabel:
    """One of the icons, to stand beside words."""
    made = QLabel()
    made.setPixmap(icon(name).pixmap(16))
    made.setFixedWidth(18)
    return made


class OneLine(QLabel):
    """Words that end in "…" where there is no more room. The tool tip has them all."""

    def __init__(self, cut: Qt.TextElideMode = Qt.TextElideMode.ElideRight) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self._cut = cut
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def setText(self, text: str) -> None:
        super().setText(text.replace("\n", " "))
        self.setToolTip(tip(text) if text else "")

    def paintEvent(self, event: QPaintEvent) -> None:
        room, painter = self.contentsRect(), QPainter(self)
        text = self.fontMetrics().elidedText(self.text(), self._cut, room.width())
        painter.drawText(room, self.alignment(), text)
        painter.end()


def alert(target: QLabel, text: str) -> None:
    """Show a fault; with no text, hide the label."""
    styled(target, "warning")
    target.setText(text)
    target.setVisible(bool(text))


def button(text: str, action: Callable[[], object], hint: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(hint)
    made.clicked.connect(lambda: action())
    return made


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], grow: Part) -> None:
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, int(part is grow))
        else:
            layout.addWidget(part, int(part is grow))


def row(*parts: Part, grow: Part = None) -> QHBoxLayout:
    layout = QHBoxLayout()
    _filled(layout, parts, grow)
    return layout


def column(*parts: Part, grow: Part = None) -> QVBoxLayout:
    layout = QVBoxLayout()
    _filled(layout, parts, grow)
    return layout


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    content.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    return area


def refill(area: QScrollArea, layout: QLayout) -> None:
    """Give a scroll area new content. A button of the old may be in the middle of a click."""
    if old := area.takeWidget():
        old.setParent(area)
        old.hide()
        old.deleteLater()
    content = QWidget()
    content.setLayout(layout)
    area.setWidget(content)
    content.setAutoFillBackground(False)


class _LeastHeight(QVBoxLayout):
    """Where words wrap, a scroll area would give a page its preferred height, not its least."""

    def __init__(self, page: QWidget) -> None:
        super().__init__()
        self._page = page
        self.addWidget(page)

    def heightForWidth(self, width: int) -> int:
        layout = self._page.layout()
        return layout.minimumHeightForWidth(width) if layout else -1


def shrinking(page: QWidget) -> QWidget:
    """For a scroll area: the page scrolls only once it cannot shrink any further."""
    return holding(_LeastHeight(page))


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    layout.setContentsMargins(0, 0, 0, 0)
    widget.setLayout(layout)
    return widget


def fit_to_screen(window: QWidget, width: int, height: int) -> None:
    """Give it that size, or as much of it as the screen has room for beside a title bar."""
    room = window.screen().availableGeometry()
    window.resize(min(width, room.width() - 8), min(height, room.height() - 40))
