"""What the pages of the further tools share: run, look at figures and tables, save."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QLayout, QLineEdit, QWidget

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Notice
from lhfa_core.base.wording import counted
from lhfa_core.exports.saving import save_study
from lhfa_core.figures.study_figures import figures_of
from lhfa_core.files.lake_config import site_in_doubt
from lhfa_core.files.lakes import Lake
from lhfa_core.settings.config import Config
from lhfa_core.studies.scheme_spread import flux_config
from lhfa_core.studies.study import Study
from lhfa_gui.context import Context
from lhfa_gui.memory import TABLES
from lhfa_gui.widgets.basic import STRETCH, button, column, holding, named, row
from lhfa_gui.widgets.viewer import Drawing, Viewer


class StudyPage(QWidget):
    """A subclass lays out its controls with `lay_out`, and says what to do in `work`."""

    introduction = ""
    needs_lake = True

    def __init__(self, context: Context, action: str) -> None:
        super().__init__()
        self.context = context
        self.study: Study | None = None
        self._views: list[Drawing | str] = []
        self.run, self.view, self.viewer = button(action, self.start), QComboBox(), Viewer(context)
        self.view.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.save = button(
            "&Save all…", self.save_all, "Write every table and figure into a folder"
        )
        self.figure = button("Save fi&gure…", self.viewer.save_figure)
        self._tools = holding(
            row(named("&View:", self.view), self.view, STRETCH, self.figure, self.save)
        )
        self.view.activated.connect(self._redraw)
        context.jobs.changed.connect(self._refresh)
        if self.needs_lake:
            context.lake_changed.connect(self.clear)

    def lay_out(self, *controls: QLayout) -> None:
        self.setLayout(column(*controls, self._tools, self.viewer, grow=self.viewer))
        self.clear()

    def work(self) -> Callable[[], Study]:
        """Reads the controls, and gives what the worker is to call. May raise LhfaError."""
        raise NotImplementedError

    def views(self, study: Study) -> dict[str, Drawing | str]:
        """By title: a drawing, or the name of a table."""
        figures = {
            f"Figure: {name}": Drawing(partial(draw, study), f"{study.subject}_{name}")
            for name, draw in figures_of(study).items()
        }
        return {**figures, **{f"Table: {name}": name for name in study.columns}}

    def lake_and_config(self) -> tuple[Lake, Config, list[Notice]]:
        """With any doubts about the site."""
        lake, draft = self.context.lake, self.context.draft
        if lake is None:
            raise LhfaError("Open a lake first.")
        if draft.first_fault:
            raise LhfaError(f"Correct this on the Configure page first. {draft.first_fault}")
        return lake, draft.config, site_in_doubt(lake, flux_config(draft.config))

    def file_row(self, title: str, field: QLineEdit) -> tuple[QWidget, ...]:
        def choose() -> None:
            for path in self.context.memory.choose_files(
                self, title.replace("&", ""), "study", TABLES
            ):
                field.setText(str(path))

        return named(f"{title}:", field), field, button("Choose…", choose)

    def clear(self) -> None:
        self.study = None
        self.viewer.show_words(self.introduction)
        self.viewer.show_notices(())
        self._refresh()

    def _refresh(self) -> None:
        free = not self.context.jobs.busy
        self.run.setEnabled(free)
        self._tools.setVisible(self.study is not None)
        self.save.setEnabled(free)
        self.figure.setEnabled(free and self.viewer.plot is not None)

    def start(self) -> None:
        try:
            work = self.work()
        except LhfaError as error:
            self.context.failed(error)
            return
        self.clear()
        self.context.jobs.start(
            "Working", work, self._show, self.context.asking_date_order(self.start)
        )

    def _show(self, study: Study) -> None:
        views = self.views(study)
        self.study, self._views = study, list(views.values())
        self.view.clear()
        self.view.addItems(list(views))
        self.viewer.show_notices(study.notices)
        self._redraw()

    def _redraw(self) -> None:
        view, study = self._views[self.view.currentIndex()], self.study
        if isinstance(view, Drawing):
            self.viewer.show_figure(view)
        elif study:
            self.viewer.show_table(lambda: study.columns[view])

    def save_all(self, folder: Path | None = None) -> None:
        context, study = self.context, self.study
        if study and (folder := folder or context.memory.choose_folder(self, "Save in", "export")):
            context.jobs.start(
                "Saving",
                partial(save_study, study, folder),
                lambda saved: context.say(
                    f"Saved {counted(len(saved.paths), 'file')} in {folder}."
                ),
                writes=True,
            )


def path_in(field: QLineEdit, what: str) -> Path:
    if not field.text().strip():
        raise LhfaError(f"Choose {what} first.")
    return Path(field.text().strip().strip('"'))
