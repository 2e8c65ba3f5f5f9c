"""A strip that says something is out of date or undecided, with the button that settles it."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QFrame

from lhfa_core.base.wording import counted
from lhfa_gui.widgets.basic import button, label, picture, row, styled, tip

_MOST_REASONS = 4


class Banner(QFrame):
    def __init__(self, action: str, act: Callable[[], object]) -> None:
        super().__init__()
        styled(self, "banner")
        self.words, self.button = label(wrap=True), button(action, act)
        self.setLayout(layout := row(picture("warning"), self.words, self.button, grow=self.words))
        layout.setContentsMargins(8, 2, 3, 2)
        self.hide()

    def text(self) -> str:
        return self.words.text()

    def say(self, text: str) -> None:
        """With no text, it is hidden."""
        self.words.setText(text)
        self.setVisible(bool(text))

    def say_outdated(self, reasons: Sequence[str]) -> None:
        shown, others = list(reasons[:_MOST_REASONS]), len(reasons) - _MOST_REASONS
        if others > 0:
            shown.append(counted(others, "more change"))
        self.say(f"Out of date: {'; '.join(shown)}." if reasons else "")
        self.setToolTip(tip("; ".join(reasons)) if others > 0 else "")
