"""Publish: write the `.hfx`, run, show the panels, and only then save."""

from pathlib import Path
from typing import TYPE_CHECKING

from matplotlib.figure import Figure

from lhfa_core.base.errors import SaveError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.files.atomic import staging
from lhfa_core.files.hfx import hfx_bytes
from lhfa_core.files.lake_config import site_left_unset
from lhfa_core.files.lakes import Lake, refreshed
from lhfa_core.files.results_file import read_results
from lhfa_core.results.result import Result
from lhfa_core.run import run_lake
from lhfa_gui.dialogs import messages
from lhfa_gui.pages.results import first_drawing
from lhfa_gui.widgets.viewer import Drawing, current_look

if TYPE_CHECKING:
    from lhfa_gui.window import MainWindow

Outcome = tuple[Result, Drawing, Figure]


def _write_hfx(window: "MainWindow", lake: Lake, notices: list[Notice]) -> bool:
    """False if the user would rather not go on."""
    target, content = lake.hfx_path, hfx_bytes(lake.name, window.context.draft.config)
    source = lake.file("hfx")
    if source and source.start(len(content) + 1) == content:
        return True
    question = (
        f"{lake.name} already has a configuration, which you have not loaded. Replace it with "
        "this one?\n\nThe old one is "
        f"kept{f' as {target.name}.bak' if target.exists() else ' in the zip'}."
    )
    if (
        source
        and not window.configure.load.isChecked()
        and not messages.confirm(window, question, "Replace")
    ):
        return False
    try:
        with staging() as files:
            files.write(target, [content], backup=True)
    except SaveError as error:
        notices.append(
            Caution(f"{target.name} could not be written, so it does not hold this run's settings.")
        )
        question = f"{error}\n\nYou can run all the same, and save the results somewhere else."
        return messages.choose(window, question, ["Run anyway"], icon=messages.Icon.Warning) == 0
    return True


def _show(window: "MainWindow", outcome: Outcome, lake: Lake | None) -> None:
    result, drawing, figure = outcome
    window.page("results").show_result(result, lake, drawing, figure)
    window.turn_to("results")


def publish(window: "MainWindow") -> None:
    context = window.context
    if context.lake is None or context.jobs.busy or context.draft.obstacle(context.lake):
        return
    config, look, notices = context.draft.config, current_look(), list[Notice]()
    if not _write_hfx(window, refreshed(context.lake), notices):
        return
    lake = window.refresh_lake()
    window.configure.mark_loaded(not notices)
    if lake.home.is_dir() and not notices:
        context.memory.opened(lake.hfx_path, replacing=lake.home)

    def work() -> Outcome:
        result = run_lake(lake, config, [*notices, *site_left_unset(config)])
        drawing = first_drawing(result)
        return result, drawing, drawing.draw(look)

    def done(outcome: Outcome) -> None:
        _show(window, outcome, lake)
        context.say(f"Computed {outcome[0].time.size:,} rows by the {config.method} method.")
        if config.write:
            page = window.page("results")
            page.viewer.once_shown(page.saver.save)

    context.jobs.start("Running", work, done, context.asking_date_order(lambda: publish(window)))


def open_results(window: "MainWindow", path: Path) -> None:
    context, look = window.context, current_look()
    order = context.draft.texts["date_order"] or None

    def work() -> Outcome:
        result = read_results(path, order)
        drawing = first_drawing(result)
        return result, drawing, drawing.draw(look)

    def done(outcome: Outcome) -> None:
        _show(window, outcome, None)
        context.memory.opened(path)
        context.say(f"Showing {path}.")

    context.jobs.start(
        "Reading", work, done, context.asking_date_order(lambda: open_results(window, path))
    )
