"""On the Results page: choosing another run, and the tables that compare it with this one."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from lhfa_core.base.arrays import Array
from lhfa_core.results.comparison import Comparison, compare_runs
from lhfa_core.results.result import Result
from lhfa_core.run import run_lake
from lhfa_core.storage.results_file import read_results
from lhfa_gui.context import Context
from lhfa_gui.memory import RESULTS
from lhfa_gui.widgets.basic import button, column, label, row, styled
from lhfa_gui.widgets.table import Table, columns_of

_MOST_CHANGES = 6  # that are in view without scrolling


class Comparing(QWidget):
    """The tables. Its `button`, with the menu of other runs, goes among the page's tools."""

    changed = Signal()  # of `comparison`
    output_chosen = Signal(str)

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.comparison: Comparison | None = None
        self.button, self.menu = QPushButton("C&ompare"), QMenu(self, toolTipsVisible=True)
        self.button.setMenu(self.menu)
        self.menu.aboutToShow.connect(self.fill_menu)
        self.title, self.about_settings = label(wrap=True), label(wrap=True)
        self.verdict = styled(label(wrap=True), "heading")
        self.settings, self.means = Table(), Table()
        self.settings.setAccessibleName("Settings that differ")
        self.means.setAccessibleName("Means of both runs")
        self.means.clicked.connect(lambda cell: self._choose_output(cell.row()))
        self.stop = button("Stop comparing", self.clear)
        layout = column(
            row(self.title, self.stop, grow=self.title),
            self.verdict,
            self.about_settings,
            self.settings,
            label("Means over the rows that both runs have:", wrap=True),
            self.means,
            label("Save and Export still write this run.", wrap=True),
            grow=self.means,
        )
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    def _choose_output(self, number: int) -> None:
        if self.comparison:
            self.output_chosen.emit(self.comparison.codes[number])

    def clear(self) -> None:
        if self.comparison:
            self.comparison = None
            self.changed.emit()

    def fill_menu(self) -> None:
        document, menu = self._context.document, self.menu
        menu.clear()
        run = document.shown
        if run is None:
            return
        earlier = document.run if document.viewed else document.previous
        name = "the latest run" if document.viewed else "the previous run"
        action = menu.addAction(f"With {name}")
        action.setEnabled(earlier is not None)
        if earlier:
            action.triggered.connect(partial(self._start, name, lambda: earlier.result))
        config, lake = run.result.config, document.lake
        method = "original" if config and config.method == "revised" else "revised"
        action = menu.addAction(f"With the {method} method")
        if config and lake and document.is_current(run):
            compute = partial(run_lake, lake, replace(config, method=method))
            action.triggered.connect(partial(self._start, f"the {method} method", compute))
        else:
            action.setEnabled(False)
            action.setToolTip("Run again first: these results may not be up to date.")
        self._add_history(menu.addMenu("With a run in the history"))
        menu.addAction("With a results file, such as MATLAB's…", self.with_file)

    def _add_history(self, menu: QMenu) -> None:
        history = self._context.document.history
        for entry in history.entries() if history else ():
            if entry.results:
                when = f"{entry.replaced:%Y-%m-%d %H:%M:%S}"
                name = f"the run replaced {when}"
                menu.addAction(f"Replaced {when}", partial(self.with_file, entry.results, name))
        menu.setEnabled(not menu.isEmpty())

    def with_file(self, path: Path | None = None, name: str = "") -> None:
        memory, order = self._context.memory, self._context.draft.texts["date_order"]
        kinds = f"{RESULTS};;All files (*)"
        chosen = [path] if path else memory.choose_files(self, "Compare with", "lake", kinds)
        for file in chosen:
            self._start(name or file.name, partial(read_results, file, order or None))

    def _start(self, name: str, other: Callable[[], Result]) -> None:
        run = self._context.document.shown
        if run is None:
            return

        def work() -> tuple[Comparison, dict[str, Array], str]:
            comparison = compare_runs(run.result, other(), name)
            return comparison, comparison.means(), comparison.verdict()

        def done(outcome: tuple[Comparison, dict[str, Array], str]) -> None:
            if self._context.document.shown is run:
                self._show(*outcome)

        self._context.jobs.start("Comparing", work, done)

    def _show(self, comparison: Comparison, means: dict[str, Array], verdict: str) -> None:
        self.comparison, changes = comparison, comparison.changes()
        self.title.setText(f"The other run is {comparison.other_name}.")
        self.verdict.setText(verdict)
        if comparison.current.config is None or comparison.other.config is None:
            about = "The settings cannot be compared: one of the results has no run record."
        else:
            about = "What differs:" if changes else "The settings and the inputs are the same."
        self.about_settings.setText(about)
        heading = ("setting or input", "this run", "other run")
        self.settings.show_columns(columns_of([heading, *changes]))
        self.settings.show_lines(min(len(changes), _MOST_CHANGES))
        self.settings.setVisible(bool(changes))
        self.means.show_columns(means)
        self.changed.emit()
