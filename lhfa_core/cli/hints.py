"""How a user of the command line supplies what the core needs."""

import os
import re
import shlex

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need, Notice
from lhfa_core.base.wording import listed
from lhfa_core.settings.config import SETTINGS

_COMMANDS = {
    Need("import"): "lhfa import",
    Need("batch"): "lhfa batch",
    Need("calibrate"): "lhfa compare PATH --out DIR",
    Need("station"): "lhfa import to add a --station, and --set fill_from=NAME",
}


def pasteable(word: str) -> str:
    """One argument, quoted for this system's shell."""
    if re.fullmatch(r"[\w=./:+-]+", word):
        return word
    return '"' + word.replace('"', '""') + '"' if os.name == "nt" else shlex.quote(word)


def _flag(need: Need) -> str:
    if need in _COMMANDS:
        return _COMMANDS[need]
    if need.name == "outputs" and need.value:  # these are to be added
        return f"--set outputs=… with {need.value} among them"
    if need.name == "exclude":  # --set would replace the periods that are already excluded
        return f"this line in the .hfx: exclude = {need.value}"
    if need.name in SETTINGS and need.name != "date_order":
        return "--set " + pasteable(f"{need.name}={need.value or 'VALUE'}")
    flag = f"--{need.name.replace('_', '-')}"
    return f"{flag} {pasteable(need.value)}" if need.value else flag


def with_flags(message: LhfaError | Notice) -> str:
    flags = [_flag(need) for need in message.needs if need != Need("exclude")]
    return f"{message} Use {listed(flags, 'or')}" if flags else str(message)
