"""Choosing the period of a run."""

from collections.abc import Callable
from functools import partial

from shiboken6 import isValid

from lhfa_core.settings.kinds import Period
from lhfa_gui.actions.publishing import publish
from lhfa_gui.context import Context
from lhfa_gui.dialogs import messages
from lhfa_gui.dialogs.period import PeriodDialog


def find_overlap(context: Context, then: Callable[[str], object]) -> None:
    """`then` is given the period as text."""
    lake, draft = context.lake, context.draft.changed({"period": ""})
    if lake is None or not lake.inputs:
        messages.refuse(context.window, "Open a lake that has input files first.")
        return
    if draft.faults:
        messages.refuse(context.window, draft.obstacle(lake))
        return

    def work() -> Period:
        from lhfa_core.lake.inputs import inputs_overlap  # the engine loads after the first page

        return inputs_overlap(lake, draft.config)

    context.jobs.start("Reading the inputs", work, lambda period: then(str(period)))


def run_for_period(context: Context, shown: Period | None) -> None:
    """Ask for the days, and publish. `shown` are those of the figure on screen."""
    dialog = PeriodDialog(context.window, context.draft.texts["period"], shown)

    def show_overlap(text: str) -> None:
        if isValid(dialog):  # it may have been closed meanwhile
            dialog.field.setText(text)

    dialog.field.overlap_wanted.connect(lambda: find_overlap(context, show_overlap))
    if dialog.exec():
        context.change(period=dialog.field.text())
        context.jobs.when_free(partial(publish, context))
    dialog.deleteLater()
