"""What the window shows while no lake is open."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import QLabel, QLayout, QPushButton, QWidget

from lhfa_core.base.shipped import shipped_folder
from lhfa_core.version import PROGRAM
from lhfa_gui.theme import icon
from lhfa_gui.widgets.basic import (
    STRETCH,
    OneLine,
    button,
    card,
    column,
    holding,
    label,
    literal,
    row,
    styled,
)

_MOST_RECENT = 6


def _start(action: QAction, text: str, words: str) -> tuple[QPushButton, QLayout]:
    control = styled(button(f" {text}", action.trigger), "choice")
    control.setIcon(action.icon())
    action.enabledChanged.connect(control.setEnabled)
    layout = column(control, styled(label(words, wrap=True), "caption"))
    layout.setSpacing(2)
    return control, layout


class Welcome(QWidget):
    chosen = Signal(list)  # the path of a recent lake

    def __init__(
        self, importing: QAction, opening: QAction, example: QAction, recent: list[Path]
    ) -> None:
        super().__init__()
        self.importing, first = _start(
            importing, "Import logger files…", "Make a lake from downloads, just as they are."
        )
        self.opening, second = _start(
            opening, "Open a lake's folder…", "With .wtr, .wnd and the other files, as for MATLAB."
        )
        self.example, third = _start(
            example, "Try the example lake", "It is simulated, and ready to run."
        )
        starts = column(styled(label("Start"), "heading"), first, second, third, STRETCH)
        self.recent: list[QPushButton] = []
        lakes = column(styled(label("Recent lakes"), "heading"))
        for path in recent[:_MOST_RECENT]:
            lakes.addLayout(self._recent_row(path))
        if not recent:
            lakes.addWidget(styled(label("The lakes that you open are listed here."), "caption"))
        lakes.addStretch(1)
        both = row()
        for layout in (starts, lakes):
            layout.setContentsMargins(16, 12, 16, 12)
            both.addWidget(card(layout), 1)
        starts.setSpacing(10)
        both.setSpacing(12)
        hint = styled(label("You can also drop files or a folder on this window."), "caption")
        body = holding(column(self._title(), both, hint))
        body.setMaximumWidth(820)
        centred = row(STRETCH, body, STRETCH)
        centred.setStretch(1, 100)
        self.setLayout(page := column(STRETCH, centred, STRETCH))
        page.setStretch(2, 2)

    @staticmethod
    def _title() -> QLayout:
        logo = QLabel()
        logo.setPixmap(QIcon(str(shipped_folder("resources") / "icon.png")).pixmap(52))
        words = column(
            styled(label(PROGRAM), "title"),
            label("A lake's evaporation and surface heat budget, from buoy records."),
        )
        words.setSpacing(0)
        layout = row(logo, words, STRETCH)
        layout.setSpacing(12)
        layout.setContentsMargins(0, 0, 0, 10)
        return layout

    def _recent_row(self, path: Path) -> QLayout:
        """The path is not looked at until it is chosen: its drive may be slow, or gone."""
        name = path.stem if path.suffix.lower() in (".hfx", ".zip") else path.name
        name = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, 200)
        link = styled(button(f" {literal(name)}", partial(self.chosen.emit, [path])), "link")
        link.setIcon(icon("lake"))
        self.recent.append(link)
        place = styled(OneLine(Qt.TextElideMode.ElideLeft), "caption")
        place.setText(str(path.parent))
        return row(link, place, grow=place)
