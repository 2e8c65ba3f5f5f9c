"""Saving the settings, a run or a study. Whatever is replaced goes into the lake's history."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from lhfa_core.base.errors import LhfaError, SaveError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.wording import counted
from lhfa_gui.actions.settings_file import may_write_settings
from lhfa_gui.context import Context
from lhfa_gui.dialogs import messages
from lhfa_gui.model import runs

if TYPE_CHECKING:
    from lhfa_core.exports.saving import Saved

Then = Callable[[], object]  # what to do once it is saved


def _nothing() -> None:
    pass


def tell_saved(context: Context, text: str, notices: list[Notice]) -> None:
    warnings = [notice for notice in notices if isinstance(notice, Caution)]
    context.say(" ".join([text, *(notice for notice in notices if notice not in warnings)]))
    if warnings:
        messages.refuse(context.window, "\n\n".join([text, *warnings]))


def _or_elsewhere(context: Context, save: Callable[[Path], None], error: Exception) -> None:
    if not isinstance(error, SaveError):
        context.failed(error)
        return
    text, icon = f"{error}\n\nThe new results are still on screen.", messages.Icon.Warning
    if messages.choose(context.window, text, ["Save somewhere else…"], "Not now", icon) == 0:
        choose_folder(context, save)


def choose_folder(context: Context, save: Callable[[Path], None]) -> None:
    if folder := context.memory.choose_folder(context.window, "Save in", "export"):
        save(folder)


def save_run(
    context: Context, run: runs.Run, folder: Path | None = None, then: Then = _nothing
) -> None:
    if (lake := context.lake) is None:
        return
    target = folder or lake.folder

    def done(saved: "Saved") -> None:
        context.document.mark_saved(run, target, saved.sha256)
        others = counted(len(saved.paths) - 1, "other file")
        tell_saved(context, f"Saved {run.path} and {others}.", saved.notices)
        then()

    failed = partial(_or_elsewhere, context, partial(save_run, context, run, then=then))
    if folder is None and context.document.gone:
        failed(SaveError(context.document.gone))
        return
    context.jobs.start("Saving", partial(runs.saved, run, lake, target), done, failed, writes=True)


def save_study(context: Context, run: runs.StudyRun, folder: Path, then: Then = _nothing) -> None:
    def work() -> "Saved":
        from lhfa_core.exports import saving

        return saving.save_study(run.study, folder)

    def done(saved: "Saved") -> None:
        run.saved = True
        context.changed.emit()
        context.say(f"Saved {counted(len(saved.paths), 'file')} in {folder}.")
        then()

    failed = partial(_or_elsewhere, context, partial(save_study, context, run, then=then))
    context.jobs.start("Saving", work, done, failed, writes=True)


def _settings_saved(context: Context) -> bool:
    if not may_write_settings(context):
        return False
    try:
        if fault := context.draft.first_fault:
            raise LhfaError(f"The settings cannot be saved yet. {fault}.")
        context.document.save_settings()
    except LhfaError as error:
        context.failed(error)
        return False
    context.say("The settings are saved.")
    return True


def save_all(context: Context, then: Then = _nothing, closing: bool = True) -> None:
    """Everything that is unsaved, one thing after another. A failure stops it."""
    document, lake = context.document, context.lake
    if document.settings.typed and not _settings_saved(context):
        return

    def save_studies() -> None:
        study = next(iter(document.unsaved_studies(closing).values()), None)
        if study is None:
            then()
        elif lake and study.basis and not document.gone:
            save_study(context, study, lake.folder, save_studies)
        else:
            choose_folder(context, partial(save_study, context, study, then=save_studies))

    if run := document.unsaved_run:
        save_run(context, run, then=save_studies)
    else:
        save_studies()
