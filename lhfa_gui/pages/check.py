"""The data check page: the inputs on one time axis, and what to leave out, freeze or fill."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import ceil, floor

from PySide6.QtCore import QModelIndex, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QWidget

from lhfa_core.base.errors import SettingError
from lhfa_core.base.notices import Caution, Notice, Place, ordered
from lhfa_core.base.times import DAY, HOUR, MINUTE, stamp_text
from lhfa_core.check.timing import coverage_rows
from lhfa_core.figures.inputs import CheckedInputs, inputs_figure, place_of, places_of
from lhfa_core.figures.stack import least_height
from lhfa_core.figures.station import station_figure
from lhfa_core.lake.check import DataCheck, check_lake
from lhfa_core.lake.finding import stations_for
from lhfa_core.records.spans import Spans
from lhfa_core.results.period import bounds, days_between
from lhfa_core.settings.config import Config, checked
from lhfa_gui.actions.exporting import save_figure
from lhfa_gui.actions.publishing import publish
from lhfa_gui.context import Context
from lhfa_gui.model.basis import Basis
from lhfa_gui.model.exclusions import ExcludedPeriod, inputs_text
from lhfa_gui.pages.exclusion_list import ExclusionList
from lhfa_gui.pages.ice_list import IceList
from lhfa_gui.pages.station_card import StationCard, gap_rows
from lhfa_gui.widgets.basic import (
    STRETCH,
    OneLine,
    button,
    column,
    holding,
    named,
    row,
    scrolling,
    styled,
)
from lhfa_gui.widgets.viewer import Drawing, Viewer

# The views, besides one for each input and thermistor.
ALL, FILES, GAPS, AGREEMENT = "inputs", "files", "gaps", "station"


def _checked_settings(config: Config) -> Config:
    """The check looks at every input, whatever the outputs."""
    return replace(config, outputs=("wTemp",), extra_outputs=())


def _views(inputs: CheckedInputs) -> dict[str, str]:
    found = inputs.found
    views = {ALL: "All inputs", FILES: "Table of the files"}
    if found.filling and found.filling.gaps:
        views[GAPS] = "Table of the gaps"
    if found.filling and found.filling.agreements:
        views[AGREEMENT] = "Lake against station"
    names = dict.fromkeys([*inputs.panels, *(series.name for series in found.series)])
    return views | {name: inputs_text([name], ()) for name in names}


class CheckPage(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.inputs: CheckedInputs | None = None
        self._basis: Basis | None = None
        self._tried: object = None  # so that a check that failed or was cancelled is not repeated
        self._import_notices: Sequence[Notice] = ()
        self._visited: tuple[Notice, int] | None = None  # a finding, and which of its places
        self.view, self.marking, self.viewer = QComboBox(), QComboBox(), Viewer(context)
        self.marking.addItems(["exclude", "mark ice"])
        self.outdated = styled(OneLine(), "warning")
        self.again = button("Check &again", self.check)
        self.figure = button("Save fi&gure…", partial(save_figure, context, self.viewer))
        self.run = button("&Run", partial(publish, context), "Publish, and show the results")
        self.exclusions, self.ice = ExclusionList(context), IceList(context)
        self.station = StationCard(context)
        self._lay_out()
        self._connect()
        self._clear()

    def _lay_out(self) -> None:
        self.view.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        tools = row(
            named("&View:", self.view),
            self.view,
            named("&Drag to:", self.marking),
            self.marking,
            self.outdated,
            self.again,
            self.figure,
            styled(self.run, "primary"),
            grow=self.outdated,
        )
        self._tools = holding(tools)
        self._side = scrolling(holding(column(self.exclusions, self.ice, self.station, STRETCH)))
        self._side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        widest = self.fontMetrics().horizontalAdvance("8888-88-88 88:88 to 8888-88-88 88:88")
        self._side.setFixedWidth(widest + 66)
        body = row(self.viewer, self._side, grow=self.viewer)
        self.setLayout(column(self._tools, body, grow=body))

    def _connect(self) -> None:
        context, viewer = self._context, self.viewer
        self.view.activated.connect(lambda: self._redraw(keep_x=True))
        viewer.dragged.connect(self._dragged)
        viewer.edge_moved.connect(self.ice.move_edge)
        viewer.table.clicked.connect(self._row_clicked)
        viewer.notices.can_show = lambda notice: bool(places_of(notice))
        viewer.notices.chosen.connect(self._go_to_finding)
        self.exclusions.add.clicked.connect(self._exclude_shown)
        self.exclusions.go_to = self._go_to_exclusion
        self.ice.add.clicked.connect(lambda: self.ice.ask(days_between(*self._span_shown())))
        self.ice.go_to = lambda period: self.go_to(Place("", *bounds(period)))
        self.station.gaps.clicked.connect(lambda: self.show_view(GAPS))
        self.station.agreement.clicked.connect(lambda: self.show_view(AGREEMENT))
        context.lake_changed.connect(self._clear)
        context.changed.connect(self._refresh)
        context.jobs.changed.connect(self._refresh)

    @property
    def found(self) -> DataCheck | None:
        return self.inputs.found if self.inputs else None

    def _clear(self) -> None:
        self.inputs = self._basis = self._tried = None
        self._import_notices = self.exclusions.exts = self.ice.proposed = ()
        self.ice.refresh()
        self.station.show_filling((), None)
        self.view.clear()
        self.viewer.show_notices(())
        self.viewer.show_words(
            "Press Check again to look at the lake's inputs."
            if self._context.lake
            else "Open a lake to check its inputs."
        )
        self._refresh()

    def take_import_notices(self, notices: Sequence[Notice]) -> None:
        self._import_notices, self._basis, self._tried = notices, None, None
        self._refresh()

    def _refresh(self) -> None:
        context, free = self._context, not self._context.jobs.busy
        self._tools.setVisible(context.lake is not None)
        self._side.setVisible(context.lake is not None)
        self.again.setEnabled(free)
        self.run.setEnabled(free)
        self.figure.setEnabled(free and self.viewer.plot is not None)
        for control in (self.exclusions.add, self.ice.add):
            control.setEnabled(bool(self.found and self.found.series))
        if self.isVisible():
            reasons = "; ".join(context.document.changes_since(self._basis))
            self.outdated.setText(f"Out of date: {reasons}." if reasons else "")
            QTimer.singleShot(0, self, self._check_if_needed)

    def _state(self) -> object:
        disk = self._context.document.disk
        return self._context.draft, disk and disk.states

    def _check_if_needed(self) -> None:
        needed = self._basis is None or self.outdated.text()
        if needed and self.isVisible() and self._tried != self._state():
            self.check()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def check(self) -> None:
        context, document = self._context, self._context.document
        if context.jobs.busy or (disk := document.disk) is None:
            return
        document.look()
        self._tried, lake = self._state(), disk.lake
        if fault := document.draft.first_fault:
            self.viewer.show_words(f"Correct this on the Configure page first.\n\n{fault}")
            return
        config = document.draft.config

        def work() -> tuple[Basis, DataCheck, list[str]]:
            basis = Basis(config, disk.read_all(), _checked_settings, whole_lake=True)
            with disk.tables.in_use():
                found = check_lake(lake, config)
            return basis, found, [station.name for station in stations_for(lake)]

        context.jobs.start(
            "Checking the data", work, self._show, context.asking_date_order(self.check)
        )

    def _show(self, outcome: tuple[Basis, DataCheck, list[str]]) -> None:
        self._basis, found, stations = outcome
        self.inputs, chosen = CheckedInputs(found, self._basis.config), self.view.currentData()
        self.exclusions.exts = [series.name for series in found.series]
        self.ice.proposed = found.proposed_ice
        self.ice.refresh()
        self.station.show_filling(stations, found.filling)
        self.view.clear()
        for name, title in _views(self.inputs).items():
            self.view.addItem(title[0].upper() + title[1:], name)
        self.view.setCurrentIndex(max(self.view.findData(chosen), 0))
        refusals = (Caution(error).needing(*error.needs) for error in found.refusals)
        notices = ordered([*refusals, *self._import_notices, *found.notices])
        self.viewer.show_notices(notices or [Notice("Nothing doubtful was found.")])
        self._redraw(keep_x=True)

    def point_to(self, name: str) -> None:
        """To the list for the setting `ice` or `exclude`, ready for a drag on the plot."""
        periods = self.ice if name == "ice" else self.exclusions
        self.marking.setCurrentIndex(int(name == "ice"))
        self._side.ensureWidgetVisible(periods)
        periods.add.setFocus()

    def show_view(self, name: str) -> None:
        self.view.setCurrentIndex(self.view.findData(name))
        self._redraw()

    def _redraw(self, keep_x: bool = False) -> None:
        inputs, name, viewer = self.inputs, self.view.currentData(), self.viewer
        if inputs is None or not inputs.found.series:
            viewer.show_words("No input has records to use.")
        elif name == FILES:
            viewer.show_rows(coverage_rows(inputs.found.coverages))
        elif name == GAPS and inputs.found.filling:
            viewer.show_rows(gap_rows(inputs.found.filling))
        elif name == AGREEMENT:
            viewer.show_figure(
                Drawing(partial(station_figure, inputs), f"{inputs.found.lake}_{name}")
            )
        else:
            proposed = Spans.of_days(inputs.found.proposed_ice)
            names = list(inputs.panels) if name == ALL else [name]
            drawing = Drawing(
                partial(inputs_figure, inputs, names),
                f"{inputs.found.lake}_{name}",
                inputs.readout,
                least_height(len(names) + 0.5),
                selects=True,
                edges=[*inputs.ice.starts, *inputs.ice.ends, *proposed.starts, *proposed.ends],
            )
            viewer.show_figure(drawing, keep_x)

    def go_to(self, place: Place) -> None:
        """Zoom to it, with as much again on either side."""
        if self.inputs is None or not self.inputs.found.series:
            return
        first, last = self.inputs.span
        start, end = (min(max(moment, first), last) for moment in (place.start, place.end))
        margin = max(end - start, DAY / 2)
        span = (
            max(start - margin, first - margin / 20) / DAY,
            min(end + margin, last + margin / 20) / DAY,
        )
        panel = place.name.partition("_")[0]  # a thermistor is in the water's panel
        if self.view.currentData() not in (ALL, panel, place.name):
            self.show_view(ALL)
        viewer = self.viewer
        viewer.once_shown(lambda: viewer.plot.show_span(span, panel) if viewer.plot else None)

    def _go_to_finding(self, notice: Notice) -> None:
        """Pressed again, it goes on to the finding's next place."""
        places = places_of(notice)
        number = 0
        if self._visited and self._visited[0] == notice:
            number = (self._visited[1] + 1) % len(places)
        self._visited = notice, number
        self.go_to(places[number])
        if places[1:]:
            self._context.say(
                f"Place {number + 1} of {len(places)}. Press Show again for the next."
            )

    def _go_to_exclusion(self, period: ExcludedPeriod) -> None:
        with suppress(SettingError):  # the Configure page tells of that
            self.go_to(place_of(checked("exclude", period.setting)[0]))

    def _row_clicked(self, index: QModelIndex) -> None:
        if self.view.currentData() == GAPS and self.found and self.found.filling:
            gap = self.found.filling.gaps[index.row()]
            self.go_to(Place(gap.ext, gap.start, gap.end))

    def _span_shown(self) -> tuple[float, float]:
        assert self.inputs
        (first, last), plot = self.inputs.span, self.viewer.plot
        start, end = (plot and plot.time_shown) or (first, last)
        return max(start, first), min(end, last)

    def _exclude_shown(self) -> None:
        self._exclude(self.view.currentData(), *self._span_shown())

    def _dragged(self, name: str, start: float, end: float) -> None:
        if self.marking.currentIndex():
            self.ice.ask(days_between(start, end))
        else:
            self._exclude(name, start, end)

    def _exclude(self, name: str, start: float, end: float) -> None:
        """Between two clock readings [s]. A view that is not of one input stands for all."""
        if self.inputs is None:
            return
        every = [series for series in self.inputs.found.series if not series.in_chain]
        chosen = self.inputs.series_in(name) or every
        first, last = min(one.time[0] for one in chosen), max(one.time[-1] for one in chosen)
        unit = HOUR if end - start > 2 * DAY else MINUTE  # a drag is no more exact than that
        start, end = unit * floor(max(start, first) / unit), unit * ceil(min(end, last) / unit)
        names = tuple(series.name for series in every) if chosen is every else (name,)
        self.exclusions.ask(
            ExcludedPeriod(names, stamp_text(min(start, end)), stamp_text(max(start, end)))
        )
