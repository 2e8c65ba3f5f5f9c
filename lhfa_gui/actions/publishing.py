"""Publish: write the `.hfx` and run. The Results page then shows the run, and only then saves."""

from functools import partial

from lhfa_core.base.errors import LhfaError, SaveError
from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.wording import counted
from lhfa_gui.actions.settings_file import may_write_settings
from lhfa_gui.context import Context
from lhfa_gui.dialogs import messages
from lhfa_gui.model import runs


def _settings_written(context: Context, notices: list[Notice]) -> bool:
    """False if the user would rather not go on."""
    try:
        context.document.save_settings()
    except SaveError as error:
        notices.append(
            Caution("The .hfx could not be written, so it does not hold this run's settings.")
        )
        question = f"{error}\n\nYou can still run, and save the results somewhere else."
        icon = messages.Icon.Warning
        return messages.choose(context.window, question, ["Run anyway"], icon=icon) == 0
    except LhfaError as error:
        context.failed(error)
        return False
    return True


def publish(context: Context) -> None:
    document, notices = context.document, list[Notice]()
    if context.jobs.busy or not may_write_settings(context):
        return
    refusal = LhfaError(document.gone) if document.gone else document.draft.refusal(document.lake)
    if refusal:
        context.failed(refusal)
        return
    if not _settings_written(context, notices) or (disk := document.disk) is None:
        return
    lake = disk.lake
    if lake.home.is_dir() and not notices:
        context.memory.opened(lake.hfx_path, replacing=lake.home)
    config = document.draft.config

    def done(run: runs.Run) -> None:
        document.take_run(run)
        context.published.emit(run)
        rows = counted(run.result.time.size, "row")
        context.say(f"Computed {rows} by the {config.method} method.")

    context.jobs.start(
        "Running",
        partial(runs.computed, disk, config, notices),
        done,
        context.asking_date_order(partial(publish, context)),
    )
