"""What the pages of the further tools share: run, look at figures and tables, save."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QLayout, QLineEdit, QWidget

from lhfa_core.base.errors import LhfaError
from lhfa_core.figures.study_figures import figures_of
from lhfa_core.lake.finding import Lake
from lhfa_core.settings.config import Config
from lhfa_core.studies.headings import readable
from lhfa_core.studies.scheme_spread import flux_config
from lhfa_core.studies.study import Study
from lhfa_gui.actions.exporting import save_figure
from lhfa_gui.actions.saving import choose_folder, save_study
from lhfa_gui.context import Context
from lhfa_gui.memory import TABLES
from lhfa_gui.model.basis import Basis
from lhfa_gui.model.runs import StudyRun
from lhfa_gui.pages.choices import Choices
from lhfa_gui.widgets.banner import Banner
from lhfa_gui.widgets.basic import STRETCH, button, column, holding, named, row, styled
from lhfa_gui.widgets.viewer import Drawing, Viewer

_VIEW_TITLES = {
    "scatter": "computed against measured",
    "cycles": "daily cycles",
    "ustar": "friction velocity",
    "closure": "closure of the energy balance",
    "balance": "energy balance",
    "series": "time series",
    "roughness": "roughness length",
    "stress": "wind stress",
    "fit": "fitted values",
    "points": "readings",
    "curves": "fitted curves",
}


class StudyPage(QWidget):
    """A subclass lays out its controls with `lay_out`, and says what to do in `work`."""

    introduction = ""
    needs_lake = True
    saves_itself = False

    def __init__(self, context: Context, action: str) -> None:
        super().__init__()
        self.context = context
        self._controls: list[QWidget] = []
        self._file_fields: list[QLineEdit] = []
        self._choices: Choices | None = None
        self.outdated = Banner("Run again", self.start)
        self._timer = QTimer(self, interval=500)  # for its own controls and files
        self._timer.timeout.connect(self._refresh_outdated)
        self._timer.start()
        self._views: list[Drawing | str] = []
        self.run, self.view, self.viewer = button(action, self.start), QComboBox(), Viewer(context)
        styled(self.run, "primary")
        self.view.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.save = button(
            "&Save all…", self.save_all, "Write every table and figure into a folder"
        )
        self.figure = button("Save fi&gure…", partial(save_figure, context, self.viewer))
        self._tools = holding(
            row(named("&View:", self.view), self.view, STRETCH, self.figure, self.save)
        )
        self.view.activated.connect(self._redraw)
        context.changed.connect(self.refresh)
        context.jobs.changed.connect(self.refresh)
        if self.needs_lake:
            context.lake_changed.connect(self.clear)

    def lay_out(self, *controls: QLayout) -> None:
        choices = holding(column(*controls))
        self._controls = choices.findChildren(QWidget)
        self.setLayout(column(choices, self._tools, self.outdated, self.viewer, grow=self.viewer))
        self.clear()

    @property
    def _run(self) -> StudyRun | None:
        return self.context.document.studies.get(type(self).__name__)

    @property
    def study(self) -> Study | None:
        return self._run.study if self._run else None

    @staticmethod
    def counted_settings(config: Config) -> Config:
        """A study chooses its own method and outputs."""
        return replace(flux_config(config), scheme="zeng", calibration=Config().calibration)

    def own_files(self) -> Callable[[], Iterable[Path]]:
        """For the worker: the files, outside the open lake, that the work reads."""
        paths = [path_in(field, "a file") for field in self._file_fields]
        return lambda: paths

    def work(self) -> Callable[[], Study]:
        """Reads the controls, and gives what the worker is to call. May raise LhfaError."""
        raise NotImplementedError

    def views(self, study: Study) -> dict[str, Drawing | str]:
        """By title: a drawing, or the name of a table."""
        figures = {
            f"Figure: {_VIEW_TITLES.get(name, name)}": Drawing(
                partial(draw, study), f"{study.subject}_{name}", least_height=3.6
            )
            for name, draw in figures_of(study).items()
        }
        tables = {f"Table: {_VIEW_TITLES.get(name, name)}": name for name in study.columns}
        return {**figures, **tables}

    def file_row(self, title: str, field: QLineEdit, kinds: str = TABLES) -> tuple[QWidget, ...]:
        def choose() -> None:
            for path in self.context.memory.choose_files(
                self, title.replace("&", ""), "study", kinds
            ):
                field.setText(str(path))

        self._file_fields.append(field)
        return named(f"{title}:", field), field, button("Choose…", choose)

    def clear(self) -> None:
        self.viewer.show_words(self.introduction)
        self.viewer.show_notices(())
        self.refresh()

    def refresh(self) -> None:
        free = not self.context.jobs.busy
        self.run.setEnabled(free)
        self._tools.setVisible(self.study is not None)
        self.save.setEnabled(free)
        self.figure.setEnabled(free and self.viewer.plot is not None)
        self.outdated.button.setEnabled(free)
        self._refresh_outdated()

    def _refresh_outdated(self) -> None:
        reasons = []
        if self._run and self._choices and self.isVisible():
            reasons = self.context.document.changes_since(self._run.basis) + self._choices.changes()
        self.outdated.say_outdated(reasons)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def start(self) -> None:
        context, disk = self.context, self.context.document.disk
        context.document.look()
        try:
            work, files = self.work(), self.own_files()
        except LhfaError as error:
            context.failed(error)
            return
        choices = Choices(self._controls)
        config = context.draft.config if self.needs_lake else None

        def work_on_known_files() -> tuple[StudyRun, Choices]:
            choices.watch(files())
            basis = None
            if config and disk:
                basis = Basis(config, disk.read_all(), self.counted_settings, whole_lake=True)
            return StudyRun(work(), basis, self.saves_itself), choices

        failed = context.asking_date_order(self.start)
        context.jobs.start("Working", work_on_known_files, self._show, failed)

    def _show(self, outcome: tuple[StudyRun, Choices]) -> None:
        run, self._choices = outcome
        self.context.document.take_study(type(self).__name__, run)
        views, chosen = self.views(run.study), self.view.currentText()
        self._views = list(views.values())
        self.view.clear()
        self.view.addItems(list(views))
        self.view.setCurrentIndex(max(self.view.findText(chosen), 0))
        self.viewer.show_notices(run.study.notices)
        self.refresh()
        self._redraw()

    def _redraw(self) -> None:
        view, study = self._views[self.view.currentIndex()], self.study
        if isinstance(view, Drawing):
            self.viewer.show_figure(view)
        elif study:
            self.viewer.show_table(lambda: readable(study.columns[view]))

    def save_all(self, folder: Path | None = None) -> None:
        if self._run and folder:
            save_study(self.context, self._run, folder)
        elif self._run:
            choose_folder(self.context, partial(save_study, self.context, self._run))


def path_in(field: QLineEdit, what: str) -> Path:
    if not field.text().strip():
        raise LhfaError(f"Choose {what} first.")
    return Path(field.text().strip().strip('"'))


def lake_and_config(context: Context) -> tuple[Lake, Config]:
    lake, draft = context.lake, context.draft
    if lake is None:
        raise LhfaError("Open a lake first.")
    if draft.first_fault:
        raise LhfaError(f"Correct this on the Configure page first. {draft.first_fault}")
    return lake, draft.config
