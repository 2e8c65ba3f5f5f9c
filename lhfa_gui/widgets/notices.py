"""Warnings and notes: one line until it is opened, and each with the button for its remedy."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QSizePolicy, QWidget

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.wording import counted
from lhfa_gui.context import Context
from lhfa_gui.pointers import button_text, is_supplied
from lhfa_gui.theme import icon
from lhfa_gui.widgets.basic import (
    STRETCH,
    OneLine,
    button,
    column,
    holding,
    label,
    literal,
    picture,
    refill,
    row,
    scrolling,
    styled,
    tip,
)

_MOST_ROWS = 100  # of each kind; the others share a row
_MOST_HEIGHT = 0.33  # of the window's
_PUT_AWAY = "I have checked this. Put it away for this lake; it stays in the report."


def remedy_button(context: Context, need: Need) -> QPushButton:
    text = literal(button_text(need))
    return button(text, partial(context.wanted.emit, need), tip(need.value) if need.value else "")


class RemedyRow(QHBoxLayout):
    """A button for each need that the window can meet."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.buttons: list[QPushButton] = []

    def offer(self, needs: Iterable[Need]) -> None:
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        self.buttons = [remedy_button(self._context, need) for need in filter(button_text, needs)]
        for control in self.buttons:
            self.addWidget(control)


class NoticesPane(QFrame):
    chosen = Signal(object)  # a notice, whose Show button was pressed

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.can_show: Callable[[Notice], bool] = lambda _: False
        self.setAccessibleName("Warnings and notes")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.fold = styled(QPushButton(autoDefault=False), "quiet")
        self.fold.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.gist, self._opener = OneLine(), styled(button("Show all", self._toggle), "link")
        self._list = scrolling(QWidget())
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._list.hide()
        self._line = holding(row(self.fold, self.gist, self._opener, grow=self.gist))
        self._line.setCursor(Qt.CursorShape.PointingHandCursor)
        self._line.installEventFilter(self)
        self.setLayout(layout := column(self._line, self._list))
        layout.setContentsMargins(2, 1, 2, 1)
        layout.setSpacing(0)
        self.fold.clicked.connect(self._toggle)
        context.draft_changed.connect(self._refresh_buttons)
        context.checked_changed.connect(lambda: self.show_notices(self.notices))
        self.show_notices(())

    @property
    def is_open(self) -> bool:
        return not self._list.isHidden()

    def _toggle(self) -> None:
        self._list.setVisible(not self.is_open)
        self._opener.setText("Hide" if self.is_open else "Show all")
        self._show_gist()
        self._fit()

    def show_notices(self, notices: Sequence[Notice]) -> None:
        self.notices, self.buttons = notices, dict[QPushButton, Need]()
        self.put_away = dict[Notice, QPushButton]()  # or bring back
        cautions = [notice for notice in notices if isinstance(notice, Caution)]
        checked = [notice for notice in cautions if notice in self._context.document.checked]
        self.warnings = [notice for notice in cautions if notice not in checked]
        notes = [notice for notice in notices if not isinstance(notice, Caution)]

        has_others = checked or isinstance(self._context.document.advice.notice, Caution)
        none = "No other warnings" if has_others else "No warnings"
        counts = [counted(len(self.warnings), "warning") if self.warnings else none]
        if checked:
            counts.append(f"{len(checked)} put away")
        if notes:
            counts.append(counted(len(notes), "note"))
        self.fold.setText(" " + ", ".join(counts))
        self.fold.setIcon(icon("warning" if self.warnings else "success"))
        rows = self._rows(self.warnings, "warning") + self._rows(notes, "info")
        self._replace_list([*rows, *self._rows(checked, "success")])
        self._show_gist()
        self._refresh_buttons()
        if self.parent() or not notices:
            self.setVisible(bool(notices))

    def _show_gist(self) -> None:
        stands_out = self.warnings and not self.is_open
        self.gist.setText(self.warnings[0] if stands_out else "")
        styled(self, "banner" if stands_out else "card")

    def _rows(self, notices: Sequence[Notice], mark: str) -> list[QWidget]:
        rows = [self._row(notice, mark) for notice in notices[:_MOST_ROWS]]
        if others := notices[_MOST_ROWS:]:
            rows.append(self._row(Notice("\n".join(others)), mark))
        return rows

    def _row(self, notice: Notice, mark: str) -> QWidget:
        words = label(notice, wrap=True)
        words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        needs = list(filter(button_text, notice.needs))
        if any(need.name == "ice" and need.value for need in needs):
            needs.append(Need("ice"))  # proposed dates are only a guess
        remedies = {remedy_button(self._context, need): need for need in needs}
        self.buttons |= remedies
        links = []
        if self.can_show(notice):
            links.append(button("Show", partial(self.chosen.emit, notice), "Go to it in the plot"))
        if isinstance(notice, Caution) and self._context.lake:
            away = notice in self.warnings
            text, hint = ("Put away", _PUT_AWAY) if away else ("Bring back", "")
            act = partial(self._context.check_warning, notice, away)
            self.put_away[notice] = button(text, act, hint)
            links.append(self.put_away[notice])
        controls = [*remedies, *(styled(link, "link") for link in links)]
        if len(remedies) > 1:  # side by side, they would leave no room for the words
            body = column(words, row(*controls, STRETCH))
            return holding(row(picture(mark), body, grow=body))
        return holding(row(picture(mark), words, *controls, grow=words))

    def _replace_list(self, rows: Sequence[QWidget]) -> None:
        layout = column(*rows, STRETCH)
        layout.setContentsMargins(7, 2, 0, 5)
        layout.setSpacing(5)
        refill(self._list, layout)
        self._fit()

    def _fit(self) -> None:
        if self.is_open and (content := self._list.widget()):
            wanted = content.heightForWidth(max(self.width() - 24, 300))
            most = int(_MOST_HEIGHT * self.window().height())
            self._list.setFixedHeight(max(0, min(wanted, most)))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonRelease:
            self._toggle()
        elif event.type() == QEvent.Type.Resize:
            self._fit()
        return False

    def _refresh_buttons(self) -> None:
        for control, need in self.buttons.items():
            control.setEnabled(not is_supplied(need, self._context.draft))
