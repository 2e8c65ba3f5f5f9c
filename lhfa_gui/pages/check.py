"""The data check page."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QWidget

from lhfa_core.base.notices import Caution, Notice, ordered
from lhfa_core.base.times import DAY, stamp_text
from lhfa_core.check.timing import coverage_rows
from lhfa_core.figures.data_check import coverage_figure, input_figure
from lhfa_core.lake.check import DataCheck, check_lake
from lhfa_core.settings.config import Config
from lhfa_gui.actions.exporting import save_figure
from lhfa_gui.context import Context
from lhfa_gui.model.basis import Basis
from lhfa_gui.model.exclusions import ExcludedPeriod, inputs_text
from lhfa_gui.pages.exclusion_list import ExclusionList
from lhfa_gui.widgets.banner import Banner
from lhfa_gui.widgets.basic import STRETCH, button, column, holding, named, row
from lhfa_gui.widgets.table import Table
from lhfa_gui.widgets.viewer import Drawing, Viewer


def _checked_settings(config: Config) -> Config:
    """The check looks at every input, whatever the outputs."""
    return replace(config, outputs=("wTemp",), extra_outputs=())


class CheckPage(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.found: DataCheck | None = None
        self._basis: Basis | None = None
        self._tried: object = None  # so that a check that failed or was cancelled is not repeated
        self._import_notices: Sequence[Notice] = ()
        self.view, self.table, self.exclusions = QComboBox(), Table(), ExclusionList(context)
        self.viewer = Viewer(context, notices_height=130, beside=self.exclusions)
        self.view.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.outdated = Banner("Check again", self.check)
        self.again = button("Check &again", self.check)
        self.figure = button("Save fi&gure…", partial(save_figure, context, self.viewer))
        self._tools = holding(
            row(named("&View:", self.view), self.view, STRETCH, self.again, self.figure)
        )
        self.setLayout(
            column(self._tools, self.outdated, self.table, self.viewer, grow=self.viewer)
        )
        self.view.activated.connect(lambda: self._redraw())
        self.viewer.dragged.connect(self._exclude)
        self.exclusions.add.clicked.connect(lambda: self._exclude(*self._span_shown()))
        context.lake_changed.connect(self._clear)
        context.changed.connect(self._refresh)
        context.jobs.changed.connect(self._refresh)
        self._clear()

    def _clear(self) -> None:
        self.found = self._basis = self._tried = None
        self._import_notices = self.exclusions.exts = ()
        self.view.clear()
        self.table.hide()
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
        self.exclusions.setVisible(context.lake is not None)
        self.again.setEnabled(free)
        self.outdated.button.setEnabled(free)
        self.figure.setEnabled(free and self.viewer.plot is not None)
        if self.isVisible():
            self.outdated.say_outdated(context.document.changes_since(self._basis))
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

        def work() -> tuple[Basis, DataCheck]:
            basis = Basis(config, disk.read_all(), _checked_settings, whole_lake=True)
            return basis, check_lake(lake, config)

        context.jobs.start(
            "Checking the data", work, self._show, context.asking_date_order(self.check)
        )

    def _show(self, outcome: tuple[Basis, DataCheck]) -> None:
        self._basis, found = outcome
        self.found, chosen = found, self.view.currentText()
        self.exclusions.exts = exts = [series.name for series in found.series]
        self.exclusions.refresh()
        self.view.clear()
        self.view.addItems(["Coverage", *(inputs_text([ext], exts) for ext in exts)])
        self.view.setCurrentIndex(max(self.view.findText(chosen), 0))
        self._show_table(found)
        refusals = (Caution(error).needing(*error.needs) for error in found.refusals)
        notices = ordered([*refusals, *self._import_notices, *found.notices])
        self.viewer.show_notices(notices or [Notice("Nothing doubtful was found.")])
        self._redraw(keep_x=True)

    def _show_table(self, found: DataCheck) -> None:
        table = self.table
        table.show_rows(coverage_rows(found.coverages))
        height = table.verticalHeader().length() + table.horizontalHeader().sizeHint().height()
        if table.horizontalHeader().length() > self.width() - 30:
            height += table.horizontalScrollBar().sizeHint().height()
        table.setFixedHeight(height + 4)
        table.setVisible(bool(found.coverages))

    def _redraw(self, keep_x: bool = False) -> None:
        found, index = self.found, self.view.currentIndex()
        if found is None or self._basis is None or not (found.coverages or index):
            self.viewer.show_words("No input has records to use.")
            return
        if index == 0:
            draw, name = partial(coverage_figure, found.lake, found.coverages), "coverage"
        else:
            series, config = found.series[index - 1], self._basis.config
            draw, name = partial(input_figure, series, config), series.name
        drawing = Drawing(draw, f"{found.lake}_{name}", least_height=1.5, selects=True)
        self.viewer.show_figure(drawing, keep_x)

    def _span_shown(self) -> tuple[float, float]:
        return self.viewer.plot.limits[0][0] if self.viewer.plot else (-np.inf, np.inf)

    def _exclude(self, first_day: float, last_day: float) -> None:
        """From day numbers on the plot. The coverage view stands for all inputs."""
        if self.found is None or not self.found.series:
            return
        index = self.view.currentIndex()
        whole_inputs = [series for series in self.found.series if not series.in_chain]
        chosen = [self.found.series[index - 1]] if index > 0 else whole_inputs
        start, end = min(one.time[0] for one in chosen), max(one.time[-1] for one in chosen)
        first, last = np.clip(np.array([first_day, last_day]) * DAY, start, end) / 60
        period = ExcludedPeriod(
            tuple(series.name for series in chosen),
            stamp_text(60 * np.floor(first)),
            stamp_text(60 * np.ceil(last)),
        )
        self.exclusions.ask(period)
