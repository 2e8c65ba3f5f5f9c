"""Asking before unsaved work is dropped."""

from collections.abc import Callable

from lhfa_gui.actions.saving import save_all
from lhfa_gui.context import Context
from lhfa_gui.dialogs import messages


def after_asking(context: Context, then: Callable[[], object], closing: bool = False) -> None:
    """Do it once nothing is unsaved, or the user has given that up."""
    context.look_if_changed()
    document, lake = context.document, context.lake
    unsaved = document.unsaved(closing)
    if not unsaved:
        then()
        return
    question = (
        f"This work{f' on {lake.name}' if lake else ''} is not saved:{messages.bullets(unsaved)}"
    )
    can_save = not context.jobs.busy and (lake or not document.settings.typed)
    answers = ["Save", "Discard"] if can_save else ["Discard"]
    answer = messages.choose(context.window, question, answers)
    if answer is None:
        return
    if answers[answer] == "Save":
        save_all(context, then, closing)
    else:
        then()
