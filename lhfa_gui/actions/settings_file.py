"""The questions that stand between the typed settings and the `.hfx`."""

from lhfa_core.base.wording import listed
from lhfa_core.settings.config import SETTINGS
from lhfa_gui.context import Context
from lhfa_gui.dialogs import messages


def _labels(changes: dict[str, str]) -> str:
    return listed(SETTINGS[name].label for name in changes) if changes else "nothing"


def settle_conflict(context: Context) -> bool:
    """The file was changed outside while the window had changes. False if left undecided."""
    document, lake = context.document, context.lake
    settings = document.settings
    if lake is None or not settings.conflict:
        return True
    question = (
        f"{lake.hfx_path.name} was changed by another program: {_labels(settings.changed_outside)}."
        f"\n\nIn this window you changed: {_labels(settings.typed)}.\n\nWhich do you want to keep? "
        "A file that is replaced stays in the lake's history."
    )
    both = "Both" if settings.can_keep_both else "Both; mine where they differ"
    answer = messages.choose(context.window, question, [both, "The file's", "Mine"])
    if answer is None:
        return False
    mine = document.draft
    with document.one_step():
        document.load(True, keep_typed=answer == 0)
        if answer == 2:
            document.change(mine.texts)
    return True


def may_write_settings(context: Context) -> bool:
    context.document.look()
    fault = context.document.settings.fault
    question = (
        f"{fault}\n\nReplace that file with the settings in this window? It then stays in the "
        "lake's history."
    )
    if fault and not messages.confirm(context.window, question, "Replace"):
        return False
    return settle_conflict(context)


def load_existing(context: Context, existing: bool) -> None:
    """For the tick "load from existing?"."""
    document, answer = context.document, None
    if typed := document.settings.typed:
        question = f"You have changed: {_labels(typed)}. Keep these changes?"
        answer = messages.choose(context.window, question, ["Keep", "Discard"])
        if answer is None:
            return
    document.load(existing, keep_typed=answer == 0)
