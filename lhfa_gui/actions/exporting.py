"""Exporting the result or the figure that is on screen."""

from dataclasses import replace
from pathlib import Path

from lhfa_core.base.notices import Caution, Notice
from lhfa_core.exports.formats import EXPORTS
from lhfa_core.exports.saving import stage_export
from lhfa_core.figures.look import PRINT
from lhfa_core.results.result import Result
from lhfa_core.storage.atomic import staging
from lhfa_gui.actions.saving import tell_saved
from lhfa_gui.context import Context
from lhfa_gui.dialogs import messages
from lhfa_gui.dialogs.figure import FigureDialog
from lhfa_gui.model.runs import Run
from lhfa_gui.widgets.figure_form import Printable
from lhfa_gui.widgets.viewer import Viewer


def _outdated(context: Context, result: Result) -> str:
    """The reasons. Without the lake's inputs there is nothing to compare the results with."""
    has_inputs = context.lake and context.lake.inputs
    return "; ".join(context.document.changes_since(Run(result).basis)) if has_inputs else ""


def _declined(context: Context, reasons: str) -> bool:
    question = f"These results are out of date: {reasons}.\n\nTo get new ones, run again."
    return not messages.confirm(context.window, question, "Export them as they are")


def export(context: Context, result: Result, form: str, target: Path | None = None) -> None:
    checked = context.document.checked
    notices = [Caution(f"{n} (Marked as checked.)") if n in checked else n for n in result.notices]
    if reasons := _outdated(context, result):
        if _declined(context, reasons):
            return
        notices.insert(0, Caution(f"These results were out of date when exported: {reasons}."))
    result = replace(result, notices=notices)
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


def save_figure(
    context: Context, viewer: Viewer, result: Result | None = None
) -> FigureDialog | None:
    """Open the dialog for the viewer's figure, zoomed as it is. `result` is what it shows."""
    if result and (reasons := _outdated(context, result)) and _declined(context, reasons):
        return None
    drawing, plot = viewer.drawing, viewer.plot
    if drawing is None or plot is None:
        return None
    printable = drawing.printable or Printable(lambda _: drawing.draw(PRINT))
    dialog = FigureDialog(context, printable, drawing.name, plot.zoom_limits)
    dialog.open()
    return dialog
