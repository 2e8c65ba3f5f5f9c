"""Where in the window a user supplies what the core needs. No Qt."""

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.needs import Need
from lhfa_core.base.wording import listed
from lhfa_core.settings.config import SETTINGS
from lhfa_gui.model.draft import Draft

# An option that is not here has no control, or its own dialog asks for it.
_CONTROLS = {
    "batch": "the Many lakes page",
    "exclude": "the Data check page",
    "flag_column": '"flag column" on the Measured flux page',
    "flags": '"flags to keep" on the Measured flux page',
    "import": '"Import logger files…" in the File menu',
    "measured_stamps": '"time stamp at" on the Measured flux page',
    "replace": "the import dialog",
    "sector": '"wind sector" on the Measured flux page',
}


def _control(need: Need) -> str | None:
    if need.name in SETTINGS and need.name not in _CONTROLS:
        return f'"{SETTINGS[need.name].label}" on the Configure page'
    return _CONTROLS.get(need.name)


def with_controls(error: LhfaError) -> str:
    controls = dict.fromkeys(filter(None, map(_control, error.needs)))
    return f"{error} Use {listed(controls, 'or')}." if controls else str(error)


def button_text(need: Need) -> str:
    """For the button beside a warning; empty if the window has none for this."""
    if need.name == "import":
        return "Import…"
    if need.name == "exclude":
        return "Exclude" if need.value else "Data check…"
    if need.name not in SETTINGS:
        return ""
    label = SETTINGS[need.name].bare_label
    return f"Set {label} to {need.value}" if need.value else f"Change {label}…"


def is_supplied(need: Need, draft: Draft) -> bool:
    """Whether the settings already are what the button would make them."""
    if not need.value or need.name not in SETTINGS:
        return False
    supplied = draft.changed({need.name: need.value})
    if need.name == "exclude":
        return set(supplied.exclusions) <= set(draft.exclusions)
    return not supplied.changes_since(draft)
