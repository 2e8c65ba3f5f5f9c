"""Changes of the settings that a button makes, each as one step of undo."""

from collections.abc import Mapping
from functools import partial

from lhfa_core.base.wording import listed
from lhfa_core.settings.config import RECOMMENDED, SETTINGS
from lhfa_gui.actions.publishing import publish
from lhfa_gui.context import Context
from lhfa_gui.dialogs import messages
from lhfa_gui.model.draft import plain_text
from lhfa_gui.model.output_choice import codes_in, output_texts

_REVISED_ONLY = (
    "Only the revised method has this; the original method does just what MATLAB does. The "
    "revised method changes other numbers too.\n\nChange to the revised method?"
)


def change_settings(context: Context, texts: Mapping[str, str]) -> bool:
    """Asks first if they need the revised method. False if the user would rather not."""
    draft = context.draft
    changes = draft.changed(texts).changes_since(draft)
    if draft.texts["method"] == "original" and any(SETTINGS[name].revised_only for name in changes):
        if not messages.confirm(context.window, _REVISED_ONLY, "Change the method"):
            return False
        texts = {**texts, "method": "revised"}
    context.document.change(texts)
    return True


def set_setting(context: Context, name: str, text: str) -> None:
    if change_settings(context, {name: plain_text(name, text)}):
        context.say(f'"{SETTINGS[name].label}" is now {text}. The next run uses it.')


def add_outputs(context: Context, codes: str) -> None:
    """And run."""
    texts = output_texts([*context.draft.codes, *codes_in(codes)])
    if refusal := context.draft.changed({**texts, "method": "revised"}).refusal(context.lake):
        context.failed(refusal)
    elif change_settings(context, texts):
        context.jobs.when_free(partial(publish, context))


def use_recommended(context: Context) -> None:
    draft = context.draft
    if not (changes := draft.unlike_recommended):
        context.say("These already are the recommended settings.")
        return
    lines = (
        f"{SETTINGS[name].label}: from {draft.texts[name]} to {text}"
        for name, text in changes.items()
    )
    question = (
        f"The recommended settings change:{messages.bullets(lines)}\n\n"
        "The next run gives other numbers. Undo brings your settings back."
    )
    if messages.confirm(context.window, question, "Use them"):
        context.document.change(RECOMMENDED)
        context.say(f"Changed {listed(SETTINGS[name].bare_label for name in changes)}.")
