"""Under "Method and site": the settings that MATLAB does not have, one topic at a time."""

from contextlib import suppress
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QGridLayout, QListWidget, QStackedWidget, QWidget

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.lake.finding import stations_for
from lhfa_core.settings.config import SETTINGS
from lhfa_core.settings.topics import TOPICS, applies
from lhfa_gui.actions.period import find_overlap
from lhfa_gui.configure.fields import Fields, ListField
from lhfa_gui.context import Context
from lhfa_gui.model.draft import Draft
from lhfa_gui.theme import icon
from lhfa_gui.widgets.basic import OneLine, card, holding, row, scrolling, styled
from lhfa_gui.widgets.notices import remedy_button
from lhfa_gui.widgets.period import PeriodField

_LONG = ("period", "ice", "exclude", "calibration")  # take the room of their help too
_TOOLS = {  # beside a field, the other way to set it
    "fill_from": Need("station"),
    "ice": Need("ice"),
    "exclude": Need("exclude"),
    "turbulent_factor": Need("calibrate"),
}


class MethodFields(Fields):
    def __init__(self, context: Context) -> None:
        super().__init__(context.document, [name for names in TOPICS.values() for name in names])
        self._context = context
        self._lines: dict[str, list[QWidget]] = {}
        self.topics, self._pages = styled(QListWidget(), "topics"), QStackedWidget()
        self.topics.setAccessibleName("Topic")
        self.topics.addItems(list(TOPICS))
        self.topics.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.topics.setFixedWidth(max(map(self.fontMetrics().horizontalAdvance, TOPICS)) + 50)
        for names in TOPICS.values():
            self._pages.addWidget(scrolling(self._page(names)))
        inside = row(self.topics, self._pages, grow=self._pages)
        inside.setContentsMargins(4, 4, 8, 4)
        self.setLayout(layout := row(card(inside)))
        layout.setContentsMargins(0, 0, 0, 0)
        self.setFixedHeight(12 * self.fontMetrics().lineSpacing() + 6)
        self.topics.currentRowChanged.connect(self._pages.setCurrentIndex)
        self.topics.setCurrentRow(0)
        period = self.fields["period"]
        assert isinstance(period, PeriodField)
        period.overlap_wanted.connect(partial(find_overlap, context, period.setText))
        context.files_changed.connect(self.list_stations)
        self.list_stations()

    def _page(self, names: tuple[str, ...]) -> QWidget:
        grid, width = QGridLayout(), self.fontMetrics().horizontalAdvance("0" * 22)
        grid.setVerticalSpacing(3)
        grid.setColumnMinimumWidth(0, width)
        grid.setColumnStretch(1, 1)
        for number, name in enumerate(names):
            parts: list[QWidget] = [self.fields[name]]
            if name not in _LONG:
                self.fields[name].setFixedWidth(width)
                parts.append(help := styled(OneLine(), "caption"))
                help.setText(SETTINGS[name].help)
            grow = parts[-1]
            if name in _TOOLS:
                parts.append(remedy_button(self._context, _TOOLS[name]))
            self._lines[name] = [self.labels[name], holding(row(*parts, grow=grow))]
            for place, part in enumerate(self._lines[name]):
                grid.addWidget(part, 2 * number, place)
            grid.addWidget(self.faults[name], 2 * number + 1, 1)
        grid.setRowStretch(2 * len(names), 1)
        return holding(grid)

    def list_stations(self) -> None:
        field, lake = self.fields["fill_from"], self._context.lake
        assert isinstance(field, ListField)
        with suppress(LhfaError):  # the window says elsewhere that the folder is gone
            field.offer([station.name for station in stations_for(lake)] if lake else [])

    def show_draft(self, draft: Draft) -> None:
        """Only the settings that apply, and any that must be corrected."""
        super().show_draft(draft)
        for number, names in enumerate(TOPICS.values()):
            shown = [name for name in names if applies(name, draft.texts) or name in draft.faults]
            for name in names:
                for part in self._lines[name]:
                    part.setVisible(name in shown)
            topic = self.topics.item(number)
            topic.setHidden(not shown)
            topic.setIcon(icon("warning") if draft.faults.keys() & set(names) else QIcon())
        if self.topics.currentItem().isHidden():
            self.topics.setCurrentRow(0)

    def turn_to(self, name: str) -> None:
        number = next(number for number, names in enumerate(TOPICS.values()) if name in names)
        self.topics.item(number).setHidden(False)
        self.topics.setCurrentRow(number)
        for part in self._lines[name]:  # a warning may ask for one that does not apply yet
            part.show()
