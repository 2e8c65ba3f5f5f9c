"""Excluding the periods that a warning names."""

from lhfa_gui.context import Context
from lhfa_gui.dialogs import messages

_QUESTION = (
    "The original method uses every record, as MATLAB does. Only the revised method can leave a "
    "period out, and it changes other numbers too.\n\nChange to the revised method?"
)


def exclude(context: Context, periods: str) -> None:
    original = context.draft.texts["method"] == "original"
    if original and not messages.confirm(context.window, _QUESTION, "Change and exclude"):
        return
    with context.document.one_step():
        context.change(method="revised")
        context.document.exclude(add=periods)
    context.say("Excluded from the next run. The Data check page lists the excluded periods.")
