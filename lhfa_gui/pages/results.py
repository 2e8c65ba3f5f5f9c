"""The results page: the views of a result, and saving and exporting it."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QSplitter, QWidget

from lhfa_core.base.notices import Caution, Notice, ordered
from lhfa_core.exports.formats import EXPORTS
from lhfa_core.figures.time_series import LEAST_PANEL_HEIGHT
from lhfa_core.figures.views import VIEWS, Choices, leading_codes
from lhfa_core.results.readout import readout
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import differences, quantities, summary
from lhfa_core.run import run_lake
from lhfa_core.settings.outputs import OUTPUTS
from lhfa_gui.actions.exporting import export
from lhfa_gui.actions.saving import choose_folder, save_run
from lhfa_gui.context import Context
from lhfa_gui.model.runs import Run
from lhfa_gui.pages.standing import Standing
from lhfa_gui.widgets.basic import STRETCH, button, column, holding, label, named, row, tip
from lhfa_gui.widgets.table import Table
from lhfa_gui.widgets.viewer import Drawing, Viewer

_EMPTY = (
    "No results yet.\n\nPress Publish on the Configure page, or open an earlier "
    "_results.txt with Open."
)
_TABLES = {"table": "Table", "summary": "Summary by month and year"}


def drawing_of(result: Result, view: str, choices: Choices) -> Drawing:
    series = view == "series"
    return Drawing(
        lambda look: VIEWS[view].draw(result, look, choices),
        f"{result.lake}_{view}",
        partial(readout, result, choices.codes) if series else None,
        1 + 0.8 * LEAST_PANEL_HEIGHT * len(choices.codes) if series else 3,
    )


def _headed(columns: dict) -> dict:
    return {
        OUTPUTS[name].label if name in OUTPUTS and OUTPUTS[name].unit else name: values
        for name, values in columns.items()
    }


class ResultsPage(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self.standing = context, Standing(context)
        self._run: Run | None = None
        self.revised: Result | None = None
        self.view, self.output, self.period = QComboBox(), QComboBox(), QComboBox()
        for name, title in ({name: view.title for name, view in VIEWS.items()} | _TABLES).items():
            self.view.addItem(title, name)
        self.output.setAccessibleName("Output")
        self.output.setMaximumWidth(300)
        self.period.setAccessibleName("Period")
        for choice in (self.output, self.period):
            choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.panels, self._panel_menu = QPushButton("&Panels"), QMenu(self)
        self.panels.setMenu(self._panel_menu)
        self.compare = button(
            "Compare with the &revised method",
            self._compare,
            "Run the revised method too, and overlay the two",
        )
        self.state = label()
        self.save = button("&Save", self._save, "Write the results file into the lake's folder")
        self.save_to = button(
            "Save &to…",
            partial(choose_folder, context, self._save),
            "Write the results file into another folder",
        )
        self.export = QPushButton("&Export")
        self.viewer, self.differences = Viewer(context), Table()
        self._aside = holding(
            column(
                label(
                    "Means over the rows that both methods have. "
                    "Save and Export still write the original method's results.",
                    wrap=True,
                ),
                self.differences,
            )
        )
        self._fill_export_menu()
        body = QSplitter(childrenCollapsible=False)
        body.addWidget(self.viewer)
        body.addWidget(self._aside)
        body.setSizes([780, 460])
        self.tools = holding(
            row(
                named("&View:", self.view),
                self.view,
                self.panels,
                self.output,
                self.period,
                self.compare,
                STRETCH,
                self.state,
                self.save,
                self.save_to,
                self.export,
            )
        )
        self.setLayout(column(self.tools, self.standing, body, grow=body))

        self.view.activated.connect(self._view_chosen)
        self.output.activated.connect(lambda: self._redraw())
        self.period.activated.connect(lambda: self._redraw())
        self._panel_menu.triggered.connect(lambda: self._redraw(keep_x=True))
        context.lake_changed.connect(self._lake_changed)
        context.changed.connect(self._follow)
        context.jobs.changed.connect(self._refresh)
        self._lake_changed()
        self._follow()

    def _fill_export_menu(self) -> None:
        menu = QMenu(self)
        self._figure_action = menu.addAction(
            "This figure, as PNG, PDF or SVG…", lambda: self.viewer.save_figure()
        )
        for form, kind in EXPORTS.items():
            menu.addAction(f"{kind.title}…", partial(self.export_as, form, None))
        self.export.setMenu(menu)

    @property
    def result(self) -> Result | None:
        return self._run.result if self._run else None

    def _lake_changed(self) -> None:
        self._run = None
        self.view.setCurrentIndex(0)
        self.period.clear()
        self.output.clear()
        self._panel_menu.clear()
        self.viewer.show_words(_EMPTY)
        self.viewer.show_notices(())

    def _follow(self) -> None:
        """Another run of the same lake keeps the view, the panels and the zoom."""
        run = self._context.document.shown
        if run is not self._run:
            self._run, self.revised = run, None
            if run:
                self._list_outputs(run.result)
                self.viewer.show_notices(run.result.notices)
                self._redraw(keep_x=True)
        self._refresh()

    def _list_outputs(self, result: Result) -> None:
        offered = {action.data(): action.isChecked() for action in self._panel_menu.actions()}
        leading, chosen = leading_codes(result), self.output.currentData()
        codes = list(dict.fromkeys([*leading, *quantities(result)]))
        ticked = [code for code in codes if offered.get(code, code in leading)] or leading
        self.output.clear()
        self._panel_menu.clear()
        for code in codes:
            title = f"{OUTPUTS[code].name} ({code})"
            self.output.addItem(title, code)
            action = self._panel_menu.addAction(title)
            action.setCheckable(True)
            action.setChecked(code in ticked)
            action.setData(code)
        self.output.setCurrentIndex(max(self.output.findData(chosen), 0))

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
        self.output.setVisible(bool(view and view.of_one_output))
        self.period.setVisible(bool(view and view.periods))
        config = run.result.config if run else None
        original = bool(run and config and config.method == "original" and document.is_current(run))
        self.compare.setVisible(original and self.revised is None)
        self._aside.setVisible(self.revised is not None and name == "series")
        self.standing.refresh()
        self.state.setText(self.standing.state)
        self.state.setToolTip(tip(str(run.path)) if run and run.path else "")
        for control in (self.save, self.save_to):
            control.setVisible(bool(run and not run.was_read))
        for control in (self.compare, self.save, self.save_to, self.export):
            control.setEnabled(not busy)
        self._figure_action.setEnabled(self.viewer.plot is not None)

    def _view_chosen(self) -> None:
        view = VIEWS.get(self.view.currentData())
        self.period.clear()
        for period in view.periods if view else ():
            self.period.addItem(f"by {period}", period)
        self._redraw()

    def _redraw(self, keep_x: bool = False) -> None:
        name, result = self.view.currentData(), self.result
        self._refresh()
        if result is None:
            return
        codes = tuple(action.data() for action in self._panel_menu.actions() if action.isChecked())
        if name == "table":
            self.viewer.show_table(
                lambda: {"DateTime": result.time.astype("datetime64[s]"), **_headed(result.columns)}
            )
        elif name == "summary":
            self.viewer.show_table(lambda: _headed(summary(result)))
        elif name != "series":
            choices = Choices((self.output.currentData(),), self.period.currentData())
            self.viewer.show_figure(drawing_of(result, name, choices), keep_x)
        elif not codes:
            self.viewer.show_words("Choose an output under Panels.")
        else:
            choices = Choices(codes, original=result if self.revised else None)
            self.viewer.show_figure(drawing_of(self.revised or result, name, choices), keep_x)

    def _compare(self) -> None:
        original, lake = self.result, self._context.lake
        if original is None or original.config is None or lake is None:
            return
        config = replace(original.config, method="revised")

        def work() -> tuple[Result, dict]:
            revised = run_lake(lake, config)
            return revised, differences(original, revised)

        def done(outcome: tuple[Result, dict]) -> None:
            self.revised, table = outcome
            self.differences.show_columns(table)
            new = (notice for notice in self.revised.notices if notice not in original.notices)
            added = [
                (Caution if isinstance(n, Caution) else Notice)(f"(Revised method) {n}")
                for n in new
            ]
            self.viewer.show_notices(ordered([*original.notices, *added]))
            self.view.setCurrentIndex(0)
            self._redraw()
            self._context.say(
                "To keep the revised numbers, set the method under Method and site, "
                "and press Publish."
            )

        self._context.jobs.start("Running the revised method", work, done)
