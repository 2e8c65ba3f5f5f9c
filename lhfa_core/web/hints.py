"""How a user of the upload page supplies what the core needs."""

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need, Notice
from lhfa_core.base.wording import listed
from lhfa_core.lake.hfx import POSITIONAL
from lhfa_core.settings.config import SETTINGS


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
    if any(need.name == "import" for need in message.needs):
        sentences.append("The logger import is in the desktop app, not on this page.")
    return " ".join(sentences)
