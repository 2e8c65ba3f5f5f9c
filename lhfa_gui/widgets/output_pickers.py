"""Choosing which outputs of a result to draw. A choice lasts from one run to the next."""

from PySide6.QtWidgets import QComboBox, QMenu, QPushButton

from lhfa_core.figures.views import leading_codes, output_titles
from lhfa_core.results.result import Result


class PanelsButton(QPushButton):
    """Any number of outputs, ticked in its menu."""

    def __init__(self) -> None:
        super().__init__("&Panels")
        self.setMenu(QMenu(self))

    def offer(self, result: Result, most: int | None = None) -> None:
        """No more than `most` are ticked until the user chooses."""
        earlier = {action.data(): action.isChecked() for action in self.menu().actions()}
        leading, titles = leading_codes(result)[:most], output_titles(result)
        ticked = [code for code in titles if earlier.get(code, code in leading)] or leading
        self.menu().clear()
        for code, title in titles.items():
            action = self.menu().addAction(title)
            action.setCheckable(True)
            action.setChecked(code in ticked)
            action.setData(code)

    @property
    def ticked(self) -> tuple[str, ...]:
        return tuple(action.data() for action in self.menu().actions() if action.isChecked())


class OutputBox(QComboBox):
    """One output."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Output")
        self.setMaximumWidth(240)

    def offer(self, result: Result) -> None:
        chosen = self.currentData()
        self.clear()
        for code, title in output_titles(result).items():
            self.addItem(title, code)
        self.choose(chosen)

    def choose(self, code: str) -> None:
        self.setCurrentIndex(max(self.findData(code), 0))
