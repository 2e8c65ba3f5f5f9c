"""The questions that stand between the typed settings and the `.hfx`."""

from collections.abc import Iterator

from lhfa_core.base.wording import counted, listed
from lhfa_core.settings.config import SETTINGS
from lhfa_gui.context import Context
from lhfa_gui.dialogs import messages
from lhfa_gui.model.draft import Draft


def _labels(changes: dict[str, str]) -> str:
    labels = [SETTINGS[name].label for name in changes if name != "assumed"]
    return listed(labels) if labels else "which values are only defaults"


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


def _losses(draft: Draft, fresh: Draft) -> Iterator[str]:
    """What new settings would not have; first what took the most work."""
    if draft.texts["calibration"]:
        yield "the calibration"
    if draft.exclusions:
        yield counted(len(draft.exclusions), "excluded period")
    if dropped := [code for code in draft.codes if code not in fresh.codes]:
        yield f"the outputs {', '.join(dropped)}"
    for name, text in draft.changes_since(fresh).items():
        if name not in ("calibration", "exclude", "outputs", "extra_outputs", "assumed"):
            new = fresh.texts[name] or "empty"
            yield f"{SETTINGS[name].label}: {text or 'empty'} (becomes {new})"


def load_existing(context: Context, existing: bool) -> None:
    """For the tick "load from existing?"."""
    document, typed = context.document, context.document.settings.typed
    paragraphs, answer = [], None
    if not existing and (losses := list(_losses(document.draft, document.settings.fresh))):
        paragraphs += [
            f"Starting from new settings drops:{messages.bullets(losses)}",
            "The .hfx changes only when you publish, and Undo brings all this back.",
        ]
    if typed:
        paragraphs.append(f"You have changed: {_labels(typed)}. Keep these changes?")
    if paragraphs:
        answers = ["Keep", "Discard"] if typed else ["Start from new settings"]
        if (answer := messages.choose(context.window, "\n\n".join(paragraphs), answers)) is None:
            return
    document.load(existing, keep_typed=bool(typed) and answer == 0)
