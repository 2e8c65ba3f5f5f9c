"""Where in the window a user supplies what the core needs. No Qt."""

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.base.wording import listed
from lhfa_core.settings.config import SETTINGS
from lhfa_gui.model.draft import Draft

FLUX_FIELDS = {
    "flags": "flags to keep",
    "flag_column": "flag column",
    "sector": "wind sector",
    "measured_stamps": "time stamp at",
}
# An option that is not here has no control, or its own dialog asks for it.
_CONTROLS = {
    "batch": "the Many lakes page",
    "exclude": "the Data check page",
    "import": '"Import logger files…" in the File menu',
    "replace": "the import dialog",
    "station": '"Add a station…" in the File menu',
    "recommended": '"Use the recommended settings…" on the Configure page',
    "calibrate": '"Calibrate…" on the Configure page',
} | {name: f'"{label}" on the Measured flux page' for name, label in FLUX_FIELDS.items()}
OUTPUT_SETTINGS = ("outputs", "extra_outputs")
# The words on a button for a need with no value, and with one. {} is the value.
_BUTTONS = {
    "import": ("Import…", ""),
    "exclude": ("Data check…", "Exclude"),
    "station": ("Add a station…", ""),
    "fill_from": ("Choose a station…", "Fill from {}"),
    "ice": ("Edit the ice…", "Accept these ice dates"),
    "recommended": ("Use the recommended settings…", ""),
    "calibrate": ("Calibrate…", ""),
    **dict.fromkeys(OUTPUT_SETTINGS, ("Choose outputs…", "Add the outputs and run")),
    **{name: (f'Choose "{label}"…', "") for name, label in FLUX_FIELDS.items()},
}
_OWN_WORDS = {
    Need("ice", "none"): "There was no ice",
    Need("period", "all"): "Use all days",
    Need("fill_from", "none"): "Do not fill",
    Need("method", "revised"): "Use the revised method",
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
    if need in _OWN_WORDS:
        return _OWN_WORDS[need]
    if need.name in _BUTTONS:
        bare, with_value = _BUTTONS[need.name]
        return with_value.format(need.value) if need.value and with_value else bare
    if need.name not in SETTINGS:
        return ""
    label = SETTINGS[need.name].bare_label
    return f"Set {label} to {need.value}" if need.value else f"Change {label}…"


def is_supplied(need: Need, draft: Draft) -> bool:
    """Whether the settings already are what the button would make them."""
    if need.name == "recommended":
        return not draft.unlike_recommended
    if not need.value or need.name not in SETTINGS:
        return False
    if need.name in OUTPUT_SETTINGS:
        return False  # its button also runs
    supplied = draft.changed({need.name: need.value})
    if need.name == "exclude":
        return set(supplied.exclusions) <= set(draft.exclusions)
    return not supplied.changes_since(draft)
