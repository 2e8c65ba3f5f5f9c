"""Exporting the result that is on screen."""

from pathlib import Path

from lhfa_core.base.notices import Notice
from lhfa_core.exports.formats import EXPORTS
from lhfa_core.exports.saving import stage_export
from lhfa_core.files.atomic import staging
from lhfa_core.results.result import Result
from lhfa_gui.actions.saving import tell_saved
from lhfa_gui.context import Context


def export(context: Context, result: Result, form: str, target: Path | None = None) -> None:
    stem, dot, ending = EXPORTS[form].ending.partition(".")
    path = target or context.memory.choose_target(
        context.window, "Export", result.lake + stem, {dot + ending: EXPORTS[form].title}
    )
    if path is None:
        return
    history = context.document.history_for(path)

    def work() -> list[Notice]:
        with staging(history) as files:
            return stage_export(files, result, form, path)

    def done(notices: list[Notice]) -> None:
        tell_saved(context, f"Saved {path}.", notices)

    context.jobs.start("Exporting", work, done, writes=True)
