"""Small controls that several parts of the import dialog use."""

from PySide6.QtCore import QRegularExpression, Qt, Signal
from PySide6.QtGui import QRegularExpressionValidator, QWheelEvent
from PySide6.QtWidgets import QComboBox, QLineEdit

from lhfa_core.headers.depths import DEEPEST
from lhfa_gui.widgets.basic import styled


class Choice(QComboBox):
    """Long names do not widen it, and the wheel scrolls past it without changing it."""

    def __init__(self, placeholder: str = "", letters: int = 6) -> None:
        super().__init__(placeholderText=placeholder, maxVisibleItems=16)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._options: list[tuple[str, object]] = []
        self.setMinimumContentsLength(letters)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def offer(self, options: list[tuple[str, object]], current: object) -> None:
        """Words and a value for each. An open list stays open if they are the same as before."""
        if options != self._options:
            self._options = options
            self.clear()
            self.addItems([words for words, _ in options])
        values = [value for _, value in options]
        self.setCurrentIndex(values.index(current) if current in values else -1)

    @property
    def value(self) -> object:
        return self._options[self.currentIndex()][1]

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 600))
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class DepthField(QLineEdit):
    """The depth that the file gives stands in grey, and typing overrules it."""

    given = Signal(object)  # m; None when it is emptied

    def __init__(self) -> None:
        super().__init__()
        digits = len(str(int(DEEPEST))) - 1
        pattern = QRegularExpression(rf"[0-9]{{0,{digits}}}([.,][0-9]{{0,3}})?")
        self.setValidator(QRegularExpressionValidator(pattern, self))
        self.setToolTip("Metres below the surface")
        self.textEdited.connect(lambda: self.given.emit(self._depth()))

    def _depth(self) -> float | None:
        return float(self.text().replace(",", ".")) if self.text().strip(".,") else None

    def show_depth(self, given: float | None, found: float | None, asked: bool) -> None:
        if given != self._depth():
            self.setText("" if given is None else f"{given:g}")
        self.setPlaceholderText("depth" if found is None else f"{found:g} m")
        styled(self, "fault" if asked and given is None else "")
