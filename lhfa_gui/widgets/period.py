"""The `period` setting as two dates, with the ways to fill them in."""

from collections.abc import Callable

from PySide6.QtCore import QDate, Qt, Signal
from PySide6.QtWidgets import QCalendarWidget, QLineEdit, QMenu, QToolButton, QWidget, QWidgetAction

from lhfa_core.settings.kinds import Period
from lhfa_gui.widgets.basic import STRETCH, button, label, row

_ISO = Qt.DateFormat.ISODate


class DayField(QWidget):
    """A date that is typed, picked from a calendar, or left empty."""

    def __init__(self, name: str, nearby: Callable[[], str]) -> None:
        """The calendar of an empty field opens at the date that `nearby` gives."""
        super().__init__()
        self._nearby = nearby
        self.field = QLineEdit(placeholderText=name)
        self.field.setAccessibleName(f"Period, {name}")
        self.field.setToolTip("As yyyy-mm-dd. Leave it empty for no limit.")
        self.field.setFixedWidth(self.fontMetrics().horizontalAdvance("8888-88-88") + 22)
        self.calendar: QCalendarWidget | None = None  # slow to make, and seldom wanted
        self.menu = QMenu(self)
        self.menu.aboutToShow.connect(self._open_calendar)
        opener = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        opener.setAccessibleName(f"Calendar for the {name}")
        opener.setToolTip("Calendar")
        opener.setArrowType(Qt.ArrowType.DownArrow)
        opener.setStyleSheet("QToolButton::menu-indicator { image: none }")
        opener.setMenu(self.menu)
        layout = row(self.field, opener)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        self.setLayout(layout)

    def _open_calendar(self) -> None:
        if self.calendar is None:
            self.calendar, holder = QCalendarWidget(), QWidgetAction(self.menu)
            holder.setDefaultWidget(self.calendar)
            self.menu.addAction(holder)
            self.calendar.clicked.connect(self._picked)
            self.calendar.activated.connect(self._picked)
        self.calendar.setSelectedDate(QDate.fromString(self.field.text() or self._nearby(), _ISO))
        self.calendar.setFocus()

    def _picked(self, day: QDate) -> None:
        self.field.setText(day.toString(_ISO))
        self.menu.close()


class PeriodField(QWidget):
    """It has QLineEdit's interface."""

    textChanged = Signal(str)
    overlap_wanted = Signal()

    def __init__(self, shown: Period | None = None) -> None:
        """`shown` are the days of a figure on screen."""
        super().__init__()
        self._shown = shown
        self.days = [DayField(name, self._nearby) for name in ("first day", "last day")]
        self.first, self.last = (day.field for day in self.days)
        self.overlap = button(
            "The inputs' overlap", self.overlap_wanted.emit, "The days that every input covers"
        )
        self.zoomed = button(
            "As zoomed", lambda: self.setText(str(shown)), f"The figure's days: {shown}"
        )
        self.whole = button("All days", lambda: self.setText(""), "The whole record")
        layout = row(
            self.days[0], label("to"), self.days[1], self.overlap, self.zoomed, self.whole, STRETCH
        )
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.zoomed.setVisible(shown is not None)
        self.setFocusProxy(self.first)
        for field in (self.first, self.last):
            field.textChanged.connect(lambda: self.textChanged.emit(self.text()))

    def _nearby(self) -> str:
        return self.first.text() or self.last.text() or str(self._shown and self._shown.first)

    def text(self) -> str:
        first, last = self.first.text().strip(), self.last.text().strip()
        return f"{first} to {last}".strip() if first or last else ""

    def setText(self, text: str) -> None:
        first, _, last = text.lower().strip().removeprefix("from").partition("to")
        self.blockSignals(True)
        self.first.setText(first.strip())
        self.last.setText(last.strip())
        self.blockSignals(False)
        self.textChanged.emit(self.text())
