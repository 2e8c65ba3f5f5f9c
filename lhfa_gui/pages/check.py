"""The data check page."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QWidget

from lhfa_core.base.notices import Caution, Notice, ordered
from lhfa_core.base.times import DAY, stamp_text
from lhfa_core.check.timing import coverage_rows
from lhfa_core.figures.data_check import coverage_figure, input_figure
from lhfa_core.files.lake_check import DataCheck, check_lake
from lhfa_core.settings.inputs import INPUTS
from lhfa_gui.context import Context
from lhfa_gui.dialogs.exclusion import ExclusionDialog
from lhfa_gui.widgets.basic import STRETCH, button, column, holding, named, row
from lhfa_gui.widgets.table import Table
from lhfa_gui.widgets.viewer import Drawing, Viewer


class CheckPage(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.found: DataCheck | None = None
        self._checked_with: object = None
        self.import_notices: Sequence[Notice] = ()
        self.view, self.table, self.viewer = (
            QComboBox(),
            Table(),
            Viewer(context, notices_height=130),
        )
        self.view.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.again = button("Check &again", self.check)
        self.exclude = button(
            "&Exclude a period…",
            self._exclude,
            "Zoom an input to the period first, to have its dates filled in",
        )
        self.figure = button("Save fi&gure…", self.viewer.save_figure)
        self._tools = holding(
            row(
                named("&View:", self.view),
                self.view,
                self.exclude,
                STRETCH,
                self.again,
                self.figure,
            )
        )
        self.setLayout(column(self._tools, self.table, self.viewer, grow=self.viewer))
        self.view.activated.connect(self._redraw)
        context.lake_changed.connect(self._lake_changed)
        context.jobs.changed.connect(self._refresh)
        self._clear()

    def _clear(self) -> None:
        self.found = self._checked_with = None
        self.view.clear()
        self.table.hide()
        self.viewer.show_notices(())
        self.viewer.show_words(
            "Press Check again to look at the lake's inputs."
            if self._context.lake
            else "Open a lake to check its inputs."
        )
        self._refresh()

    def _lake_changed(self) -> None:
        self.import_notices = ()
        self._clear()

    def _refresh(self) -> None:
        free = not self._context.jobs.busy
        self._tools.setVisible(self._context.lake is not None)
        self.again.setEnabled(free)
        self.exclude.setEnabled(free and bool(self.found and self.found.coverages))
        self.figure.setEnabled(free and self.viewer.plot is not None)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous() and self._checked_with != self._context.draft.texts:
            self.check()

    def check(self) -> None:
        context, lake, draft = self._context, self._context.lake, self._context.draft
        if lake is None:
            return
        if fault := draft.first_fault:
            self._clear()
            self.viewer.show_words(f"Correct this on the Configure page first.\n\n{fault}")
            return

        def done(found: DataCheck) -> None:
            self.found, self._checked_with, chosen = found, draft.texts, self.view.currentIndex()
            self.view.clear()
            self.view.addItems(
                [
                    "Coverage",
                    *(f"{INPUTS[c.series.ext].name} (.{c.series.ext})" for c in found.coverages),
                ]
            )
            self.view.setCurrentIndex(chosen if 0 < chosen < self.view.count() else 0)
            self.table.show_rows(coverage_rows(found.coverages))
            rows = (
                self.table.verticalHeader().length()
                + self.table.horizontalHeader().sizeHint().height()
            )
            self.table.setFixedHeight(
                rows + 4 + 14 * (self.table.horizontalHeader().length() > self.width() - 30)
            )
            self.table.setVisible(bool(found.coverages))
            notices = ordered(
                [
                    *(Caution(error) for error in found.refusals),
                    *self.import_notices,
                    *found.notices,
                ]
            )
            self.viewer.show_notices(notices or [Notice("Nothing doubtful was found.")])
            self._redraw()

        context.jobs.start(
            "Checking the data",
            partial(check_lake, lake, draft.config),
            done,
            context.asking_date_order(self.check),
        )

    def _redraw(self) -> None:
        found, index, draft = self.found, self.view.currentIndex(), self._context.draft
        if found is None or not found.coverages:
            self.viewer.show_words("No input could be read.")
        elif index == 0:
            self.viewer.show_figure(
                Drawing(
                    partial(coverage_figure, found.lake, found.coverages),
                    f"{found.lake}_coverage",
                    least_height=1.5,
                )
            )
        else:
            series, excluded = (
                found.coverages[index - 1].series,
                () if draft.faults else draft.config.exclude,
            )
            self.viewer.show_figure(
                Drawing(
                    lambda look: input_figure(series, look, excluded),
                    f"{found.lake}_{series.ext}",
                    least_height=1.5,
                )
            )

    def _exclude(self) -> None:
        if self.found is None:
            return
        series = self.found.coverages[max(self.view.currentIndex() - 1, 0)].series
        view = self.viewer.plot.limits[0][0] if self.viewer.plot else series.time[[0, -1]] / DAY
        first, last = (
            stamp_text(min(max(day * DAY, series.time[0]), series.time[-1]) // 60 * 60)
            for day in view
        )
        dialog = ExclusionDialog(
            self, [c.series.ext for c in self.found.coverages], series.ext, first, last
        )
        if dialog.exec():
            texts = self._context.draft.texts
            self._context.change(exclude="; ".join(filter(None, [texts["exclude"], dialog.period])))
            self.check()
        dialog.deleteLater()
