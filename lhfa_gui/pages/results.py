"""The results page: the views of a result, and saving and exporting it."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QWidget

from lhfa_core.base.notices import ordered
from lhfa_core.exports.formats import EXPORTS
from lhfa_core.figures.views import VIEWS, Choices, opening_period
from lhfa_core.results.readout import with_units
from lhfa_core.results.result import Result
from lhfa_core.settings.kinds import Period
from lhfa_gui.actions.exporting import export, save_figure
from lhfa_gui.actions.period import run_for_period
from lhfa_gui.actions.saving import choose_folder, save_run
from lhfa_gui.context import Context
from lhfa_gui.model.runs import Run
from lhfa_gui.pages.calibration import CalibrationBar
from lhfa_gui.pages.comparing import Comparing
from lhfa_gui.pages.result_drawings import comparison_drawing, view_drawing
from lhfa_gui.pages.result_headline import Headline
from lhfa_gui.pages.result_status import ResultStatus
from lhfa_gui.pages.result_summary import SummaryTable
from lhfa_gui.widgets.basic import STRETCH, button, column, holding, label, named, row, styled, tip
from lhfa_gui.widgets.output_pickers import OutputBox, PanelsButton
from lhfa_gui.widgets.viewer import Viewer, on_low_screen

_EMPTY = (
    "No results yet.\n\nPress Publish on the Configure page, or open an earlier "
    "_results.txt with Open."
)
_WITH_SUMMARY = ("summary", "xlsx", "html")  # the exports that hold it


def _period_of(run: Run | None) -> Period | None:
    return run.result.config.period if run and run.result.config else None


class ResultsPage(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self.status_banners = context, ResultStatus(context)
        self._run: Run | None = None
        self._by_chosen = False  # by the user, who then keeps it for the next run
        self.view, self.output, self.by = QComboBox(), OutputBox(), QComboBox()
        for name, view in VIEWS.items():
            self.view.addItem(view.title, name)
        self.view.addItem("Table", "table")
        self.by.setAccessibleName("Grouped by")
        for choice in (self.output, self.by):
            choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        for choice in (self.view, self.output):
            choice.setMinimumWidth(110)  # so that the tools fit a small screen
        self.panels = PanelsButton()
        self.period = button("Perio&d…", self._choose_period, "Run again for some days only")
        self.comparing = Comparing(context)
        self.state = styled(label(), "caption")
        self.save = button("&Save", self._save, "Write the results file into the lake's folder")
        self.save_to = button(
            "Save &to…",
            partial(choose_folder, context, self._save),
            "Write the results file into another folder",
        )
        self.export = QPushButton("&Export")
        self.headline, self.summary = Headline(context), SummaryTable(context)
        self.calibration = CalibrationBar(context)
        self._beside = holding(column(self.summary, self.comparing))
        self.viewer = Viewer(context, self._beside)
        self._fill_export_menu()
        self.tools = holding(
            row(
                named("&View:", self.view),
                self.view,
                self.panels,
                self.output,
                self.by,
                self.period,
                self.comparing.button,
                STRETCH,
                self.state,
                self.save,
                self.save_to,
                self.export,
            )
        )
        self.setLayout(
            column(
                self.tools,
                self.status_banners,
                self.headline,
                self.calibration,
                self.viewer,
                grow=self.viewer,
            )
        )

        self.view.activated.connect(self._view_chosen)
        self.output.activated.connect(
            lambda: self._redraw(keep_x=self.view.currentData() != "cycle")
        )
        self.by.activated.connect(self._grouping_chosen)
        self.comparing.changed.connect(self._comparison_changed)
        self.comparing.output_chosen.connect(self._show_output)
        self.panels.menu().triggered.connect(lambda: self._redraw(keep_x=True))
        self.viewer.framed.connect(self._follow_zoom)
        context.lake_changed.connect(self._lake_changed)
        context.changed.connect(self._follow)
        context.jobs.changed.connect(self._refresh)
        self._lake_changed()
        self._follow()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.headline.set_compact(on_low_screen(self))

    def _fill_export_menu(self) -> None:
        menu = QMenu(self)
        self._figure_action = menu.addAction(
            "This figure, for print or slides…",
            lambda: save_figure(self._context, self.viewer, self.result),
        )
        self._exports = {
            form: menu.addAction(f"{kind.title}…", partial(self.export_as, form, None))
            for form, kind in EXPORTS.items()
        }
        self.export.setMenu(menu)

    @property
    def result(self) -> Result | None:
        return self._run.result if self._run else None

    def _lake_changed(self) -> None:
        self._run = None
        self.comparing.clear()
        self.view.setCurrentIndex(0)
        self.by.clear()
        self.output.clear()
        self.panels.menu().clear()
        self.viewer.show_words(_EMPTY)
        self.viewer.show_notices(())

    def _follow(self) -> None:
        """Another run of the lake keeps the view, the panels and, for the same days, the zoom."""
        run = self._context.document.shown
        if run is not self._run:
            same_days = _period_of(run) == _period_of(self._run)
            self._run = run
            self.headline.clear()
            if run:
                self.panels.offer(run.result, 3 if on_low_screen(self) else None)
                self.output.offer(run.result)
                self._list_groupings(self.by.currentData() if self._by_chosen else None)
            if self.comparing.comparison:
                self.comparing.clear()
            elif run:
                self.viewer.show_notices(run.result.notices)
                self._redraw(keep_x=same_days)
        self._refresh()

    def save_once_shown(self, run: Run) -> None:
        """If its settings say to write results."""
        context = self._context

        def save() -> None:
            if context.document.unsaved_run is run:
                save_run(context, run)

        if run.result.config and run.result.config.write:
            self.viewer.once_shown(partial(context.jobs.when_free, save))

    def _save(self, folder: Path | None = None) -> None:
        if self._run:
            save_run(self._context, self._run, folder)

    def export_as(self, form: str, target: Path | None = None) -> None:
        if self.result:
            export(self._context, self.result, form, target)

    def _refresh(self) -> None:
        name, busy, run = self.view.currentData(), self._context.jobs.busy, self._run
        document, view = self._context.document, VIEWS.get(name)
        self.tools.setVisible(run is not None)
        self.panels.setVisible(name == "series")
        self.output.setVisible(name == "comparison" or bool(view and view.of_one_output))
        self.by.setVisible(bool(view and view.periods))
        self.comparing.setVisible(name == "comparison")
        self.summary.setVisible(name == "monthly")
        self._beside.setVisible(run is not None and name in ("monthly", "comparison"))
        self.headline.setVisible(run is not None and name == "series")
        self.calibration.setVisible(run is not None and name == "stored_heat")
        period = _period_of(run)
        self.period.setText(f"Perio&d: {period}" if period else "Perio&d…")
        styled(self.period, "primary" if period else "")
        self.period.setVisible(bool(document.lake and document.lake.inputs))
        self.status_banners.refresh()
        self.state.setText(self.status_banners.state)
        self.state.setToolTip(tip(str(run.path)) if run and run.path else "")
        for control in (self.save, self.save_to):
            control.setVisible(bool(run and not run.was_read))
        for control in (self.period, self.comparing.button, self.save, self.save_to, self.export):
            control.setEnabled(not busy)
        self._figure_action.setVisible(self.viewer.plot is not None)
        for form, action in self._exports.items():
            action.setVisible(name != "monthly" or form in _WITH_SUMMARY)

    def _list_groupings(self, chosen: str | None = None) -> None:
        name = self.view.currentData()
        self.by.clear()
        if self.result and name in VIEWS:
            for period in VIEWS[name].periods:
                self.by.addItem(f"by {period}", period)
            self.by.setCurrentIndex(self.by.findData(chosen or opening_period(self.result, name)))

    def show_view(self, name: str) -> None:
        self.view.setCurrentIndex(self.view.findData(name))
        self._view_chosen()

    def _view_chosen(self) -> None:
        self._by_chosen = False
        self._list_groupings()
        self._redraw()

    def _grouping_chosen(self) -> None:
        self._by_chosen = True
        self._redraw(keep_x=True)

    def _choose_period(self) -> None:
        plot = self.viewer.plot
        run_for_period(self._context, plot.days_shown if plot else None)

    def _show_output(self, code: str) -> None:
        self.output.choose(code)
        self._redraw(keep_x=True)

    def _comparison_changed(self) -> None:
        comparison, was_shown = self.comparing.comparison, self.view.currentData() == "comparison"
        self.view.removeItem(self.view.findData("comparison"))
        if comparison:
            self.view.addItem("Comparison", "comparison")
            self.view.setCurrentIndex(self.view.count() - 1)
            if self.output.currentData() not in comparison.codes:
                self.output.choose(comparison.codes[0])
        elif was_shown:
            self.view.setCurrentIndex(0)
        if self.result:
            added = comparison.notices() if comparison else []
            self.viewer.show_notices(ordered([*self.result.notices, *added]))
        self._view_chosen()

    def _follow_zoom(self) -> None:
        plot = self.viewer.plot
        if self.result and plot and self.view.currentData() == "series":
            self.headline.show_for(self.result, plot.time_shown)

    def _redraw(self, keep_x: bool = False) -> None:
        name, result, code = self.view.currentData(), self.result, self.output.currentData()
        self._refresh()
        if result is None:
            return
        comparison, viewer = self.comparing.comparison, self.viewer
        codes = self.panels.ticked
        if name == "monthly":
            self.summary.show_result(result)
        if name == "table":
            time = result.time.astype("datetime64[s]")
            viewer.show_table(lambda: {"DateTime": time, **with_units(result.columns)}, pinned=True)
        elif name == "comparison":
            if comparison and code in comparison.codes:
                viewer.show_figure(comparison_drawing(comparison, code), keep_x)
            else:
                viewer.show_words(f"The other run does not have {code}. Choose another output.")
        elif name != "series":
            choices = Choices((code,), self.by.currentData() or "")
            viewer.show_figure(view_drawing(result, name, choices), keep_x)
        elif codes:
            viewer.show_figure(view_drawing(result, name, Choices(codes)), keep_x)
        else:
            viewer.show_words("Choose an output under Panels.")
            self.headline.show_for(result, None)
