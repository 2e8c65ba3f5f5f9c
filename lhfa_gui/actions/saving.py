"""Saving and exporting the result that is on screen."""

from pathlib import Path

from lhfa_core.base.errors import SaveError
from lhfa_core.base.notices import Notice
from lhfa_core.base.wording import counted
from lhfa_core.exports.formats import EXPORTS
from lhfa_core.exports.saving import Saved, save_run, stage_export
from lhfa_core.files.atomic import staging
from lhfa_core.files.lakes import Lake
from lhfa_core.files.plt import read_style
from lhfa_core.files.results_file import results_path
from lhfa_core.results.result import Result
from lhfa_gui.context import Context
from lhfa_gui.dialogs import messages


class Saver:
    def __init__(self, context: Context) -> None:
        self._context = context
        self.take(None, None)

    def take(self, result: Result | None, lake: Lake | None) -> None:
        self._result, self._lake = result, lake
        self.state = "Not saved" if lake else ""

    def save_elsewhere(self) -> None:
        context = self._context
        if folder := context.memory.choose_folder(context.window, "Save the results in", "export"):
            self.save(folder)

    def save(self, folder: Path | None = None) -> None:
        context, result, lake = self._context, self._result, self._lake
        if result is None or result.config is None or lake is None:
            return
        target, plot = results_path(folder or lake.folder, result.lake), result.config.plot
        if target.exists():
            question = (
                f"{target} holds earlier results. Replace them?\n\n"
                f"If they differ, they are kept as {target.name}.bak."
            )
            answer = messages.choose(
                context.window, question, ["Replace", "Save somewhere else…"], "Don't save"
            )
            if answer == 1:
                self.save_elsewhere()
            if answer != 0:
                return

        def work() -> Saved:
            notices: list[Notice] = []
            style = read_style(lake.file("plt"), notices) if plot else None
            saved = save_run(result, target.parent, True, style)
            return saved._replace(notices=notices + saved.notices)

        def done(saved: Saved) -> None:
            self.state = "Saved"
            self._tell(
                f"Saved {target} and {counted(len(saved.paths) - 1, 'other file')}.", saved.notices
            )

        def failed(error: Exception) -> None:
            if not isinstance(error, SaveError):
                context.failed(error)
            elif (
                messages.choose(
                    context.window,
                    f"{error}\n\nThe new results are still on screen.",
                    ["Save somewhere else…"],
                    "Not now",
                    messages.Icon.Warning,
                )
                == 0
            ):
                self.save_elsewhere()

        context.jobs.start("Saving", work, done, failed, writes=True)

    def _tell(self, text: str, notices: list[Notice]) -> None:
        self._context.say(text)
        if notices:
            messages.refuse(self._context.window, "\n\n".join([text, *notices]))

    def export(self, form: str, target: Path | None) -> None:
        context, result, export = self._context, self._result, EXPORTS[form]
        if result is None:
            return
        stem, dot, ending = export.ending.partition(".")
        path = target or context.memory.choose_target(
            context.window, "Export", result.lake + stem, {dot + ending: export.title}
        )
        if path is None:
            return

        def work() -> list[Notice]:
            with staging() as files:
                return stage_export(files, result, form, path)

        context.jobs.start(
            "Exporting", work, lambda notices: self._tell(f"Saved {path}.", notices), writes=True
        )
