"""How a user of the upload page supplies what the core needs."""

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need, Notice
from lhfa_core.base.wording import listed
from lhfa_core.lake.hfx import POSITIONAL
from lhfa_core.settings.config import SETTINGS

_HINTS = {
    "recommended": "You can choose them when you upload the zip.",
    "station": 'Put a station\'s files into the zip, and end the .hfx with "fill_from = NAME".',
    "import": "The logger import is in the desktop app, not on this page.",
    "calibrate": "The calibration is in the desktop app, not on this page.",
}


def with_hint(message: LhfaError | Notice) -> str:
    sentences = [str(message)]
    lines = [
        f'"{need.name} = {need.value or "…"}"'
        for need in message.needs
        if need.name in SETTINGS and need.name not in (*POSITIONAL, "method")
    ]
    if lines:
        sentences.append(f"At the end of the .hfx, write the line {listed(lines, 'or')}.")
    if Need("method", "revised") in message.needs:
        sentences.append("You can choose the revised method when you upload the zip.")
    names = {need.name for need in message.needs}
    sentences += [hint for name, hint in _HINTS.items() if name in names]
    return " ".join(sentences)
