"""A strip that says something is out of date or undecided, with the button that settles it."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QFrame

from lhfa_core.base.wording import counted
from lhfa_gui.theme import alert_colour
from lhfa_gui.widgets.basic import button, label, restyle, row, tip

_MOST_REASONS = 4


class Banner(QFrame):
    def __init__(self, action: str, act: Callable[[], object]) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.words, self.button = label(wrap=True), button(action, act)
        self.setLayout(layout := row(self.words, self.button, grow=self.words))
        layout.setContentsMargins(8, 3, 4, 3)
        self.hide()

    def text(self) -> str:
        return self.words.text()

    def say(self, text: str) -> None:
        """With no text, it is hidden."""
        colour = alert_colour()
        tint = f"{colour.red()}, {colour.green()}, {colour.blue()}"
        restyle(self, f"#banner {{ border: 1px solid rgb({tint}); background: rgba({tint}, 15%) }}")
        self.words.setText(text)
        self.setVisible(bool(text))

    def say_outdated(self, reasons: Sequence[str]) -> None:
        shown, others = list(reasons[:_MOST_REASONS]), len(reasons) - _MOST_REASONS
        if others > 0:
            shown.append(counted(others, "more change"))
        self.say(f"Out of date: {'; '.join(shown)}." if reasons else "")
        self.setToolTip(tip("; ".join(reasons)) if others > 0 else "")
