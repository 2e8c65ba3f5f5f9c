"""The window's pages, in the order of the work."""

from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QScrollArea, QTabWidget, QWidget

from lhfa_gui.widgets.basic import column, label, scrolling, shrinking, styled


class Page(NamedTuple):
    title: str
    manual: str  # the page of the manual that F1 opens


PAGES = {
    "configure": Page("Configure", "window.md"),
    "check": Page("Data check", "warnings.md"),
    "results": Page("Results", "results.md"),
    "schemes": Page("Schemes", "schemes.md"),
    "profile": Page("Profile fit", "profile-fit.md"),
    "measured": Page("Measured flux", "measured-flux.md"),
    "batch": Page("Many lakes", "command-line.md"),
}
_STUDIES = ("schemes", "profile", "measured")  # share a tab


class PageTabs(QTabWidget):
    turned = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("pages")
        self.studies, self._studies_tab = QTabWidget(), QWidget()
        styled(self.studies.tabBar(), "segments")
        self._studies_tab.setLayout(layout := column(self.studies))
        layout.setContentsMargins(0, 4, 0, 0)
        # On a small screen a page scrolls, so that every control can be reached.
        self.slots: dict[str, QScrollArea] = {}
        for name, page in PAGES.items():
            self.slots[name] = slot = scrolling(label("Loading…"))
            if name == _STUDIES[0]:
                index = self.addTab(self._studies_tab, "Studies")
                self.setTabToolTip(index, ", ".join(PAGES[study].title for study in _STUDIES))
            (self.studies if name in _STUDIES else self).addTab(slot, page.title)
        for tabs in (self, self.studies):
            tabs.currentChanged.connect(self.turned)

    def place(self, name: str, page: QWidget) -> None:
        self.slots[name].setWidget(holder := shrinking(page))
        holder.setAutoFillBackground(False)
        holder.setContentsMargins(9, 6, 9, 0)
        if layout := page.layout():
            layout.setContentsMargins(0, 0, 0, 0)

    @property
    def current(self) -> str:
        tabs = self.studies if self.currentWidget() is self._studies_tab else self
        return next(name for name, slot in self.slots.items() if slot is tabs.currentWidget())

    def turn_to(self, name: str) -> None:
        if name in _STUDIES:
            self.studies.setCurrentWidget(self.slots[name])
        self.setCurrentWidget(self._studies_tab if name in _STUDIES else self.slots[name])

    def show_lake(self, is_open: bool) -> None:
        """With no lake, the first page is the welcome."""
        self.setTabText(0, PAGES["configure"].title if is_open else "Welcome")
