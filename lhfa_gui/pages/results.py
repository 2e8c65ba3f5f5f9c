"""The results page: the views of a result, and saving and exporting it."""

from dataclasses import replace
from functools import partial

from matplotlib.figure import Figure
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QSplitter, QWidget

from lhfa_core.base.notices import Caution, Notice, ordered
from lhfa_core.exports.formats import EXPORTS
from lhfa_core.figures.time_series import LEAST_PANEL_HEIGHT
from lhfa_core.figures.views import VIEWS, Choices, leading_codes
from lhfa_core.files.lakes import Lake
from lhfa_core.results.readout import readout
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import differences, quantities, summary
from lhfa_core.run import run_lake
from lhfa_core.settings.outputs import OUTPUTS
from lhfa_gui.actions.saving import Saver
from lhfa_gui.context import Context
from lhfa_gui.widgets.basic import STRETCH, button, column, holding, label, named, row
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


def first_drawing(result: Result) -> Drawing:
    return drawing_of(result, "series", Choices(leading_codes(result)))


def _headed(columns: dict) -> dict:
    return {
        OUTPUTS[name].label if name in OUTPUTS and OUTPUTS[name].unit else name: values
        for name, values in columns.items()
    }


class ResultsPage(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self.saver = context, Saver(context)
        self.result: Result | None = None
        self.revised: Result | None = None
        self._lake: Lake | None = None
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
        self.save = button(
            "&Save", self.saver.save, "Write the results file into the lake's folder"
        )
        self.save_to = button(
            "Save &to…", self.saver.save_elsewhere, "Write the results file into another folder"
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
        self.setLayout(column(self.tools, body, grow=body))

        self.view.activated.connect(self._view_chosen)
        self.output.activated.connect(lambda: self._redraw())
        self.period.activated.connect(lambda: self._redraw())
        self._panel_menu.triggered.connect(lambda: self._redraw(keep_x=True))
        context.lake_changed.connect(self.clear)
        context.jobs.changed.connect(self._refresh)
        self.clear()

    def _fill_export_menu(self) -> None:
        menu = QMenu(self)
        self._figure_action = menu.addAction(
            "This figure, as PNG, PDF or SVG…", lambda: self.viewer.save_figure()
        )
        for form, export in EXPORTS.items():
            menu.addAction(f"{export.title}…", partial(self.saver.export, form, None))
        self.export.setMenu(menu)

    def clear(self) -> None:
        self.result = self.revised = self._lake = None
        self.saver.take(None, None)
        self.viewer.show_words(_EMPTY)
        self.viewer.show_notices(())
        self._refresh()

    def show_result(
        self, result: Result, lake: Lake | None, drawing: Drawing, figure: Figure
    ) -> None:
        """`lake` is None for results that were read from a file."""
        self.result, self.revised, self._lake = result, None, lake
        self.saver.take(result, lake)
        self.view.setCurrentIndex(0)
        self.output.clear()
        self._panel_menu.clear()
        leading = leading_codes(result)
        for code in dict.fromkeys([*leading, *quantities(result)]):
            title = f"{OUTPUTS[code].name} ({code})"
            self.output.addItem(title, code)
            action = self._panel_menu.addAction(title)
            action.setCheckable(True)
            action.setChecked(code in leading)
            action.setData(code)
        self.viewer.show_notices(result.notices)
        self._refresh()
        self.viewer.place(drawing, figure)

    def _refresh(self) -> None:
        name, busy, result = self.view.currentData(), self._context.jobs.busy, self.result
        view = VIEWS.get(name)
        self.tools.setVisible(result is not None)
        self.panels.setVisible(name == "series")
        self.output.setVisible(bool(view and view.of_one_output))
        self.period.setVisible(bool(view and view.periods))
        original = bool(result and result.config and result.config.method == "original")
        self.compare.setVisible(original and self._lake is not None and self.revised is None)
        self._aside.setVisible(self.revised is not None and name == "series")
        self.state.setText(self.saver.state)
        for control in (self.save, self.save_to):
            control.setVisible(self._lake is not None)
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
            self.viewer.show_figure(drawing_of(result, name, choices))
        elif not codes:
            self.viewer.show_words("Choose an output under Panels.")
        else:
            choices = Choices(codes, original=result if self.revised else None)
            self.viewer.show_figure(drawing_of(self.revised or result, name, choices), keep_x)

    def _compare(self) -> None:
        original, lake = self.result, self._lake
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
